import { groupBy } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { isGap } from '../../coverage/summary.js';
import type { Entry, HeldTask, Holder } from '../../coverage/task-paths.js';
import type { Status } from '../../coverage/types.js';

/** What is to be mended comes first. */
export const STATUS_ORDER: readonly Status[] = ['uncovered', 'blocked', 'unknown', 'covered', 'exempt'];

/** A covered task counts for little, so that it gets a box only where there is room beside the gaps. */
export function weightOf(tasks: readonly HeldTask[]): number {
  return tasks.reduce((sum, { row }) => sum + (isGap(row.status) ? 10 : 1), 0);
}

/** How many of some items get a box of their own. A fold takes a row too, so it never holds just one. */
export const shownOf = (items: number, rows: number): number => (items <= rows ? items : rows - 1);

/** The largest playbooks are often near copies of each other, so tasks that are drawn already count for a sixth. */
export function chooseEntries(entries: readonly Entry[], rows: number): Entry[] {
  const seen = new Set<HeldTask>();
  const left = new Map(entries.map((entry) => [entry, weightOf(entry.tasks)]));
  const chosen: Entry[] = [];
  while (chosen.length < shownOf(entries.length, rows)) {
    const { entry } = [...left]
      .map(([entry, all]) => ({ entry, worth: all + 5 * weightOf(entry.tasks.filter((task) => !seen.has(task))) }))
      .reduce((best, next) => (next.worth > best.worth ? next : best));
    chosen.push(entry);
    left.delete(entry);
    for (const task of entry.tasks) seen.add(task);
  }
  return chosen;
}

/** A holder with some of its tasks. */
export interface Part {
  readonly key: string;
  readonly holder: Holder;
  readonly tasks: readonly HeldTask[];
  readonly weight: number;
}

/** Heaviest first. */
function partsOf(tasks: readonly HeldTask[]): Part[] {
  return [...groupBy(tasks, ({ holder }) => `${holder.type}:${holder.file}`)]
    .map(([key, held]) => ({ key, holder: held[0]?.holder as Holder, tasks: held, weight: weightOf(held) }))
    .sort((a, b) => b.weight - a.weight || compareText(a.key, b.key));
}

const MOST_FOLDERS = 3;
const sumOf = (parts: readonly Part[]): number => parts.reduce((sum, { weight }) => sum + weight, 0);

/** Deeper folders hold too little to fold by: a group of roles is one below `roles`, and a file's is two from the top. */
function folderOf({ holder: { type, file } }: Part): string {
  const folders = file.split('/').slice(0, -1);
  if (type !== 'role') return folders.slice(0, 2).join('/');
  return (folders.includes('roles') ? folders.slice(0, folders.lastIndexOf('roles') + 2) : folders).join('/');
}

/** Roles and files are folded apart, which keeps a folder's label short. */
const placeOf = (part: Part): string => `${part.holder.type === 'role'} ${folderOf(part)}`;

/** @param drawn The tasks of each playbook that has a box. */
export function chooseHolders(
  tasks: readonly HeldTask[],
  drawn: readonly (readonly HeldTask[])[],
  rows: number,
): { named: Part[]; folders: [string, Part[]][]; rest: Part[] } {
  const parts = partsOf(tasks);
  // A playbook that leads only into a fold tells nothing, so each brings the holder of most of its tasks.
  const first = new Set([parts[0], ...drawn.map((reached) => partsOf(reached)[0])].map((part) => part?.key));
  const ranked = [...parts.filter(({ key }) => first.has(key)), ...parts.filter(({ key }) => !first.has(key))];
  const shown = shownOf(parts.length, rows);
  // Among hundreds of small roles, a few names would leave nearly all in one fold. Their folders say more.
  const all = sumOf(parts);
  const isScattered = sumOf(ranked.slice(shown)) > all / 2;
  const large = [...groupBy(isScattered ? ranked.slice(shown) : [], placeOf)]
    .filter(([, held]) => held.length > 1 && held.every(folderOf) && sumOf(held) >= all / 10)
    .sort(([, a], [, b]) => sumOf(b) - sumOf(a))
    .slice(0, MOST_FOLDERS)
    .map(([place]) => place);
  const folded = ranked.slice(shown - large.length);
  return {
    named: ranked.slice(0, shown - large.length),
    folders: large
      .map((place) => folded.filter((part) => placeOf(part) === place))
      .map((held) => [folderOf(held[0] as Part), held]),
    rest: folded.filter((part) => !large.includes(placeOf(part))),
  };
}

/**
 * Shares out the rows among statuses. Each has one, and a second for its largest module if it needs a fold. The rest go
 * to the heaviest modules.
 *
 * @param weights For each status, those of its modules, heaviest first.
 */
export function shareRows(weights: readonly (readonly number[])[], rows: number): number[] {
  const shares = weights.map(({ length }) => Math.min(length, 2));
  for (let left = rows - shares.reduce((sum, share) => sum + share, 0); left > 0; left--) {
    const next = weights.map((all, index) => {
      const share = shares[index] ?? 0;
      return share < all.length ? (all[share - 1] ?? 0) : -1;
    });
    const most = Math.max(...next);
    if (most < 0) break;
    shares[next.indexOf(most)] = (shares[next.indexOf(most)] ?? 0) + 1;
  }
  return shares;
}
