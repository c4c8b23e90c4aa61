import type { Severity } from '../base/diagnostics.js';
import type { JsonObject } from '../base/json.js';
import { remember } from '../base/maps.js';
import { redact } from '../base/redact.js';
import { isLoopSummary } from '../queries/pasted-results.js';
import { CONSEQUENCES, syntaxDrop, type Consequence, type Drop } from './drop-records.js';
import type { Jq } from './jq/run.js';
import { NodeTable } from './node-table.js';

/** Nodes that AWX would not store, and why. */
export interface Loss {
  /** The id of a query rule, or a reason of the coverage report. */
  readonly reason: string;
  readonly severity: Severity;
  readonly consequence: Consequence | null;
  readonly module: string | null;
  readonly task: string | null;
  readonly message: string;
  /** How often it happened. */
  count: number;
}

/** One event's result, with the query that AWX would run on it. */
interface Matched {
  readonly action: string;
  readonly task: string | null;
  readonly program: string;
  readonly result: JsonObject;
  readonly isFailure: boolean;
}

type Entry = Omit<Matched, 'result'> & { readonly input: string; readonly blank: Blank | undefined };
type Blank = Pick<Loss, 'reason' | 'message'> | 'no resource';

/** The rows and losses of one job. It holds one batch of events at a time. */
export class Job {
  readonly table = new NodeTable();
  readonly #losses = new Map<string, Loss>();
  #batch: Entry[] = [];

  constructor(private readonly jq: Jq) {}

  get losses(): Loss[] {
    const rank = ({ consequence, severity }: Loss): number =>
      consequence === 'job-lost' ? 0 : ['error', 'warning', 'info'].indexOf(severity) + 1;
    return [...this.#losses.values()].sort((a, b) => rank(a) - rank(b));
  }

  get isLost(): boolean {
    return this.losses[0]?.consequence === 'job-lost';
  }

  lose(loss: Omit<Loss, 'count'>): void {
    // Messages may hold values, and memory must not follow the events, so a task keeps one for each reason.
    const key = `${loss.reason}\0${loss.severity}\0${loss.module}\0${loss.task}`;
    remember(this.#losses, key, () => ({ ...loss, message: redact(loss.message), count: 0 })).count++;
  }

  /** Queues a result, and gives the size of its text. */
  add({ action, task, program, result, isFailure }: Matched): number {
    const input = JSON.stringify(result);
    this.#batch.push({ action, task, program, isFailure, input, blank: blankOf(result, input, isFailure) });
    return input.length;
  }

  /** Runs jq on what is queued, once for each query, and counts in the events' order: the first record names a row. */
  async flush(): Promise<void> {
    const batch = this.#batch;
    this.#batch = [];
    const inputs = new Map<string, string[]>();
    for (const { program, input } of batch) remember(inputs, program, () => []).push(input);
    const runs = new Map(
      await Promise.all(
        [...inputs].map(async ([program, texts]) => {
          const error = await this.jq.compile(program);
          return [program, error ? syntaxDrop(error.message) : (await this.jq.run(program, texts)).reverse()] as const;
        }),
      ),
    );
    for (const entry of batch) {
      const run = runs.get(entry.program);
      const outcome = Array.isArray(run) ? run.pop() : undefined;
      const drops = outcome ? this.table.add(entry.action, outcome) : [run as Drop];
      this.#report(entry, drops, outcome !== undefined && 'outputs' in outcome && outcome.outputs.length === 0);
    }
  }

  #report({ action: module, task, blank }: Entry, drops: readonly Drop[], gaveNothing: boolean): void {
    for (const { kind, cause, consequence } of drops) {
      // A result that holds no resource loses none, unless it takes the job with it.
      if (blank && consequence !== 'job-lost' && (blank !== 'no resource' || consequence === 'record-dropped'))
        continue;
      const severity = blank && consequence !== 'job-lost' ? 'info' : 'error';
      this.lose({
        reason: kind,
        severity,
        consequence,
        module,
        task,
        message: `${cause} ${CONSEQUENCES[consequence]}`,
      });
    }
    if (typeof blank === 'object' && (gaveNothing || drops.length > 0))
      this.lose({ ...blank, severity: 'warning', consequence: null, module, task });
    if (!blank && gaveNothing)
      this.lose({
        reason: 'query-no-output',
        severity: 'info',
        consequence: null,
        module,
        task,
        message: 'The query gives nothing for this result.',
      });
  }
}

function blankOf(result: JsonObject, input: string, isFailure: boolean): Blank | undefined {
  if ('censored' in result) return { reason: 'no-log', message: 'no_log censored the result.' };
  if (input === '{}')
    return {
      reason: 'result-too-large',
      message: 'The result is empty; ansible-runner drops one over 700,000 characters.',
    };
  if ('ansible_job_id' in result && !result.finished)
    return { reason: 'fire-and-forget', message: "The result holds only an async job's handle." };
  return isFailure || result.skipped === true || isLoopSummary(result) ? 'no resource' : undefined;
}
