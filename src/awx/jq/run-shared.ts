import { cachedFor, remember } from '../../base/maps.js';
import type { Jq, JqOutcome } from './run.js';

interface Runs {
  readonly outcomes: Map<string, Promise<JqOutcome>>;
  /** The inputs that are still being gathered, each with its place among the outcomes. */
  next?: { readonly places: Map<string, number>; readonly outcomes: Promise<JqOutcome[]> };
}

const runsOf = cachedFor<Jq, string, Runs>(() => ({ outcomes: new Map() }));

/** `jq.run`, where those who ask at the same time share a call. jq compiles a program anew at every call. */
export async function runTogether(jq: Jq, program: string, inputs: readonly string[]): Promise<JqOutcome[]> {
  const runs = runsOf(jq, program);
  const gathered = new Map<string, number>();
  const { places, outcomes } = (runs.next ??= {
    places: gathered,
    outcomes: new Promise((go) => process.nextTick(go)).then(() => {
      runs.next = undefined;
      return jq.run(program, [...gathered.keys()]);
    }),
  });
  const own = inputs.map((input) => remember(places, input, () => places.size));
  const all = await outcomes;
  return own.map((place) => all[place] as JqOutcome);
}

/** The same for small inputs that recur, none of which is run twice. One query may serve hundreds of modules. */
export function runShared(jq: Jq, program: string, inputs: readonly string[]): Promise<JqOutcome[]> {
  const { outcomes } = runsOf(jq, program);
  const run = async (input: string): Promise<JqOutcome> => (await runTogether(jq, program, [input]))[0] as JqOutcome;
  return Promise.all(inputs.map((input) => remember(outcomes, input, () => run(input))));
}
