import { remember } from '../../base/maps.js';
import type { HeldTask } from '../../coverage/task-paths.js';
import type { Group } from './columns.js';
import type { Box, Link } from './types.js';

/** Only in the first column can a task be in several boxes. */
export function linksOf([first = [], ...others]: readonly (readonly Group[])[]): Link[] {
  const boxesOf = others.map(
    (groups) => new Map(groups.flatMap(({ box, tasks }) => tasks.map((task) => [task, box] as const))),
  );
  const ids = new Map([first, ...others].flat().map(({ box }, index) => [box, index]));
  const links = new Map<string, Omit<Link, 'amount'> & { through: Set<Box>; tasks: Set<HeldTask> }>();
  for (const group of first) {
    for (const task of group.tasks) {
      const path = [group.box, ...boxesOf.map((boxOf) => boxOf.get(task) as Box)];
      path.slice(1).forEach((to, index) => {
        const [from, { status }] = [path[index] as Box, task.row];
        const possible = task.row.possible ?? (index === 0 && group.possible?.has(task) === true);
        const link = remember(links, `${ids.get(from)} ${ids.get(to)} ${status} ${possible}`, () => ({
          from,
          to,
          status,
          possible,
          through: new Set<Box>(),
          tasks: new Set<HeldTask>(),
        }));
        link.tasks.add(task);
        for (const box of path) link.through.add(box);
      });
    }
  }
  return [...links.values()].map(({ tasks, ...link }) => ({ ...link, amount: tasks.size }));
}

/** How many pairs of boxes are linked. The links of one pair run side by side, and read as one ribbon. */
export function ribbonsBetween(left: readonly Group[], right: readonly Group[]): number {
  const boxOf = new Map(right.flatMap(({ box, tasks }) => tasks.map((task) => [task, box] as const)));
  return left.reduce((sum, { tasks }) => sum + new Set(tasks.map((task) => boxOf.get(task))).size, 0);
}
