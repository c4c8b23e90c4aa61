import type { JobEvent } from '../awx/events/parse.js';
import { readEvents } from '../awx/events/read.js';
import { Job, type Loss } from '../awx/job.js';
import { withJq, type Jq } from '../awx/jq/run.js';
import { problem, type Diagnostic } from '../base/diagnostics.js';
import { PlaygraphError } from '../base/errors.js';
import { isObject, type Json } from '../base/json.js';
import { remember } from '../base/maps.js';
import { JobQueries, type JobOptions } from '../coverage/nodes/job-queries.js';
import { nodesReport, type NodesReport } from '../coverage/nodes/nodes-report.js';
import { withProject, type Project } from '../project/open.js';

/** Characters of results that jq gets in one call. */
const BATCH = 2 ** 19;

type Route = { readonly program: string } | Pick<Loss, 'reason' | 'module' | 'message'> | undefined;

/**
 * The rows that AWX would store for the events of one or more jobs, and every loss.
 *
 * @param events ansible-runner artifact folders, files of `ansible-runner -j` output, or saved `job_events` pages.
 */
export function replay(events: string | readonly string[], options: JobOptions = {}): Promise<NodesReport> {
  return withProject(options.project ?? '.', options, 'collections', (project) =>
    withJq((jq) => replayAll([events].flat(), project, jq)),
  );
}

async function replayAll(inputs: readonly string[], project: Project, jq: Jq): Promise<NodesReport> {
  const own = new JobQueries(project);
  const routeOf = router(project, own);
  const diagnostics: Diagnostic[] = [];
  const jobs = new Map<string, { name: string; job: Job; pages: Pages }>();
  let [queued, running]: [number, Promise<unknown>] = [0, Promise.resolve()];
  // The next batch is read while jq works on this one.
  const flush = async (): Promise<void> => {
    await running;
    [queued, running] = [0, Promise.all([...jobs.values()].map(({ job }) => job.flush()))];
  };

  for (const input of new Set(inputs)) {
    const earlier = diagnostics.length;
    let found = 0;
    for await (const { origin, events } of readEvents(input, diagnostics)) {
      found += events.length;
      for (const event of events) {
        const key = event.awx ? `job ${event.awx.job}` : `${origin}\0${event.run}`;
        const { job, pages } = remember(jobs, key, () => ({
          name: event.awx ? key : origin,
          job: new Job(jq),
          pages: new Pages(),
        }));
        const { res: result, resolved_action: action, task_action: written, task: name } = event.data;
        if (!pages.isNew(event) || !isObject(result)) continue;
        const [route, task] = [routeOf(action, written), typeof name === 'string' ? name : null];
        const isFailure = /failed|unreachable|skipped|retry|poll/.test(event.event);
        if (route && 'program' in route)
          queued += job.add({ action: action as string, task, program: route.program, result, isFailure });
        else if (route) job.lose({ ...route, severity: 'warning', consequence: null, task });
      }
      if (queued > BATCH) await flush();
    }
    if (found > 0) continue;
    const broken = diagnostics.slice(earlier).find(({ severity }) => severity === 'error');
    const cause = broken ? ` that can be read: ${broken.file}:${broken.line} is not valid JSON` : '';
    throw new PlaygraphError(
      `${input} holds no job events${cause}. Give an artifact folder, ansible-runner -j output or job_events pages.`,
    );
  }
  await flush();
  await running;

  const named = [...jobs].map(([key, { name, job, pages }], index, all) => {
    own.loseToBrokenFiles(job);
    const message = `Only ${pages.seen} of its ${pages.total} events were given, so nodes may be missing. Save every page.`;
    if (pages.seen < pages.total)
      diagnostics.push({ ...problem('warning', 'events-missing', null, message), file: name });
    const isShared = all.some(([, other], at) => at !== index && other.name === name);
    return [isShared ? `${name} ${key.split('\0')[1]}` : name, job] as const;
  });
  return nodesReport(named, [...project.catalog.loader.workspace.diagnostics.sorted(), ...diagnostics]);
}

/** Saved pages may overlap, and may be fewer than the job has. */
class Pages {
  readonly #ids = new Set<unknown>();
  seen = 0;
  total = 0;

  isNew({ awx }: JobEvent): boolean {
    if (!awx) return true;
    if (awx.id !== undefined && this.#ids.has(awx.id)) return false;
    this.#ids.add(awx.id);
    [this.seen, this.total] = [this.seen + 1, Math.max(this.total, awx.total)];
    return true;
  }
}

/** For an event's two names of its action: the query to run, or why a node that could be expected is missing. */
function router({ catalog }: Project, own: JobQueries): (action: Json | undefined, written: Json | undefined) => Route {
  const routes = new Map<string, Route>();
  const text = (value: Json | undefined): string | null => (typeof value === 'string' ? value : null);
  const route = (action: string | null, written: string | null): Route => {
    const match = own.queries.find(action);
    if (match) return { program: match.program };
    // An event does not tell the `collections` list that a short name was found by.
    const named = catalog.rootScope.resolve(
      written ?? action ?? '',
      action ? [action.split('.', 2).join('.'), 'ansible.legacy'] : ['ansible.legacy', ...own.queries.files.keys()],
    );
    const resolution = named.failure && action ? catalog.rootScope.resolve(action) : named;
    const { status, reason, detail } = own.judge({ ...resolution, reportedAs: action ?? resolution.reportedAs });
    const module = resolution.module ?? action ?? written;
    if (status === 'covered')
      return {
        reason: 'action-keyword',
        module,
        message: 'The event names no module, as for an action: task before ansible-core 2.16.',
      };
    return reason === null || module === null ? undefined : { reason, module, message: detail ?? '' };
  };
  return (action, written) =>
    remember(routes, `${text(action)} ${text(written)}`, () => route(text(action), text(written)));
}
