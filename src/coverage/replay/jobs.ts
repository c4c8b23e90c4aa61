import { CallbackWatch } from '../../awx/events/callback-failure.js';
import { Pages } from '../../awx/events/pages.js';
import { jobKeyOf, type EventBatch } from '../../awx/events/read.js';
import type { Diagnostic } from '../../base/diagnostics.js';
import { isObject } from '../../base/json.js';
import type { Limits } from '../../base/limits.js';
import { groupBy, remember } from '../../base/maps.js';
import { isLoopSummary } from '../../queries/module-results.js';
import { isFailure } from '../../queries/real-results.js';
import { callbackFailureInWords } from '../../report/sentences/jobs.js';
import type { JobQueries } from '../job-queries.js';
import { ReplayedJob } from './losses.js';
import { MergedNodes } from './merged-nodes.js';
import { eventRouter } from './route-events.js';

/** Characters of results that jq gets in one call. */
const BATCH = 2 ** 19;

const UNFINISHED =
  'The run never reached playbook_on_stats, where AWX gathers the queries. A job that is cancelled or times out stores no node. If the job did end, give the rest of its events.';

/** Sorts events into their jobs, and has each job count them. */
export class ReplayedJobs {
  readonly #jobs = new Map<string, { name: string; job: ReplayedJob; pages: Pages; callback: CallbackWatch }>();
  /** The jobs whose events are known to be whole, and those that reached `playbook_on_stats`. */
  readonly #whole = new Set<ReplayedJob>();
  readonly #finished = new Set<ReplayedJob>();
  readonly #routeOf: ReturnType<typeof eventRouter>;
  readonly #merged = new MergedNodes();
  #queued = 0;
  #running: Promise<unknown> = Promise.resolve();

  constructor(
    readonly queries: JobQueries,
    private readonly limits: Limits,
  ) {
    this.#routeOf = eventRouter(queries);
  }

  async add({ origin, events, hasEnded }: EventBatch): Promise<void> {
    for (const event of events) {
      const key = jobKeyOf(origin, event);
      const { job, pages, callback } = remember(this.#jobs, key, () => ({
        name: event.awx ? key : origin,
        job: new ReplayedJob(this.queries.judge.jq, this.limits, this.#merged),
        pages: new Pages(),
        callback: new CallbackWatch(),
      }));
      // Saved pages may have been filtered, but then they lack the start too.
      if (hasEnded || event.event === 'playbook_on_start') this.#whole.add(job);
      if (event.event === 'playbook_on_stats') this.#finished.add(job);
      const { res: result, resolved_action: action, task_action: written, task: name } = event.data;
      if (!pages.isNew(event)) continue;
      callback.add(event);
      if (!isObject(result)) continue;
      const [route, task] = [this.#routeOf(action, written), typeof name === 'string' ? name : null];
      if (route && 'program' in route)
        this.#queued += job.add(route, task, result, isFailure(event), this.queries.lacksInvocation(route, result));
      // A loop's items have events of their own, and its summary may name an action plugin where they do not.
      else if (route && !isLoopSummary(result))
        job.lose(
          { reason: route.reason, severity: 'warning', consequence: null, module: route.module, task },
          () => route.message,
        );
    }
    if (this.#queued > BATCH) await this.#flush();
  }

  /** The same as `settle`, with a warning of each fault in the queries that these events did not show. */
  async finish(diagnostics: Diagnostic[]): Promise<[name: string, job: ReplayedJob][]> {
    const ofEvents: Diagnostic[] = [];
    const jobs = await this.settle(ofEvents);
    diagnostics.push(...(await this.queries.otherFaults()), ...ofEvents);
    return jobs;
  }

  /** Each job with a name of its own. */
  async settle(diagnostics: Diagnostic[]): Promise<[name: string, job: ReplayedJob][]> {
    await this.#flush();
    await this.#running;
    const byName = groupBy(this.#jobs.values(), ({ name }) => name);
    return [...this.#jobs].map(([key, { name, job, pages, callback }]) => {
      const { cause } = callback;
      if (cause !== undefined && !this.queries.mendsListing()) job.loseToListing(callbackFailureInWords(cause));
      this.queries.loseToBrokenFiles(job);
      if (pages.shortfall) diagnostics.push({ ...pages.shortfall, file: name });
      else if (this.#whole.has(job) && !this.#finished.has(job))
        job.lose(
          { reason: 'job-unfinished', severity: 'error', consequence: 'job-lost', module: null, task: null },
          () => UNFINISHED,
        );
      return [byName.get(name)?.length === 1 ? name : `${name} ${key.split('\0')[1]}`, job];
    });
  }

  /** The next batch is read while jq works on this one. */
  async #flush(): Promise<void> {
    const before = this.#running;
    this.#queued = 0;
    // Several jobs may be read at once, and each job's results must be counted in their order.
    this.#running = before.then(() => Promise.all([...this.#jobs.values()].map(({ job }) => job.flush())));
    await before;
  }
}
