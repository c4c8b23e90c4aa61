import type { Task } from '../../content/task.js';
import { loopVariableOf } from '../../variables/definitions.js';
import { asText, dig, type Value } from '../../yaml/values.js';

/** The values of `loop_var` and `index_var` in one pass of a loop. */
export type Iteration = ReadonlyMap<string, Value>;

/** A loop whose items are all known. */
export interface KnownLoop {
  readonly iterations: readonly Iteration[];
  /** Whether they come from one of several lists, so that a run need not make them all. */
  readonly possible: boolean;
}

export function iterationOf(task: Task, item: Value, index: number): Iteration {
  const indexVariable = asText(dig(task.data.get('loop_control'), 'index_var'));
  const iteration = new Map<string, Value>([[loopVariableOf(task), item]]);
  return indexVariable === undefined ? iteration : iteration.set(indexVariable, index);
}
