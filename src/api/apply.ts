import { Jq } from '../awx/jq/run.js';
import { asInEvent } from '../awx/python-values.js';
import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import { cutBelow, isDeeperThan, type Json } from '../base/json.js';
import { searchList } from '../catalog/plugin-scope.js';
import { JobQueries } from '../coverage/job-queries.js';
import { ReplayedJob } from '../coverage/replay/losses.js';
import { nodesReport, type NodesReport } from '../coverage/replay/nodes-report.js';
import { openProject } from '../project/open.js';
import { Judge } from '../queries/judge/judge.js';
import { eventsOf, hasFailed, parseResults } from '../queries/module-results.js';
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
  const results = parseResults(typeof given === 'string' ? given : JSON.stringify(given), 'The result').flatMap(
    eventsOf,
  );
  using project = await openProject(options.project ?? '.', settings, 'collections');
  await using jq = new Jq();
  const { rootScope, sourceCollection } = project.catalog;
  const own = new JobQueries(new Judge(project, jq));
  const resolution = rootScope.resolve(module, searchList([], sourceCollection?.name));
  const { status, reason, detail } = own.statusOf(resolution);
  // A key may be tried before its module is written or installed.
  const action = resolution.reportedAs ?? resolution.module ?? module;
  const run = own.runFor(action, resolution);
  if (!run && status === 'unknown') {
    const keys = [...own.queries.files.values()].flatMap(({ entries }) => entries.map(({ key }) => key));
    const hint =
      didYouMean(module, keys) || " Give the module's FQCN, and its place with --project or --collections-path.";
    throw new PlaygraphError(`${detail}${hint}`);
  }

  const job = new ReplayedJob(jq, settings.limits);
  own.loseToBrokenFiles(job);
  if (run) for (const each of results) job.add(run, null, asInEvent(each), hasFailed(each));
  else
    job.lose(
      { reason: reason ?? 'no-query', severity: 'error', consequence: null, module: resolution.module, task: null },
      () => detail ?? `${action} has no query.`,
    );
  await job.flush();
  return nodesReport([[action, job]], [...project.workspace.diagnostics.sorted(), ...(await own.otherFaults())]);
}
