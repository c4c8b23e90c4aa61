import { remember } from '../base/maps.js';
import { tasksOf, type Playbook, type TaskFile } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import type { Call, Calls, CallSite } from './calls.js';

type Unit = Playbook | Role | TaskFile;

export function callsOf(calls: Calls, unit: Unit): Call[] {
  if (unit.type === 'role') return calls.from(unit);
  const entries =
    unit.type === 'playbook'
      ? unit.entries.flatMap((entry): readonly CallSite[] => (entry.type === 'play' ? entry.roles : [entry]))
      : [];
  return calls.at([...entries, ...tasksOf(unit).filter(({ isInclude }) => isInclude)]);
}

/** Gives the files and roles that a playbook reaches, itself included. */
export function reachOf(calls: Calls): (start: Unit) => Set<Unit> {
  const known = new Map<Unit, Call[]>();
  return (start) => {
    const [reached, whole] = [new Set<Unit>(), new Set<Unit>()];
    const stack: Pick<Call, 'target' | 'tasksFrom'>[] = [{ target: start }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const unit = next.target as Unit;
      if ((next.tasksFrom ? reached : whole).has(unit)) continue;
      reached.add(unit);
      if (!next.tasksFrom) whole.add(unit);
      for (const call of remember(known, unit, () => callsOf(calls, unit)))
        if (!next.tasksFrom || call.kind !== 'tasks') stack.push(call);
    }
    return reached;
  };
}
