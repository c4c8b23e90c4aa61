import { memoized, unique } from '../base/maps.js';
import { compareText } from '../base/order.js';
import type { Unit } from '../calls/call.js';
import type { Calls } from '../calls/calls.js';
import { reachOf } from '../calls/reach.js';
import type { TagSelection } from '../calls/tags/select.js';
import { tasksOf, type Playbook } from '../content/playbook.js';
import type { Workspace } from '../source/workspace.js';
import type { Coverage, TaskRow } from './types.js';

/** The role that a task is written in, or outside roles its file. */
export interface Holder {
  readonly type: 'playbook' | 'role' | 'taskfile';
  readonly name: string;
  readonly file: string;
}

export interface HeldTask {
  readonly row: TaskRow;
  readonly holder: Holder;
}

/** A playbook that a job would start with. */
export interface Entry {
  readonly file: string;
  readonly tasks: readonly HeldTask[];
  /** Those of `tasks` that it reaches with no guess at a templated name or tag. */
  certain(): readonly HeldTask[];
}

/** Which playbooks reach the tasks that need a query, or those of one module. */
export interface TaskPaths {
  readonly coverage: Coverage;
  readonly module?: string;
  readonly tasks: readonly HeldTask[];
  /** Each reaches at least one of the tasks. */
  readonly entries: readonly Entry[];
}

export function taskPathsOf(
  workspace: Workspace,
  calls: Calls,
  coverage: Coverage,
  selection?: TagSelection,
  module?: string,
): TaskPaths {
  const holders = holdersOf(workspace, calls);
  const tasks = coverage.tasks
    .filter((row) => (module === undefined ? row.status !== 'exempt' : row.module === module))
    .map((row): HeldTask => ({
      row,
      holder: holders.get(row.file) ?? { type: 'taskfile', name: row.file, file: row.file },
    }));
  const entryOf = entryMaker(workspace, calls, tasks, selection);
  const rows = coverage.playbooks.filter(({ summary, modules }) =>
    module === undefined ? summary.tasks > summary.exempt : modules.includes(module),
  );
  const byFile = new Map([...calls.playbooks].map((playbook) => [workspace.label(playbook.path), playbook]));
  const imported = new Set(rows.flatMap(({ playbooks }) => playbooks));

  const entries: Entry[] = [];
  const left = new Set(tasks);
  const take = (file: string, isWanted: (entry: Entry) => boolean): void => {
    const entry = entryOf(byFile.get(file) as Playbook);
    if (!isWanted(entry)) return;
    entries.push(entry);
    for (const task of entry.tasks) left.delete(task);
  };
  for (const { file } of rows) if (!imported.has(file)) take(file, (entry) => entry.tasks.length > 0);
  // An imported playbook may reach more tasks when it is run alone, and playbooks that import each other have no entry point.
  const lacking = new Set([...left].map(({ row }) => row.module));
  for (const { file, modules } of rows)
    if (left.size > 0 && imported.has(file) && (lacking.has(null) || modules.some((name) => lacking.has(name))))
      take(file, (entry) => entry.tasks.some((task) => left.has(task)));
  return { coverage, module, tasks, entries: entries.sort((a, b) => compareText(a.file, b.file)) };
}

function holdersOf(workspace: Workspace, calls: Calls): Map<string, Holder> {
  const holders = new Map<string, Holder>();
  for (const unit of [...calls.taskFiles, ...calls.playbooks]) {
    const file = workspace.label(unit.path);
    const role = unit.type === 'taskfile' ? calls.roleOf.get(unit) : undefined;
    holders.set(
      file,
      role
        ? { type: 'role', name: role.name, file: workspace.label(role.path) }
        : { type: unit.type, name: file, file },
    );
  }
  return holders;
}

function entryMaker(
  workspace: Workspace,
  calls: Calls,
  tasks: readonly HeldTask[],
  selection: TagSelection | undefined,
): (playbook: Playbook) => Entry {
  const byId = new Map(tasks.map((task) => [task.row.id, task]));
  const reach = reachOf(calls, selection);
  const held = memoized((unit: Unit) => (unit.type === 'role' ? [] : tasksOf(unit).filter(({ id }) => byId.has(id))));
  return (playbook) => {
    const within = (units: readonly Unit[]): HeldTask[] =>
      unique(units.flatMap(held))
        .filter((task) => reach.keeps(task, playbook))
        .flatMap(({ id }) => byId.get(id) ?? []);
    const ways = reach.from(playbook);
    const reached = within([...ways.keys()]);
    let known: HeldTask[] | undefined;
    const certain = (): HeldTask[] =>
      (known ??= within([...ways].flatMap(([unit, { possible }]) => (possible ? [] : unit))).filter(
        ({ row }) => !row.possible,
      ));
    return { file: workspace.label(playbook.path), tasks: reached, certain };
  };
}
