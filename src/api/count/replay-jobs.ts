// Runs the events of a controller's jobs through their queries, as those are and as `cover` would leave them.
import type { LimitFunction } from 'p-limit';
import type { CountableEvents } from '../../awx/controller/countable-events.js';
import { objectAt } from '../../awx/controller/fields.js';
import type { FinishedJob } from '../../awx/controller/finished-jobs.js';
import { unlessRefusal } from '../../awx/controller/transport.js';
import type { JobEvent } from '../../awx/events/event.js';
import type { Jq } from '../../awx/jq/run.js';
import type { QuerySet } from '../../awx/match-query.js';
import { PlaygraphError } from '../../base/errors.js';
import { isObject } from '../../base/json.js';
import { remember, unique } from '../../base/maps.js';
import type { PluginScope } from '../../catalog/plugin-scope.js';
import { queriesAfterCover, type PlannedCover } from '../../coverage/count/after-cover.js';
import { NO_OUTCOME, outcomeOf, unreadIn, type Replay, type Unread } from '../../coverage/count/counted-job.js';
import { JobQueries, scopeOfPlaybook } from '../../coverage/job-queries.js';
import { ReplayedJobs } from '../../coverage/replay/jobs.js';
import { Judge } from '../../queries/judge/judge.js';
import { planOnly } from '../assess-and-plan.js';
import { follow } from '../follow.js';
import type { JobContent } from './job-content.js';

export interface ReplayedAnew {
  readonly replay: Replay;
  /** Whether a later run would come to the same, and so need not read the job again. */
  readonly isFinal: boolean;
}

/** What the reading of a job's events showed, beside their results. */
interface Reading {
  readonly unread: Unread[];
  hasEvents: boolean;
  /** Whether a module outside `ansible.builtin` gave a result. Without one, no missing content could have counted. */
  mayCount: boolean;
  hosts: ReadonlySet<string>;
}

/** The members of the recap that list the hosts which a job reached. */
const REACHED = ['ok', 'failures', 'skipped', 'ignored', 'rescued'];

/** Replays the jobs that ran with one project, commit and image. */
export class JobReplays {
  readonly #judge: Judge;
  readonly #now = new Map<PluginScope, JobQueries>();
  readonly #afterCover = new Map<PluginScope, JobQueries>();
  #planned: Promise<PlannedCover | undefined> | undefined;

  constructor(
    private readonly content: JobContent,
    private readonly jq: Jq,
    private readonly events: CountableEvents,
    private readonly limit: LimitFunction,
  ) {
    this.#judge = new Judge(content.project, jq);
  }

  /** Several jobs are replayed together, since jq compiles a query anew for each batch of results. */
  async of(jobs: readonly FinishedJob[]): Promise<ReplayedAnew[]> {
    const replayed = new Map<JobQueries, ReplayedJobs>();
    const jobsWith = (queries: JobQueries): ReplayedJobs =>
      remember(replayed, queries, () => new ReplayedJobs(queries, this.content.settings.limits));
    const readings = await Promise.all(jobs.map((job) => this.limit(() => this.#read(job, jobsWith))));
    const settled = new Map(
      await Promise.all(
        Array.from(replayed, async ([queries, each]) => [queries, new Map(await each.settle([]))] as const),
      ),
    );
    const planned = await this.#planned;
    return jobs.map((job, index) => {
      const { unread: ofEvents, mayCount, hosts } = readings[index] as Reading;
      const [queries, after] = [this.#queriesOf(job), planned && this.#queriesAfter(job, planned)];
      const [today, later] = [queries, after].map((each) => each && settled.get(each)?.get(`job ${job.id}`));
      // A job with only some of its events may lack its recap, and would then seem to have been cancelled.
      const isUsable = today && ofEvents.length === 0;
      const now = isUsable ? outcomeOf(today) : NO_OUTCOME;
      const afterCover = isUsable && later && mayCount ? outcomeOf(later) : now;
      const ofContent = mayCount ? this.content.unread : [];
      const names = unique([...now.nodes, ...afterCover.nodes].map(({ name }) => name));
      const replay: Replay = {
        now,
        ...(JSON.stringify(afterCover) !== JSON.stringify(now) && { afterCover }),
        written: queries.writtenCollection(),
        unread: [...ofEvents, ...(ofContent.length > 0 || !isUsable ? ofContent : unreadIn(today))],
        ownHosts: names.filter((name) => hosts.has(name)),
        notes: mayCount ? this.content.notes : [],
      };
      return { replay, isFinal: ofEvents.length === 0 && !(mayCount && this.content.mayMend) };
    });
  }

  async #read(job: FinishedJob, jobsWith: (queries: JobQueries) => ReplayedJobs): Promise<Reading> {
    const reading: Reading = { unread: [], hasEvents: false, mayCount: false, hosts: new Set() };
    const lacking = (message: string): unknown => reading.unread.push({ what: 'events', message });
    const queries = this.#queriesOf(job);
    const withBuiltins = hasBuiltinKey(queries.queries);
    const read = async (): Promise<unknown> => {
      if (await this.events.areUnsaved(job)) return lacking('The controller has not saved all its events yet.');
      for await (const events of this.events.of(job, withBuiltins)) {
        note(reading, events, withBuiltins);
        const batch = { origin: `job ${job.id}`, events, hasEnded: true };
        await jobsWith(queries).add(batch);
        // The plan takes a scan of the whole project, which jobs that only work on hosts are spared.
        const planned = reading.mayCount && (await (this.#planned ??= this.#plan()));
        if (planned) await jobsWith(this.#queriesAfter(job, planned)).add(batch);
      }
      const hasRun = job.status === 'successful' || (job.status === 'failed' && !job.isExplained);
      if (reading.hasEvents || !hasRun || (await this.events.hasAny(job))) return undefined;
      return lacking('The controller no longer has its events.');
    };
    await read().catch(unlessRefusal(({ message }) => lacking(`Its events could not be read. ${message}`)));
    return reading;
  }

  #queriesOf({ playbook }: FinishedJob): JobQueries {
    const scope = scopeOfPlaybook(this.content.project, playbook);
    return remember(this.#now, scope, () => new JobQueries(this.#judge, scope));
  }

  #queriesAfter({ playbook }: FinishedJob, planned: PlannedCover): JobQueries {
    const scope = scopeOfPlaybook(this.content.project, playbook, true);
    return remember(
      this.#afterCover,
      scope,
      () => new JobQueries(planned.judge, scope, queriesAfterCover(planned, scope.collections)),
    );
  }

  /** Undefined where `cover` would change nothing. */
  async #plan(): Promise<PlannedCover | undefined> {
    const { project, settings, hasProject } = this.content;
    const followed = hasProject && (await follow(project, settings).catch(unlessEmpty));
    if (!followed) return undefined;
    const planned = await planOnly(followed, this.jq);
    const { isWritable, queries, earlier } = planned.plan;
    return isWritable && queries.size + earlier.size > 0 ? planned : undefined;
  }
}

/** `cover` refuses a project that has no content. */
function unlessEmpty(error: unknown): undefined {
  if (error instanceof PlaygraphError) return undefined;
  throw error;
}

function hasBuiltinKey({ files }: QuerySet): boolean {
  return [...files.values()].some(({ entries }) => entries.some(({ key }) => key.startsWith('ansible.builtin.')));
}

function note(reading: Reading, events: readonly JobEvent[], withBuiltins: boolean): void {
  for (const { event, data } of events) {
    const { resolved_action: action, res: result } = data;
    reading.hasEvents = true;
    reading.mayCount ||=
      isObject(result) &&
      typeof action === 'string' &&
      action.split('.').length === 3 &&
      (withBuiltins || !action.startsWith('ansible.builtin.'));
    if (event !== 'playbook_on_stats') continue;
    const tasks = REACHED.flatMap((member) => Object.entries(objectAt(data, member) ?? {}));
    reading.hosts = new Set(tasks.flatMap(([host, count]) => (count ? host : [])));
  }
}
