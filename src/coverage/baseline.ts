import { PlaygraphError } from '../base/errors.js';
import { groupBy } from '../base/maps.js';
import { readStored } from '../base/read-stored-json.js';
import { isGap, STATUSES } from './summary.js';
import type { CollectionRow, Coverage, ModuleRow, TaskRow } from './types.js';

/** What differs from an earlier scan. */
export interface Changes {
  /** The tasks that are newly not covered, and the modules that lost their query. */
  readonly lost: { readonly tasks: readonly TaskRow[]; readonly modules: readonly ModuleRow[] };
  readonly gained: { readonly tasks: readonly TaskRow[]; readonly modules: readonly ModuleRow[] };
  /** The collections whose queries changed while their version did not. */
  readonly stale: readonly CollectionRow[];
}

export const NEEDS_NEW_VERSION =
  'A controller keeps the text that it first saw for a version, so give the collection a new one.';

export function readBaseline(path: string): Coverage {
  const remedy = 'Make one with playgraph scan -o FILE.json.';
  const baseline = readStored<Coverage>(path, 'coverage', remedy);
  const hasRows = (rows: unknown, key: string): boolean =>
    Array.isArray(rows) &&
    rows.every(
      (row: Record<string, unknown> | null) =>
        typeof row?.[key] === 'string' && STATUSES.some((status) => status === row.status),
    );
  if (hasRows(baseline.tasks, 'file') && hasRows(baseline.modules, 'fqcn')) return baseline;
  throw new PlaygraphError(
    `The baseline ${path} is malformed: its tasks or modules are missing or lack a status. ${remedy}`,
  );
}

export function haveSameTags(a: Coverage, b: Coverage): boolean {
  const keyOf = ({ tags }: Coverage): string =>
    JSON.stringify([tags?.run, tags?.skip].map((list: unknown) => (Array.isArray(list) ? list.toSorted() : null)));
  return keyOf(a) === keyOf(b);
}

/** A task has no lasting id, so it is paired with an earlier one of its module by as much else as they share. */
const LIKENESS: readonly (readonly (keyof TaskRow)[])[] = [
  ['module', 'file', 'name', 'status'],
  ['module', 'file', 'name'],
  ['action', 'file', 'name'],
  ['module', 'name', 'status'],
  ['module', 'file', 'status'],
  ['module', 'name'],
  ['module', 'file'],
  ['module', 'status'],
];

export function compare(before: Coverage, after: Coverage): Changes {
  const earlier = new Map<TaskRow, TaskRow>();
  const left = new Set(before.tasks);
  for (const fields of LIKENESS) {
    const keyOf = (task: TaskRow): string =>
      JSON.stringify(fields.map((field) => (field === 'module' ? (task.module ?? task.action) : task[field])));
    const candidates = groupBy([...left].reverse(), keyOf);
    for (const task of after.tasks) {
      const match = earlier.has(task) ? undefined : candidates.get(keyOf(task))?.pop();
      if (match && left.delete(match)) earlier.set(task, match);
    }
  }
  const was = (task: TaskRow): TaskRow['status'] => earlier.get(task)?.status ?? 'exempt';
  const modules = new Map(before.modules.map(({ fqcn, status }) => [fqcn, status]));
  const isStale = ({ name, version, queryDigest }: CollectionRow): boolean => {
    const old = (Array.isArray(before.collections) ? before.collections : []).find(
      (each: CollectionRow | null) => each?.name === name,
    ) as CollectionRow | undefined;
    return (
      old?.queryDigest !== undefined &&
      queryDigest !== undefined &&
      old.version === version &&
      old.queryDigest !== queryDigest
    );
  };
  return {
    stale: after.collections.filter(isStale),
    lost: {
      tasks: after.tasks.filter((task) => isGap(task.status) && !isGap(was(task))),
      modules: after.modules.filter(({ fqcn, status }) => status !== 'covered' && modules.get(fqcn) === 'covered'),
    },
    gained: {
      tasks: after.tasks.filter((task) => task.status === 'covered' && was(task) !== 'covered'),
      modules: after.modules.filter(({ fqcn, status }) => status === 'covered' && modules.get(fqcn) !== 'covered'),
    },
  };
}
