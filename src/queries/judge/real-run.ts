// The one place where a query is judged on real results, be they samples, a job's events or the input of `apply`.
import { isStored, syntaxDrop } from '../../awx/drop-records.js';
import { parseExactly } from '../../awx/exact-json.js';
import { runTogether } from '../../awx/jq/run-shared.js';
import type { Jq, JqOutcome } from '../../awx/jq/run.js';
import { identityKey, type NodeRow } from '../../awx/node-table.js';
import type { JsonObject } from '../../base/json.js';
import { groupBy, remember } from '../../base/maps.js';
import { outlineOf, type Outline } from '../jq-outline.js';
import { CONFIDENCES, faultOf, surestOf, type Fault, type Harm } from './fault.js';
import { JobRows } from './job-rows.js';
import { doubtOfSilence, keysIn, type Content } from './result-content.js';
import { recordsOf, type Trial } from './trial.js';

/** One real result, as JSON text. */
export interface RealInput {
  readonly input: string;
  readonly content: Content;
  /** The file that a sample came from. */
  readonly file?: string;
}

export interface RealEvent extends RealInput {
  readonly run: RealRun;
}

/** A job may have millions of events, so only the first are kept as examples or searched for a missed resource. */
const MOST_RECORDS = 100;
const MOST_SILENT = 500;
const MOST_SILENT_EXAMPLES = 5;

/** What one query has done on the real results of one module, in any number of jobs. */
export class RealRun {
  givesNodes = false;
  /** Whether it gave a record for a task that failed. */
  countsFailure = false;
  /** Whether it gave one result's records the same identity and different facts. */
  mergesRecords = false;
  example: Trial | undefined;
  readonly records: JsonObject[] = [];
  /** By the number of the job. `Judge` fills this in for the results that it holds. */
  readonly rows = new Map<number, readonly NodeRow[]>();
  /** The keys, at any depth, of the results that hold data and on which it gave nothing. */
  readonly keysInSilence = new Set<string>();
  /** The first of those results. */
  readonly silentExamples: JsonObject[] = [];
  /** Whether it is shown to leave those results out by a test of its own, and not for a mistake. */
  isFiltered = false;
  readonly #faults = new Map<string, { fault: Fault; isOnData: boolean }>();
  readonly #outline: Outline;
  #silence: Fault | undefined;
  #silentResults = 0;

  /** @param mayGiveNothing Whether the query or the module is known to leave out what is no node. */
  constructor(
    readonly action: string,
    readonly program: string,
    readonly mayGiveNothing: boolean,
  ) {
    this.#outline = outlineOf(program);
  }

  get faults(): Fault[] {
    const found = Array.from(this.#faults.values(), ({ fault, isOnData }): Fault => {
      const isTotal = fault.consequence === 'job-lost' ? fault.kind !== 'query-name-collision' : !this.givesNodes;
      return isOnData && isTotal ? { ...fault, confidence: 'always' } : fault;
    });
    const isExplained = this.givesNodes || found.some(({ confidence }) => confidence === 'always');
    return surestOf([...found, ...(this.#silence && !isExplained ? [this.#silence] : [])]);
  }

  /** Takes in what the query made of one result, and gives the faults that this result shows. */
  note(real: RealInput, outcome: JqOutcome, harms: readonly Harm[]): Fault[] {
    const records = recordsOf({ outcome });
    const isOnData = real.content === 'data';
    this.givesNodes ||= records.some(isStored);
    this.countsFailure ||= real.content === 'no-success' && records.length > 0;
    this.mergesRecords ||= records.length > 1 && haveOtherFacts(records);
    if (!this.example || (this.records.length === 0 && records.length > 0)) this.example = trialOf(real, outcome);
    if (this.records.length < MOST_RECORDS) this.records.push(...records.slice(0, MOST_RECORDS));
    if (isOnData && 'outputs' in outcome && outcome.outputs.length === 0) this.#noteSilence(trialOf(real, outcome));

    return harms.flatMap((harm) => {
      // A result that holds no resource loses none, unless it takes the job or the usage report with it.
      const isHarmless = !isOnData && /^(record-dropped|event-discarded)$/.test(harm.consequence ?? '');
      if (isHarmless && (real.content !== 'no-success' || harm.consequence === 'record-dropped')) return [];
      const fault = faultOf(isHarmless ? { ...harm, consequence: null } : harm, [trialOf(real, outcome)], 'sometimes');
      remember(this.#faults, `${harm.kind} ${isOnData}`, () => ({ fault, isOnData }));
      return fault;
    });
  }

  /** Takes a proof that the query's silence is no choice of its own. */
  settleSilence(proven: Fault): void {
    this.#silence = proven;
  }

  /** Takes a proof that the query's own test of a value is the cause of its silence. */
  settleAsFiltered(): void {
    this.isFiltered = true;
    if (!this.#silence || this.#silence.doubt) return;
    const doubt = { code: 'may-be-filtered', confidence: 'suspected' } as const;
    this.#silence = { ...this.#silence, doubt, confidence: doubt.confidence };
  }

  #noteSilence(trial: Trial): void {
    const known = this.#silence?.confidence;
    if (this.givesNodes || known === 'always' || ++this.#silentResults > MOST_SILENT || this.mayGiveNothing) return;
    const { result } = trial;
    keysIn(result, this.keysInSilence);
    if (this.silentExamples.length < MOST_SILENT_EXAMPLES) this.silentExamples.push(result);
    const doubt = doubtOfSilence(result, this.#outline);
    const fault = faultOf({ kind: 'query-no-output', consequence: 'record-dropped' }, [trial], 'always', doubt);
    const isSurer = !known || CONFIDENCES.indexOf(fault.confidence) < CONFIDENCES.indexOf(known);
    if (isSurer || this.#silence?.doubt?.code === 'no-resource') this.#silence = fault;
  }
}

function haveOtherFacts(records: readonly JsonObject[]): boolean {
  const rows = groupBy(records, ({ canonical_facts: identity = null }) => identityKey(identity));
  return [...rows.values()].some((row) => new Set(row.map(({ facts = null }) => identityKey(facts))).size > 1);
}

/** Most trials are never looked at, so the text is parsed only on demand. */
function trialOf({ input, file }: RealInput, outcome: JqOutcome): Trial {
  return {
    kind: file === undefined ? 'event' : 'sample',
    file,
    outcome,
    get result() {
      return parseExactly(input) as JsonObject;
    },
  };
}

/** Runs the queries on one job's results and counts the nodes. It holds one batch of results at a time. */
export class RealJob<Event extends RealEvent = RealEvent> {
  readonly rows = new JobRows();
  #batch: Event[] = [];

  constructor(
    private readonly jq: Jq,
    private readonly observe?: (event: Event, faults: readonly Fault[], outcome: JqOutcome) => void,
  ) {}

  add(event: Event): void {
    this.#batch.push(event);
  }

  /** Runs jq on what is queued, once for each query, and counts in the events' order: the first record names a row. */
  async flush(): Promise<void> {
    const batch = this.#batch;
    this.#batch = [];
    const start = async ([program, events]: [string, Event[]]) => {
      const error = await this.jq.compile(program);
      const inputs = error ? [] : events.map(({ input }) => input);
      return [program, { error, outcomes: (await runTogether(this.jq, program, inputs)).reverse() }] as const;
    };
    const programs = new Map(
      await Promise.all(
        Array.from(
          groupBy(batch, ({ run }) => run.program),
          start,
        ),
      ),
    );
    for (const event of batch) {
      const { run } = event;
      const { error, outcomes } = programs.get(run.program) ?? {};
      const outcome = outcomes?.pop() ?? { error: error?.message ?? '' };
      const faults = run.note(event, outcome, error ? [syntaxDrop(error)] : this.rows.add(run.action, outcome));
      this.observe?.(event, faults, outcome);
    }
  }
}

/** The faults that show only when these runs' rows are in one job. Each goes to the later of the two runs. */
export function faultsTogether(runs: readonly RealRun[]): Map<RealRun, Fault[]> {
  const jobs = new Map<number, JobRows>();
  const faultsOf = ({ action, rows: byJob }: RealRun): Fault[] =>
    [...byJob].flatMap(([job, rows]) =>
      rows
        .flatMap(({ name, canonical_facts, facts }) =>
          remember(jobs, job, () => new JobRows()).add(action, { outputs: [{ name, canonical_facts, facts }] }),
        )
        .flatMap((harm) => ('other' in harm && harm.other ? faultOf(harm, [], 'sometimes') : [])),
    );
  return new Map(runs.map((run) => [run, surestOf(faultsOf(run))]));
}
