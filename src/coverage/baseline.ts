import { PlaygraphError } from '../base/errors.js';
import { groupBy } from '../base/maps.js';
import { areRows, readStored } from '../base/read-stored-json.js';
import { splitFqcn } from '../catalog/plugins.js';
import { isNewSince } from './revisions.js';
import { isGap, STATUSES } from './summary.js';
import type { CollectionRow, Coverage, ModuleRow, TaskRow, Verdict } from './types.js';

/** What differs from an earlier scan. */
export interface Changes {
  /** The tasks that are newly not covered, and the modules that lost their query. */
  readonly lost: { readonly tasks: readonly TaskRow[]; readonly modules: readonly ModuleRow[] };
  readonly gained: { readonly tasks: readonly TaskRow[]; readonly modules: readonly ModuleRow[] };
  /** The tasks that an earlier release called covered, and that are no longer so only because they are judged more truly. */
  readonly rejudged: readonly TaskRow[];
  /** The collections whose queries changed while their version did not. */
  readonly stale: readonly CollectionRow[];
  /** The modules whose query now gives their nodes other names. */
  readonly renamed: readonly { readonly module: string; readonly old: string; readonly new: string }[];
}

export const NEEDS_NEW_VERSION =
  'A controller keeps using the queries that it first saw for a version, so give the collection a new version.';

/** What is compared of an earlier scan. */
export type Baseline = Pick<
  Coverage,
  'source' | 'statusRevision' | 'tags' | 'tasks' | 'modules' | 'playbooks' | 'collections'
>;

export function readBaseline(path: string): Baseline {
  const remedy = 'Make one with playgraph scan -o FILE.json.';
  const { source, statusRevision, tags, tasks, modules, playbooks, collections } = readStored<Coverage>(
    path,
    'coverage',
    remedy,
  );
  const haveStatuses = (rows: readonly Verdict[]): boolean => rows.every(({ status }) => STATUSES.includes(status));
  if (!areRows(tasks, 'file') || !areRows(modules, 'fqcn') || !haveStatuses([...tasks, ...modules]))
    throw new PlaygraphError(
      `The baseline ${path} is malformed: its tasks or modules are missing or lack a status. ${remedy}`,
    );
  return {
    source,
    statusRevision: Number.isInteger(statusRevision) ? statusRevision : undefined,
    tags: tags && Array.isArray(tags.run) && Array.isArray(tags.skip) ? tags : undefined,
    tasks,
    modules,
    playbooks: areRows(playbooks, 'file') ? playbooks : [],
    collections: areRows(collections, 'name') ? collections : [],
  };
}

export function haveSameTags(a: Baseline, b: Baseline): boolean {
  const keyOf = ({ tags }: Baseline): string => JSON.stringify([tags?.run.toSorted(), tags?.skip.toSorted()]);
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

export function compare(before: Baseline, after: Coverage): Changes {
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
  const isNew = (verdict: Verdict): boolean =>
    isNewSince(before.statusRevision ?? 1, verdict, isSameQuery(verdict, before, after));
  const isRejudged = (task: TaskRow): boolean =>
    isNew(task) && earlier.get(task)?.file === task.file && earlier.get(task)?.name === task.name;
  const newGaps = after.tasks.filter((task) => isGap(task.status) && !isGap(was(task)));
  const rejudged = newGaps.filter(isRejudged);
  const isExplained = (module: ModuleRow): boolean =>
    isNew(module) || rejudged.some((task) => task.module === module.fqcn && task.reason === module.reason);
  const modules = new Map(before.modules.map(({ fqcn, status }) => [fqcn, status]));
  const isStale = ({ name, version, queryDigest }: CollectionRow): boolean => {
    const old = before.collections.find((each) => each.name === name);
    return (
      old?.queryDigest !== undefined &&
      queryDigest !== undefined &&
      old.version === version &&
      old.queryDigest !== queryDigest
    );
  };
  const namings = new Map(before.modules.map(({ fqcn, naming }) => [fqcn, naming]));
  return {
    // With the same query, another name would only mean that the module's docs have changed.
    renamed: after.modules.flatMap(({ fqcn, naming }) => {
      const old = namings.get(fqcn);
      const isRenamed = naming && old && old.queryDigest !== naming.queryDigest && old.name !== naming.name;
      return isRenamed ? { module: fqcn, old: String(old.name), new: naming.name } : [];
    }),
    stale: after.collections.filter(isStale),
    rejudged,
    lost: {
      tasks: newGaps.filter((task) => !isRejudged(task)),
      modules: after.modules.filter(
        (module) => module.status !== 'covered' && modules.get(module.fqcn) === 'covered' && !isExplained(module),
      ),
    },
    gained: {
      tasks: after.tasks.filter((task) => task.status === 'covered' && was(task) !== 'covered'),
      modules: after.modules.filter(({ fqcn, status }) => status === 'covered' && modules.get(fqcn) !== 'covered'),
    },
  };
}

/** Only the query file of a module's own collection has a digest, so only for a query there can this be told. */
function isSameQuery({ query }: Verdict, before: Baseline, after: Baseline): boolean {
  if (query?.origin !== 'embedded') return false;
  const [collection] = splitFqcn(query.key);
  const folder = query.file.replace(/\/?extensions\/audit\/[^/]+$/, '');
  const isOwn = folder === '' || folder === `@${collection}` || folder.endsWith(`/${collection.replace('.', '/')}`);
  const [old, now] = [before, after].map(({ collections }) => collections.find(({ name }) => name === collection));
  return isOwn && old?.queryDigest !== undefined && old.queryDigest === now?.queryDigest;
}
