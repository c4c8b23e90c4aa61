import { cachedFor, remember } from '../../base/maps.js';
import type { Jq, JqOutcome } from './run.js';

interface Runs {
  readonly outcomes: Map<string, Promise<JqOutcome>>;
  /** The inputs that are still being gathered. */
  next?: { readonly inputs: string[]; readonly outcomes: Promise<JqOutcome[]> };
}

const runsOf = cachedFor<Jq, string, Runs>(() => ({ outcomes: new Map() }));

/**
 * `jq.run` for small inputs that recur. jq compiles a program at every call, and one query may serve hundreds of
 * modules. So those who ask at the same time share a call, and no input is run twice.
 */
export function runShared(jq: Jq, program: string, inputs: readonly string[]): Promise<JqOutcome[]> {
  const runs = runsOf(jq, program);
  const add = async (input: string): Promise<JqOutcome> => {
    const gathered: string[] = [];
    const batch = (runs.next ??= {
      inputs: gathered,
      outcomes: new Promise((go) => process.nextTick(go)).then(() => {
        runs.next = undefined;
        return jq.run(program, gathered);
      }),
    });
    const index = batch.inputs.push(input) - 1;
    return (await batch.outcomes)[index] as JqOutcome;
  };
  return Promise.all(inputs.map((input) => remember(runs.outcomes, input, () => add(input))));
}
