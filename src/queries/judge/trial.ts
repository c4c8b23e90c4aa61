import type { JqOutcome } from '../../awx/jq/run.js';
import { isObject, type Json, type JsonObject } from '../../base/json.js';

/** These hold no resource. */
type EdgeKind = 'failure' | 'loop-summary' | 'empty-list';

/** A result to try a query on. */
export interface Case {
  /**
   * The first four are built from what the module's docs and code say. `shipped` is the sample of playgraph's own query,
   * and the last two are real: a file in `--samples`, and a job's event.
   */
  readonly kind: 'full' | 'minimal' | 'second' | 'two-in-list' | EdgeKind | 'shipped' | 'sample' | 'event';
  readonly result: JsonObject;
  /** The file that a sample came from. */
  readonly file?: string;
}

/** A result with what a query made of it. */
export interface Trial extends Case {
  readonly outcome: JqOutcome;
}

export const isEdge = ({ kind }: Case): boolean =>
  kind === 'failure' || kind === 'loop-summary' || kind === 'empty-list';
export const isReal = ({ kind }: Case): boolean => kind === 'sample' || kind === 'event';
/** Whether its values are placeholders, which say nothing of the real ones. */
export const isMadeUp = (each: Case): boolean => !isReal(each) && each.kind !== 'shipped';

export const outputsOf = ({ outcome }: Pick<Trial, 'outcome'>): readonly Json[] =>
  'outputs' in outcome ? outcome.outputs : [];
export const recordsOf = (trial: Pick<Trial, 'outcome'>): JsonObject[] => outputsOf(trial).filter(isObject);
