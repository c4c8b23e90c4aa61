// Holds the replay of each job against the rows that the controller stored, and finds the likely cause of a difference.
import type { CheckCause } from '../../awx/controller/check-cause.js';
import type { ControllerClient } from '../../awx/controller/client.js';
import { countingOn, keptDaysOf, type Counting } from '../../awx/controller/counting.js';
import { StoredRows } from '../../awx/controller/stored-rows.js';
import { unlessRefusal } from '../../awx/controller/transport.js';
import { DAY_MS } from '../../awx/usage/period.js';
import type { JsonObject } from '../../base/json.js';
import { groupBy, remember, unique } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { checkInWords, sampleInWords, type CheckDetails } from '../../report/sentences/checks.js';
import { isWholeName, storedBy, type CountedNode, type Replay } from './counted-job.js';
import type { JobCheck } from './types.js';

export interface JobToCheck extends Pick<Replay, 'now' | 'written' | 'unread'> {
  readonly id: number;
  readonly finished: string;
}

export interface CheckContext {
  readonly rows: StoredRows;
  readonly counting: Counting;
  /** How long the controller keeps a row. */
  readonly keptDays: number;
}

export function checkContextOf(client: ControllerClient, switches: JsonObject): CheckContext {
  return { rows: new StoredRows(client), counting: countingOn(switches), keptDays: keptDaysOf(switches) };
}

/** What was found to be stored, where that is not what was predicted. */
interface Difference extends Pick<JobCheck, 'missing' | 'extra'> {
  readonly hasRows: boolean;
  readonly lacksSome: boolean;
  readonly hasOthers: boolean;
}

/** A job that AWX could not count when it ended is tried again after an hour, by a task that runs every hour. */
const COUNTED_WITHIN_MS = 2 * 3_600_000;
/** A job is marked as counted just before its rows are made. */
const STORED_WITHIN_MS = 5 * 60_000;
const MOST_NAMES_SHOWN = 100;

const UNCHECKED: readonly CheckCause[] = [
  'filters-refused',
  'rows-expired',
  'job-deleted',
  'pending',
  'not-replayed',
  'no-answer',
];

export function checkOf(reason: CheckCause, details: CheckDetails = {}): JobCheck {
  const { missing = [], extra = [] } = details;
  return {
    check: UNCHECKED.includes(reason) ? 'unchecked' : 'differs',
    reason,
    cause: checkInWords(reason, details),
    ...(missing.length > 0 && { missing: missing.slice(0, MOST_NAMES_SHOWN) }),
    ...(extra.length > 0 && { extra: extra.slice(0, MOST_NAMES_SHOWN) }),
  };
}

/** Whether to ask again would tell no more. */
export const isSettled = ({ check, reason }: JobCheck): boolean =>
  (check !== 'unchecked' && reason !== 'not-counted') || reason === 'rows-expired';

const agreement = (cause: string | null = null): JobCheck => ({ check: 'agrees', reason: null, cause });
const ageOf = ({ finished }: JobToCheck): number => Date.now() - Date.parse(finished);

/** A broken collection is no part of what the queries give, so a job that it cost nodes differs even if that was foreseen. */
const isBroken = ({ now }: JobToCheck): boolean => now.lost?.reason === 'listing-fails' && now.nodes.length > 0;

/** Checks some jobs. The questions that are the same for each are asked once for them all. */
export class JobChecks {
  readonly #answers = new Map<string, Promise<Set<number> | undefined>>();

  constructor(
    private readonly jobs: readonly JobToCheck[],
    private readonly context: CheckContext,
  ) {}

  /** Through the controller's filters. */
  async ask(job: JobToCheck): Promise<JobCheck> {
    if (job.unread.length > 0) return checkOf('not-replayed');
    return this.#ask(job).catch(unlessRefusal(({ message }) => checkOf('no-answer', { message })));
  }

  /** Against the names that the files of metrics-utility hold for the job. The controller is asked only for a cause. */
  async compare(job: JobToCheck, stored: ReadonlySet<string>): Promise<JobCheck> {
    const predicted = new Set(storedBy(job.now).map(({ name }) => name));
    const missing = [...predicted].filter((name) => !stored.has(name));
    const extra = [...stored].filter((name) => !predicted.has(name)).sort(compareText);
    if (job.unread.length > 0) return checkOf('not-replayed', { missing, extra });
    if (missing.length + extra.length === 0 && !isBroken(job)) return agreement();
    const found = {
      hasRows: stored.size > 0,
      lacksSome: missing.length > 0,
      hasOthers: extra.length > 0,
      missing,
      extra,
    };
    const explain = async (): Promise<JobCheck> =>
      !found.hasRows && (await this.#hasRows(job)) ? checkOf('not-gathered', found) : this.#explain(job, found);
    return explain().catch(unlessRefusal(checkOf(plainCauseOf(found), found)));
  }

  async #ask(job: JobToCheck): Promise<JobCheck> {
    const { rows, keptDays } = this.context;
    const hasRows = await this.#hasRows(job);
    if (hasRows === undefined) return checkOf('filters-refused');
    const nodes = storedBy(job.now);
    const difference = { hasRows, lacksSome: false, hasOthers: hasRows };
    if (!hasRows) {
      if (ageOf(job) > keptDays * DAY_MS) return checkOf('rows-expired', { keptDays });
      if (ageOf(job) < STORED_WITHIN_MS && nodes.length > 0) return this.#explainEarly(job, difference);
      if (nodes.length > 0 || isBroken(job)) return this.#explain(job, difference);
      return (await this.#isPending(job)) ? checkOf('pending') : agreement();
    }
    if (nodes.length === 0) return this.#explain(job, difference);

    const names = inAskingOrder(nodes).filter(isWholeName);
    const { asked, missing } = await rows.findNames(job.id, names);
    const hasOthers = names.length === nodes.length ? await rows.hasOtherName(job.id, names) : undefined;
    const lacksSome = missing !== undefined;
    if (lacksSome || hasOthers || (await this.#versionCause(job)))
      return this.#explain(job, {
        hasRows,
        lacksSome,
        hasOthers: hasOthers ?? false,
        missing: missing ? [missing] : [],
      });
    if (asked === 0) return checkOf('filters-refused');
    return agreement(sampleInWords(asked, nodes.length, hasOthers !== undefined));
  }

  /** The rows of a job that has only just ended may be on their way, unless something else accounts for their absence. */
  async #explainEarly(job: JobToCheck, found: Difference): Promise<JobCheck> {
    const explained = await this.#explain(job, found);
    return explained.reason === 'no-rows' ? checkOf('pending') : explained;
  }

  async #explain(job: JobToCheck, found: Difference): Promise<JobCheck> {
    const { counting } = this.context;
    const details = { ...found, predicted: job.now.nodes.length, written: job.written, lost: job.now.lost?.message };
    const because = (reason: CheckCause): JobCheck => checkOf(reason, details);
    if (!found.hasRows) {
      if (isBroken(job)) return because('broken-collection');
      if (counting.state === 'off') return checkOf('counting-off', { ...details, message: counting.because });
      if (await this.#isPending(job)) return checkOf('pending');
      if (await this.#isUncounted(job)) return because('not-counted');
      // Each entry of that list has a version.
      if ((await this.#saw(job, 'version')) === false) return because('no-collections-listed');
    }
    return because((await this.#versionCause(job)) ?? plainCauseOf(found));
  }

  async #versionCause(job: JobToCheck): Promise<CheckCause | undefined> {
    const { written } = job;
    if (!written || (await this.#saw(job, written.version)) !== false) return undefined;
    return (await this.#saw(job, written.name)) ? 'other-version' : 'collection-not-seen';
  }

  async #isPending(job: JobToCheck): Promise<boolean | undefined> {
    return ageOf(job) < COUNTED_WITHIN_MS && this.#isUncounted(job);
  }

  #hasRows(job: JobToCheck): Promise<boolean | undefined> {
    return this.#holds(job, 'rows', (ids) => this.context.rows.withRows(ids));
  }

  #isUncounted(job: JobToCheck): Promise<boolean | undefined> {
    return this.#holds(job, 'uncounted', (ids) => this.context.rows.uncounted(ids));
  }

  #saw(job: JobToCheck, text: string): Promise<boolean | undefined> {
    return this.#holds(job, `saw ${text}`, (ids) => this.context.rows.thatSaw(ids, text));
  }

  async #holds(
    { id }: JobToCheck,
    question: string,
    ask: (ids: readonly number[]) => Promise<Set<number> | undefined>,
  ): Promise<boolean | undefined> {
    const ids = (): number[] => this.jobs.map((job) => job.id);
    return (await remember(this.#answers, question, () => ask(ids())))?.has(id);
  }
}

function plainCauseOf({ hasRows, lacksSome }: Difference): CheckCause {
  if (!hasRows) return 'no-rows';
  return lacksSome ? 'other-names' : 'extra-rows';
}

/**
 * Only the first names are asked for. A query fails for all of a module's results more often than for one, so the
 * modules take turns, and each gives its names from both ends.
 */
function inAskingOrder(nodes: readonly CountedNode[]): string[] {
  const ranked = [...groupBy(nodes, ({ modules }) => modules.join()).values()].flatMap((group) =>
    group.map(({ name }, index) => ({ name, turn: Math.min(2 * index, 2 * (group.length - index) - 1) })),
  );
  return unique(ranked.sort((a, b) => a.turn - b.turn).map(({ name }) => name));
}
