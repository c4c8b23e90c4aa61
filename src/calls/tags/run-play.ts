import { remember } from '../../base/maps.js';
import { builtinName } from '../../content/keywords.js';
import { argumentsOf } from '../../content/module-args.js';
import type { Call, Definition } from '../call.js';
import type { Calls } from '../calls.js';
import type { Tagged } from './tagged-calls.js';

/** The tasks that run with all that leads to them, and the calls on the way. */
export interface Run {
  readonly reached: Set<Tagged>;
  readonly taken: Set<Call>;
}

export interface RunSettings {
  /** Whether to count in the tasks that a templated tag only could select. */
  readonly withPossible: boolean;
  /** Whether handlers run without a task that asks for it. */
  readonly flushes: boolean;
}

/** What runs of one play: the tasks that the tags select, and of the handlers that it loads those that they notify. */
export function runPlay(calls: Calls, roots: readonly Tagged[], { withPossible, flushes }: RunSettings): Run {
  const filledIn = roots[0] && calls.traceOf(roots[0].definition).gather();
  // What a templated name comes to in another play is no part of this one.
  const isMade = ({ call, site }: Tagged['below'][number]): boolean =>
    (site && filledIn?.calls.get(site))?.some((each) => each?.target === call.target) ?? true;
  const run: Run = { reached: new Set(), taken: new Set() };
  const above = new Map<Tagged, [Tagged, Call][]>();
  const listed = new Map<Definition, Tagged[]>();
  const notified = new Set<Definition>();
  const queue: Tagged[] = [];
  const keep = (tagged: Tagged): void => {
    if (!run.reached.has(tagged)) queue.push(tagged);
    run.reached.add(tagged);
  };

  const load = (parents: Tagged[]): void => {
    for (const parent of parents) {
      if (parent.runs === true || (parent.runs === 'templated' && withPossible)) keep(parent);
      for (const { call, tagged } of parent.below.filter(isMade)) {
        const isNew = !above.has(tagged);
        remember(above, tagged, () => []).push([parent, call]);
        if (run.reached.has(tagged)) run.taken.add(call);
        if (isNew && tagged.runs === 'if-notified') remember(listed, tagged.definition, () => []).push(tagged);
        else if (isNew) parents.push(tagged);
      }
    }
  };

  load([...roots]);
  const runsHandlers = flushes || queue.some(({ definition }) => isFlush(definition));
  for (const tagged of queue) {
    const { definition } = tagged;
    for (const [parent, call] of above.get(tagged) ?? []) {
      run.taken.add(call);
      keep(parent);
      // An entry point is reached by a call of its own, beside the one to its role.
      const role = call.target.type === 'taskfile' && call.kind === 'tasks_from' && calls.roleOf.get(call.target);
      for (const sibling of role ? parent.below : []) if (sibling.call.target === role) keep(sibling.tagged);
    }
    if (!runsHandlers || (definition.type !== 'task' && definition.type !== 'block')) continue;
    for (const { target } of calls.notifies.get(definition) ?? []) {
      if (notified.has(target)) continue;
      notified.add(target);
      listed.get(target)?.forEach(keep);
      load([...(listed.get(target) ?? [])]);
    }
  }
  return run;
}

function isFlush(definition: Definition): boolean {
  if (definition.type !== 'task' || builtinName(definition.action ?? '') !== 'meta') return false;
  return argumentsOf(definition).get('_raw_params') === 'flush_handlers';
}
