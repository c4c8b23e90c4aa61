import { existsSync } from 'node:fs';
import type { ControllerJob } from '../awx/controller/read-job.js';
import { readEvents } from '../awx/events/read.js';
import { Jq } from '../awx/jq/run.js';
import { problem, type Diagnostic } from '../base/diagnostics.js';
import { PlaygraphError } from '../base/errors.js';
import { remember } from '../base/maps.js';
import { redact } from '../base/redact.js';
import { shellWord } from '../base/shell-word.js';
import type { PluginScope } from '../catalog/plugin-scope.js';
import { JobQueries, scopeOfPlaybook } from '../coverage/job-queries.js';
import { ReplayedJobs } from '../coverage/replay/jobs.js';
import type { ReplayedJob } from '../coverage/replay/losses.js';
import { readNodesBaseline, withChanges } from '../coverage/replay/node-changes.js';
import { nodesReport, type NodesReport } from '../coverage/replay/nodes-report.js';
import { openProject, type Project } from '../project/open.js';
import type { ProjectSettings } from '../project/settings.js';
import { Judge } from '../queries/judge/judge.js';
import { withControllerJobs } from './controller/with-jobs.js';
import { settingsOf, type ControllerJobOptions, type JobOptions } from './options.js';

export interface ReplayOptions extends JobOptions, ControllerJobOptions {
  /** An earlier nodes JSON. The result's `changes` then has the nodes that came, went or were renamed since. */
  readonly baseline?: string;
}

/**
 * The rows that AWX would store for the events of one or more jobs, and every loss.
 *
 * @param events Artifacts of ansible-runner or ansible-navigator, `ansible-runner -j` output, or AWX's events from its
 * API, log or database. It may be empty if `job` is given.
 */
export async function replay(events: string | readonly string[], options: ReplayOptions = {}): Promise<NodesReport> {
  const settings = settingsOf('replay', options);
  const baseline = options.baseline ? readNodesBaseline(options.baseline) : undefined;
  const diagnostics: Diagnostic[] = [];
  return withControllerJobs(options, settings, diagnostics, async (ofController, check) => {
    using project = await openProjectOf(ofController, options.project ?? undefined, settings);
    await using jq = new Jq();
    const judge = new Judge(project, jq);
    const replayed = new Map<PluginScope, ReplayedJobs>();
    const jobsIn = (scope: PluginScope): ReplayedJobs =>
      remember(replayed, scope, () => new ReplayedJobs(new JobQueries(judge, scope), settings.limits));
    for (const input of new Set([events].flat()))
      for await (const batch of readEvents(input, diagnostics)) await jobsIn(project.catalog.rootScope).add(batch);
    for (const job of ofController) {
      const jobs = jobsIn(scopeOfPlaybook(project, job.playbook));
      diagnostics.push(...(await otherContent(job, project)));
      for await (const batch of job.events()) await jobs.add(batch);
    }
    const named: [string, ReplayedJob][] = [];
    for (const jobs of replayed.values()) named.push(...(await jobs.finish(diagnostics)));
    const checks = await check?.(
      ofController.flatMap((job) => {
        const { queries } = jobsIn(scopeOfPlaybook(project, job.playbook));
        return named.flatMap(([name, each]) => (name === `job ${job.id}` ? { job, queries, replayed: each } : []));
      }),
    );
    const report = nodesReport(named, [...project.workspace.diagnostics.sorted(), ...diagnostics], checks);
    return withChanges(report, baseline);
  });
}

/** Where the working directory is plainly not the jobs' project, that is fetched at the commit that they ran. */
async function openProjectOf(jobs: readonly ControllerJob[], given: string | undefined, settings: ProjectSettings) {
  const [first] = jobs;
  const isElsewhere =
    given === undefined &&
    settings.checkout.ref === undefined &&
    jobs.every(
      ({ url, revision }) => url !== '' && revision !== '' && url === first?.url && revision === first.revision,
    ) &&
    ![...jobs.map(({ playbook }) => playbook), 'collections', 'ansible.cfg', 'galaxy.yml', '.playgraph.yml'].some(
      (name) => existsSync(name),
    );
  if (!first || !isElsewhere) return openProject(given ?? '.', settings, 'collections');
  const checkout = { ...settings.checkout, ref: first.revision, submodules: true };
  return openProject(first.url, { ...settings, checkout }, 'collections').catch((error: unknown) => {
    if (!(error instanceof PlaygraphError)) throw error;
    settings.warn(`The job's own project could not be fetched. ${error.message}`);
    return openProject('.', settings, 'collections');
  });
}

/** A controller does not give out the queries that it stored, so those of the project stand in for them. */
async function otherContent(
  { id, url, revision, image }: ControllerJob,
  { workspace, catalog }: Project,
): Promise<Diagnostic[]> {
  const { info, home } = workspace.source;
  const commit = info.commit ?? (await import('../source/git-history.js')).unchangedCommitOf(home);
  const messages = [];
  if (revision !== '' && commit !== revision)
    messages.push(
      `It ran the commit ${revision.slice(0, 12)}, and these are the queries of ${info.location === '.' ? 'the working directory' : info.location}. For its own, give ${url ? `--project ${shellWord(url)} ` : ''}--ref ${shellWord(revision)}.`,
    );
  if (image !== '' && catalog.paths.environment.collections.length + catalog.paths.collectionsPaths.length === 0)
    messages.push(
      `It ran in ${image}, whose queries count too. Give it with --collections-path, saved or with docker:// before its name, or give its --index.`,
    );
  return messages.map((message) => ({
    ...problem('warning', 'job-content-differs', null, redact(message)),
    file: `job ${id}`,
  }));
}
