import { tagsOf } from '../content/keywords.js';
import { loopKeyOf } from '../content/module-args.js';
import { asList, Sequence, type Mapping } from '../yaml/values.js';
import type { Call, Definition } from './call.js';
import type { Calls } from './calls.js';
import type { FilledIn } from './trace.js';

/**
 * What runs whenever these start, and fails the play if it fails. Ansible looks for an included file or a handler only
 * when it gets there, so one that is missing elsewhere may be meant to be.
 */
export function sureSteps(calls: Calls, starts: readonly Definition[], filledIn?: FilledIn): Set<Definition> {
  const [sure, whole] = [new Set<Definition>(), new Set<Definition>()];
  const stack: Pick<Call, 'target' | 'tasksFrom'>[] = starts.map((target) => ({ target }));
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { target, tasksFrom } = next;
    if ((tasksFrom ? sure : whole).has(target) || isGuarded(target)) continue;
    sure.add(target);
    if (!tasksFrom) whole.add(target);
    const isRescued = target.type === 'block' && target.data.has('rescue');
    for (const call of calls.from(target, filledIn)) {
      const { kind, section, possible, passes } = call;
      const isHandler = kind === 'handlers' || kind === 'handlers_from' || section === 'handlers';
      const isAside = isHandler || (isRescued && section !== 'always') || (tasksFrom && kind === 'tasks');
      if (!isAside && !possible && !(passes && hasCondition(passes))) stack.push(call);
    }
  }
  return sure;
}

function isGuarded(definition: Definition): boolean {
  if (!('data' in definition)) return false;
  const { data } = definition;
  const loopKey = definition.type === 'task' ? loopKeyOf(definition) : undefined;
  const loop = loopKey === undefined ? undefined : data.get(loopKey);
  const mayBeEmpty = loop !== undefined && !(loop instanceof Sequence && loop.items.length > 0);
  return mayBeEmpty || hasCondition(data);
}

function hasCondition(data: Mapping): boolean {
  return asList(data.get('when')).some((condition) => condition !== true) || tagsOf(data.get('tags')).includes('never');
}
