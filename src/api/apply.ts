import { parseExactly } from '../awx/exact-json.js';
import { withJq } from '../awx/jq/run.js';
import { asInEvent } from '../awx/python-values.js';
import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import { cutBelow, isDeeperThan, type Json, type JsonObject } from '../base/json.js';
import { searchList } from '../catalog/plugin-scope.js';
import { JobQueries } from '../coverage/job-queries.js';
import { ReplayedJob } from '../coverage/replay/losses.js';
import { nodesReport, type NodesReport } from '../coverage/replay/nodes-report.js';
import { withProject } from '../project/open.js';
import { eventsOf, parseResults } from '../queries/module-results.js';
import { settingsOf, type JobOptions } from './options.js';

/**
 * Runs a module's query on a result, and counts as AWX does.
 *
 * @param result One result or several, or text: JSON, YAML or the output of `ansible-playbook -v`.
 */
export async function apply(module: string, result: object | string, options: JobOptions = {}): Promise<NodesReport> {
  const settings = settingsOf('apply', options);
  if (typeof module !== 'string' || result === undefined)
    throw new PlaygraphError("apply takes a module's FQCN, then its result.");
  // One level more than the limit is kept, so that the cut is reported.
  const isDeep = isDeeperThan(result, settings.limits.depth + 2);
  const given = isDeep ? cutBelow(result as Json, settings.limits.depth + 2) : result;
  const results = parseResults(
    typeof given === 'string' ? given : JSON.stringify(given),
    'The result',
    parseExactly,
  ).flatMap(eventsOf);
  return withProject(options.project ?? '.', settings, 'collections', (project) =>
    withJq(async (jq) => {
      const { rootScope, sourceCollection } = project.catalog;
      const own = new JobQueries(project);
      const resolution = rootScope.resolve(module, searchList([], sourceCollection?.name));
      const verdict = own.judge(resolution);
      // A key may be tried before its module is written or installed.
      const action = resolution.reportedAs ?? resolution.module ?? module;
      const match = own.queries.find(action);
      if (!match && verdict.status === 'unknown') {
        const hint = didYouMean(
          module,
          [...own.queries.files.values()].flatMap(({ entries }) => entries.map(({ key }) => key)),
        );
        throw new PlaygraphError(
          `${verdict.detail}${hint || " Give the module's FQCN, and its place with --project or --collections-path."}`,
        );
      }

      const job = new ReplayedJob(jq, settings.limits);
      own.loseToBrokenFiles(job);
      const add = (each: JsonObject): unknown =>
        match &&
        job.add({
          action,
          task: null,
          program: match.program,
          result: asInEvent(each),
          isFailure: each.failed === true || each.skipped === true,
        });
      results.forEach(add);
      await job.flush();
      const message = verdict.detail ?? `${action} has no query.`;
      if (!match)
        job.lose({
          reason: verdict.reason ?? 'no-query',
          severity: 'error',
          consequence: null,
          module: resolution.module,
          task: null,
          message,
        });
      return nodesReport([[action, job]], project.workspace.diagnostics.sorted());
    }),
  );
}
