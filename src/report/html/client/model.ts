import type { Status } from '../../../coverage/types.js';
import type { ReportData } from '../data.js';

export const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as ReportData;

export const tasks = data.tasks.map(([file, line, name, kind], index) => ({
  ...(data.kinds[kind] as ReportData['kinds'][number]),
  file: data.files[file] ?? '',
  line,
  name,
  index,
}));
export type Task = (typeof tasks)[number];

export interface Unit {
  readonly key: string;
  readonly type: string;
  readonly name: string;
  readonly calls: Unit[];
  readonly callers: Unit[];
  readonly possible: Set<Unit>;
  /** The worst among all that it reaches. */
  status: Status;
}

export const WORST_FIRST: Status[] = ['unknown', 'uncovered', 'blocked', 'covered', 'exempt'];
const make = (type: string, name: string, status: Status = 'exempt'): Unit => ({
  key: `${type}:${name}`,
  type,
  name,
  calls: [],
  callers: [],
  possible: new Set(),
  status,
});
const files = data.outline.map(({ type, file }) => make(type, file));
export const units = new Map(
  [...files, ...data.modules.map(({ fqcn, status }) => make('module', fqcn, status))].map((unit) => [unit.key, unit]),
);
export const fileOf = ({ file }: Task): Unit | undefined =>
  units.get(`taskfile:${file}`) ?? units.get(`playbook:${file}`);

function connect(from: Unit | undefined, to: Unit | undefined, isPossible = false): void {
  if (!from || !to || from.calls.includes(to)) return;
  from.calls.push(to);
  to.callers.push(from);
  if (isPossible) from.possible.add(to);
}
data.outline.forEach(({ calls, possible }, index) =>
  calls.forEach((target) => connect(files[index], files[target], possible.includes(target))),
);
for (const task of tasks) connect(fileOf(task), units.get(`module:${task.module}`));

/** The units and all that call them, the nearest first. */
export function above(starts: Iterable<Unit | undefined>): Set<Unit> {
  const found = new Set([...starts].filter((unit) => unit !== undefined));
  for (const unit of found) for (const caller of unit.callers) found.add(caller);
  return found;
}
for (const status of WORST_FIRST.toReversed())
  for (const unit of above(tasks.filter((task) => task.status === status).map(fileOf))) unit.status = status;

export function below(start: Unit | undefined): Set<Unit | undefined> {
  const found = new Set([start]);
  for (const unit of found) for (const next of unit?.calls ?? []) found.add(next);
  return found;
}
