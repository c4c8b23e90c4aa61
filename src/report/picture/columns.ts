import { groupBy, unique } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import type { Entry, HeldTask } from '../../coverage/task-paths.js';
import { count } from '../terminal.js';
import { chooseEntries, chooseHolders, shareRows, shownOf, STATUS_ORDER, weightOf, type Part } from './choose.js';
import type { Box } from './types.js';

/** A box with the tasks that it counts. */
export interface Group {
  readonly box: Box;
  readonly tasks: readonly HeldTask[];
  /** Those that a playbook reaches only by a guess. */
  readonly possible?: ReadonlySet<HeldTask>;
}

function groupOf(box: Omit<Box, 'counts' | 'total' | 'tasks'>, tasks: readonly HeldTask[]): Group {
  const byStatus = groupBy(tasks, ({ row }) => row.status);
  const counts = STATUS_ORDER.map((status) => [status, byStatus.get(status)?.length ?? 0] as const);
  return { box: { ...box, counts: counts.filter(([, amount]) => amount > 0), total: tasks.length, tasks }, tasks };
}

export function playbookGroups(entries: readonly Entry[], tasks: readonly HeldTask[], rows: number): Group[] {
  const reachedBy = (some: readonly Entry[]): Set<HeldTask> => new Set(some.flatMap((entry) => entry.tasks));
  const group = (kind: Box['kind'], name: string, some: readonly Entry[]): Group => {
    const reached = reachedBy(some);
    const possible = new Set(reached);
    for (const entry of some)
      if (entry.tasks.some((task) => possible.has(task))) for (const task of entry.certain()) possible.delete(task);
    return { ...groupOf({ kind, key: `playbook:${name}`, name }, [...reached]), possible };
  };
  const all = reachedBy(entries);
  const unreached = tasks.filter((task) => !all.has(task));
  const chosen = chooseEntries(entries, rows - Number(unreached.length > 0));
  const rest = entries.filter((entry) => !chosen.includes(entry));
  const groups = chosen.map((entry) => group('playbook', entry.file, [entry]));
  if (rest.length > 0) groups.push(group('more-playbooks', count(rest.length, 'more playbook'), rest));
  if (unreached.length === 0) return groups;
  const none = groupOf({ kind: 'unreached', key: '', name: 'Reached by no known playbook' }, unreached);
  // The widest bands end at the top, so they cross least if they start there.
  return unreached.length > all.size ? [none, ...groups] : [...groups, none];
}

export function holderGroups(tasks: readonly HeldTask[], playbooks: readonly Group[], rows: number): Group[] {
  const drawn = playbooks.filter(({ box }) => box.kind === 'playbook').map((group) => group.tasks);
  const { named, folders, rest } = chooseHolders(tasks, drawn, rows);
  const fold = (parts: readonly Part[], wording: (amount: number, noun: string) => string, folder = ''): Group => {
    const roles = parts.filter(({ holder }) => holder.type === 'role').length;
    const amounts = Object.entries({ role: roles, file: parts.length - roles }).filter(([, amount]) => amount > 0);
    const name = amounts.map(([noun, amount]) => wording(amount, noun)).join(', ') + (folder && ` in ${folder}`);
    const held = parts.flatMap((part) => part.tasks);
    return groupOf({ kind: folder ? 'folder' : 'more-holders', key: folder, name }, held);
  };
  const more = (amount: number, noun: string): string => count(amount, `more ${noun}`);
  return [
    ...named.map(({ key, holder, tasks: held }) => {
      const reaching = playbooks.filter((group) => group.tasks.some((task) => task.row.file === holder.file));
      const isOwn = reaching.length === 1 && reaching[0]?.box.key === key;
      return groupOf({ kind: isOwn ? 'own' : holder.type, key, name: holder.name }, held);
    }),
    ...folders.map(([folder, parts]) =>
      fold(parts, named.some(({ holder }) => holder.file.startsWith(`${folder}/`)) ? more : count, folder),
    ),
    ...(rest.length > 0 ? [fold(rest, more)] : []),
  ];
}

/** A module has a box for each status of its tasks, and each status has its own fold. */
export function moduleGroups(tasks: readonly HeldTask[], rows: number): Group[] {
  const byStatus = groupBy(tasks, ({ row }) => row.status);
  const lists = STATUS_ORDER.map((status) =>
    [...groupBy(byStatus.get(status) ?? [], ({ row }) => row.module ?? row.action ?? '')].sort(
      ([aName, a], [bName, b]) => b.length - a.length || compareText(aName, bName),
    ),
  );
  const weights = lists.map((list) => list.map(([, used]) => weightOf(used)));
  const shares = shareRows(weights, rows);
  const isResolved = ([, used]: [string, HeldTask[]]): boolean => used[0]?.row.module !== null;
  return STATUS_ORDER.flatMap((status, index) => {
    const list = lists[index] ?? [];
    const shown = shownOf(list.length, shares[index] ?? 0);
    const groups = list.slice(0, shown).map((each) => {
      const [key, used] = each;
      const [first, ...others] = unique(used.map(({ row }) => row.reason));
      const reason = others.length === 0 && first && first !== 'no-query' ? first : undefined;
      return groupOf(
        { kind: isResolved(each) ? 'module' : 'unresolved', key, name: key || '(no module)', status, reason },
        used,
      );
    });
    const rest = list.slice(shown);
    if (rest.length === 0) return groups;
    const name = count(rest.length, `more ${status} module`);
    const folded = rest.flatMap(([, used]) => used);
    return [...groups, groupOf({ kind: 'more-modules', key: '', name, status }, folded)];
  });
}
