import { jobKeyOf, noEvents, readEvents, type EventBatch } from '../awx/events/read.js';
import { stringifyExactly } from '../awx/exact-json.js';
import type { Diagnostic } from '../base/diagnostics.js';
import { cutBelow, isObject, type JsonObject } from '../base/json.js';
import { remember } from '../base/maps.js';
import { onDemand } from '../base/package.js';
import { isLoopSummary } from './module-results.js';

const zlib = onDemand<typeof import('node:zlib')>('node:zlib');

/** What one event held. */
export interface RealResult {
  readonly result: JsonObject;
  /** Whether the module ran and succeeded. A query must be safe on the others, but need find nothing in them. */
  readonly isSuccess: boolean;
}

/** Results as JSON text, each with the number of its job. */
type Batch = [job: number, input: string][];

/** How many successes, and how many other results, a draft is made from. */
const MOST_EXAMPLES = 500;
/** Characters of results in one batch. */
const BATCH = 2 ** 19;

/** One module's results in some jobs. A job may have millions, so all but the examples are kept compressed. */
export class ModuleResults {
  /** The first results. They show what the module returns; a verdict takes all of them. */
  readonly examples: RealResult[] = [];
  readonly #counts = { successes: 0, others: 0 };
  readonly #packed: Buffer[] = [];
  #open: Batch = [];
  #size = 0;

  get hasSuccess(): boolean {
    return this.#counts.successes > 0;
  }

  add(job: number, real: RealResult): void {
    if (++this.#counts[real.isSuccess ? 'successes' : 'others'] <= MOST_EXAMPLES) this.examples.push(real);
    const input = stringifyExactly(real.result);
    this.#open.push([job, input]);
    if ((this.#size += input.length) < BATCH) return;
    // zlib's buffer has spare room, which the copy leaves behind.
    this.#packed.push(Buffer.from(zlib().deflateRawSync(JSON.stringify(this.#open), { level: 1 })));
    [this.#open, this.#size] = [[], 0];
  }

  *batches(): Generator<Batch> {
    for (const packed of this.#packed) yield JSON.parse(zlib().inflateRawSync(packed).toString()) as Batch;
    yield this.#open;
  }
}

/** By the name that job events give the module. */
export type RealResults = ReadonlyMap<string, ModuleResults>;

/** The results in anything that `replay` reads: paths, and the events of a controller's jobs. */
export async function readRealResults(
  inputs: readonly (string | AsyncIterable<EventBatch>)[],
  depth: number,
  diagnostics: Diagnostic[],
): Promise<RealResults> {
  const results = new Map<string, ModuleResults>();
  const jobs = new Map<string, number>();
  for (const input of new Set(inputs)) {
    let found = 0;
    const earlier = diagnostics.length;
    for await (const { origin, events } of typeof input === 'string' ? readEvents(input, diagnostics) : input) {
      found += events.length;
      for (const event of events) {
        const { resolved_action: action, res: result } = event.data;
        if (typeof action !== 'string' || !isObject(result)) continue;
        const isSuccess = event.event.endsWith('_ok') && !isLoopSummary(result) && !('censored' in result);
        remember(results, action, () => new ModuleResults()).add(
          remember(jobs, jobKeyOf(origin, event), () => jobs.size),
          { result: cutBelow(result, depth) as JsonObject, isSuccess },
        );
      }
    }
    if (found === 0 && typeof input === 'string') throw noEvents(input, diagnostics.slice(earlier));
  }
  return results;
}
