import type { Playbook, Role, Task, TaskFile } from '../content/model.js';
import { tasksIn } from '../content/steps.js';
import { remember, unique } from '../source/maps.js';
import type { CallSite, Link, Linked } from './linked.js';

type Unit = Playbook | Role | TaskFile;

const TASKS = new WeakMap<Playbook | TaskFile, Task[]>();

export function tasksOf(file: Playbook | TaskFile): readonly Task[] {
  return remember(TASKS, file, () => listTasks(file));
}

function listTasks(file: Playbook | TaskFile): Task[] {
  const steps =
    file.type === 'taskfile'
      ? file.steps
      : file.entries.flatMap((entry) =>
          entry.type === 'play' ? entry.sections.flatMap((section) => section.steps) : [],
        );
  return unique(tasksIn(steps));
}

export function callsOf(linked: Linked, unit: Unit): Link[] {
  if (unit.type === 'role') return linked.linksFrom(unit);
  const entries =
    unit.type === 'playbook'
      ? unit.entries.flatMap((entry): readonly CallSite[] => (entry.type === 'play' ? entry.roles : [entry]))
      : [];
  return linked.linksAt([...entries, ...tasksOf(unit).filter(({ isCall }) => isCall)]);
}

/** Gives the files and roles that a playbook reaches, itself included. */
export function reachOf(linked: Linked): (start: Unit) => Set<Unit> {
  const calls = new Map<Unit, Link[]>();
  return (start) => {
    const [reached, whole] = [new Set<Unit>(), new Set<Unit>()];
    const stack: Pick<Link, 'target' | 'tasksFrom'>[] = [{ target: start }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const unit = next.target as Unit;
      if ((next.tasksFrom ? reached : whole).has(unit)) continue;
      reached.add(unit);
      if (!next.tasksFrom) whole.add(unit);
      for (const link of remember(calls, unit, () => callsOf(linked, unit)))
        if (!next.tasksFrom || link.kind !== 'tasks') stack.push(link);
    }
    return reached;
  };
}
