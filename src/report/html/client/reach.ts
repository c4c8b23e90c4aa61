// What the scan found each playbook to reach. Nothing here follows a call: it only looks up what the data says.
import { memoized, remember } from '../../../base/maps.js';
import type { Unit } from '../data.js';
import { itemsIn } from '../runs.js';
import { data, lazy, stored, type Task } from './model.js';

export interface Step {
  readonly unit: Unit;
  readonly before: Step | undefined;
  /** Of the call, in the unit before. */
  readonly line: number;
  readonly isPossible: boolean;
}

export interface Playbook {
  readonly unit: Unit;
  readonly tasks: readonly Task[];
  /** The best way to each file and role. */
  readonly steps: readonly Step[];
}

export const units = data.routes?.units.map(([type, file]): Unit => ({ type, file: data.texts[file] ?? '' })) ?? [];

const steps: Step[] = [];
for (const [unit, before, line, isPossible] of data.routes?.steps ?? [])
  steps.push({ unit: units[unit] as Unit, before: steps[before], line, isPossible: isPossible === 1 });

export const playbooks = new Map(
  data.routes?.playbooks.map((each): [string, Playbook] => {
    const unit = units[each.unit] as Unit;
    const [tasks, ways] = [lazy(() => itemsIn(each.tasks, stored)), lazy(() => itemsIn(each.steps, steps))];
    return [
      unit.file,
      {
        unit,
        get tasks() {
          return tasks();
        },
        get steps() {
          return ways();
        },
      },
    ];
  }),
);

/** Each folder that has playbooks, with those in it and below it. */
export const folders = new Map<string, Playbook[]>();
for (const [file, playbook] of playbooks)
  for (let end = file.indexOf('/', 1); end > 0; end = file.indexOf('/', end + 1))
    remember(folders, file.slice(0, end), () => []).push(playbook);

/** Each task once, however many of the playbooks reach it. */
export const tasksOfAll = memoized((some: readonly Playbook[]): readonly Task[] => {
  const found = new Set<Task>();
  for (const { tasks } of some) for (const task of tasks) found.add(task);
  return [...found];
});

const byFile = memoized(
  ({ steps: all }: Playbook) =>
    new Map(all.filter(({ unit }) => unit.type !== 'role').map((step) => [step.unit.file, step])),
);

/** The last step of the way from a playbook to a task that it reaches. */
export const stepTo = (playbook: Playbook, { file }: Task): Step | undefined => byFile(playbook).get(file);

export function isOnlyPossible(playbook: Playbook, task: Task): boolean {
  return task.kind.possible === true || stepTo(playbook, task)?.isPossible === true;
}

export function wayTo(last: Step | undefined): Step[] {
  const way: Step[] = [];
  for (let step = last; step; step = step.before) way.push(step);
  return way.reverse();
}
