import { CallbackWatch } from '../awx/events/callback-failure.js';
import { Pages } from '../awx/events/pages.js';
import type { JobEvent } from '../awx/events/event.js';
import { jobKeyOf, readEvents, type EventBatch } from '../awx/events/read.js';
import { stringifyExactly } from '../awx/exact-json.js';
import type { Diagnostic } from '../base/diagnostics.js';
import { cutBelow, isObject, type JsonObject } from '../base/json.js';
import { remember } from '../base/maps.js';
import { onDemand } from '../base/package.js';
import type { RealInput } from './judge/real-run.js';
import { contentOf } from './judge/result-content.js';

const zlib = onDemand<typeof import('node:zlib')>('node:zlib');

/** Results, each with the number of its job. */
type Batch = (RealInput & { readonly job: number })[];

/** How many results a draft is made from. */
const MOST_EXAMPLES = 500;
/** Characters of results in one batch. */
const BATCH = 2 ** 19;

/** One module's results in some jobs. A job may have millions, so all but the examples are kept compressed. */
export class ModuleResults {
  /** The first results of tasks that succeeded. They show what the module returns, while a verdict takes all results. */
  readonly successes: JsonObject[] = [];
  readonly #packed: Buffer[] = [];
  #open: Batch = [];
  #size = 0;

  /** @param file The file that a sample came from. */
  add(job: number, result: JsonObject, isFailure: boolean, file?: string): void {
    const [input, content] = [stringifyExactly(result), contentOf(result, isFailure)];
    if ((content === 'data' || content === 'nothing') && this.successes.length < MOST_EXAMPLES)
      this.successes.push(result);
    this.#open.push({ job, input, content, file });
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
  onCallbackFailure: (file: string, cause: string) => void,
): Promise<RealResults> {
  const results = new Map<string, ModuleResults>();
  const jobs = new Map<string, number>();
  const callbacks = new Map<string, { file: string; pages: Pages; callback: CallbackWatch }>();
  for (const input of new Set(inputs)) {
    for await (const { origin, events } of typeof input === 'string' ? readEvents(input, diagnostics) : input) {
      for (const event of events) {
        const key = jobKeyOf(origin, event);
        const file = event.awx ? key : origin;
        const { pages, callback } = remember(callbacks, key, () => ({
          file,
          pages: new Pages(),
          callback: new CallbackWatch(),
        }));
        if (!pages.isNew(event)) continue;
        callback.add(event);
        const { resolved_action: action, res: result } = event.data;
        if (typeof action !== 'string' || !isObject(result)) continue;
        remember(results, action, () => new ModuleResults()).add(
          remember(jobs, key, () => jobs.size),
          cutBelow(result, depth) as JsonObject,
          isFailure(event),
        );
      }
    }
  }
  for (const { file, pages, callback } of callbacks.values()) {
    if (pages.shortfall) diagnostics.push({ ...pages.shortfall, file });
    const { cause } = callback;
    if (cause !== undefined) onCallbackFailure(file, cause);
  }
  return results;
}

/** Whether an event is that of a task that failed, was skipped or has yet to end. */
export const isFailure = ({ event }: JobEvent): boolean => /failed|unreachable|skipped|retry|poll/.test(event);
