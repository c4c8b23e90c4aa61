import { memoized } from '../base/maps.js';
import { tasksOf, type Playbook, type TaskFile } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import type { Call, CallSite, Definition } from './call.js';
import type { Calls } from './calls.js';
import { Trace, type FilledIn } from './trace.js';

type Unit = Playbook | Role | TaskFile;

export function callsOf(calls: Calls, unit: Unit): Call[] {
  return calls.at(sitesOf(unit));
}

const sitesOf = memoized((unit: Unit): readonly CallSite[] => {
  if (unit.type === 'role') return [...unit.dependencies, unit];
  const entries =
    unit.type === 'playbook'
      ? unit.entries.flatMap((entry): readonly CallSite[] => (entry.type === 'play' ? entry.roles : [entry]))
      : [];
  return [...entries, ...tasksOf(unit).filter(({ isInclude }) => isInclude)];
});

/** What templated names come to in the plays of a playbook, and of those that it imports. */
function filledInUnder(calls: Calls, playbook: Playbook): FilledIn {
  const all = new Trace();
  const playbooks = new Set<Definition>([playbook]);
  for (const each of playbooks) {
    for (const { target } of calls.from(each)) {
      if (target.type === 'play') all.leadsTo(calls.traceOf(target));
      else playbooks.add(target);
    }
  }
  return all.gather();
}

/** Gives the files and roles that a playbook reaches with its own variables, itself included. */
export function reachOf(calls: Calls, certainOnly = false): (start: Unit) => Set<Unit> {
  return (start) => {
    const filledIn = start.type === 'playbook' ? filledInUnder(calls, start) : undefined;
    const [reached, whole] = [new Set<Unit>(), new Set<Unit>()];
    const stack: Pick<Call, 'target' | 'tasksFrom'>[] = [{ target: start }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const unit = next.target as Unit;
      if ((next.tasksFrom ? reached : whole).has(unit)) continue;
      reached.add(unit);
      if (!next.tasksFrom) whole.add(unit);
      for (const site of sitesOf(unit))
        for (const call of calls.atSite(site, filledIn))
          if ((!next.tasksFrom || call.kind !== 'tasks') && !(certainOnly && call.possible)) stack.push(call);
    }
    return reached;
  };
}
