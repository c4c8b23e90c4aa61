import { noEvents, readEvents, type EventBatch } from '../awx/events/read.js';
import type { Diagnostic } from '../base/diagnostics.js';
import { cutBelow, isObject, type JsonObject } from '../base/json.js';
import { remember } from '../base/maps.js';
import { isLoopSummary } from './module-results.js';

/** What one event held. */
export interface RealResult {
  readonly result: JsonObject;
  /** Whether the module ran and succeeded. A query must be safe on the others, but need find nothing in them. */
  readonly isSuccess: boolean;
}

/** By the name that job events give the module. */
export type RealResults = ReadonlyMap<string, readonly RealResult[]>;

/** Of each module, for its successes and for its other results. A job may have millions. */
const MOST_KEPT = 500;

/** The results in anything that `replay` reads: paths, and the events of a controller's jobs. */
export async function readRealResults(
  inputs: readonly (string | AsyncIterable<EventBatch>)[],
  depth: number,
  diagnostics: Diagnostic[],
): Promise<RealResults> {
  const results = new Map<string, RealResult[]>();
  const counts = new Map<string, number>();
  for (const input of new Set(inputs)) {
    let found = 0;
    const earlier = diagnostics.length;
    for await (const { events } of typeof input === 'string' ? readEvents(input, diagnostics) : input) {
      found += events.length;
      for (const { event, data } of events) {
        const { resolved_action: action, res: result } = data;
        if (typeof action !== 'string' || !isObject(result)) continue;
        const isSuccess = event.endsWith('_ok') && !isLoopSummary(result) && !('censored' in result);
        const count = (counts.get(`${isSuccess} ${action}`) ?? 0) + 1;
        counts.set(`${isSuccess} ${action}`, count);
        if (count <= MOST_KEPT)
          remember(results, action, () => []).push({ result: cutBelow(result, depth) as JsonObject, isSuccess });
      }
    }
    if (found === 0 && typeof input === 'string') throw noEvents(input, diagnostics.slice(earlier));
  }
  return results;
}
