import type { TaskPaths } from '../../coverage/task-paths.js';
import { holderGroups, moduleGroups, playbookGroups, type Group } from './columns.js';
import { ribbonsBetween } from './links.js';

type Columns<T> = Record<'playbooks' | 'holders' | 'modules', T>;

/** What fits on a slide at a size that can be read. */
export const MOST_ROWS: Readonly<Columns<number>> = { playbooks: 7, holders: 7, modules: 14 };
const FEWEST_ROWS: Readonly<Columns<number>> = { playbooks: 4, holders: 5, modules: 11 };

/** More than these can't be followed by eye. */
const MOST_RIBBONS = { toHolders: 16, toModules: 26 };

/** Gives each column as many boxes as leave the lines between them legible. */
export function folded({ coverage, entries, tasks }: TaskPaths): Columns<Group[]> {
  const rows = { ...MOST_ROWS };
  for (;;) {
    const playbooks = coverage.playbooks.length > 0 ? playbookGroups(entries, tasks, rows.playbooks) : [];
    const holders = holderGroups(tasks, playbooks, rows.holders);
    const modules = moduleGroups(tasks, rows.modules);
    const isLeftCrowded = ribbonsBetween(playbooks, holders) > MOST_RIBBONS.toHolders;
    const isRightCrowded = ribbonsBetween(holders, modules) > MOST_RIBBONS.toModules;
    // The roles are on both sides, so they give way last.
    const crowded = { playbooks: isLeftCrowded, modules: isRightCrowded, holders: isLeftCrowded || isRightCrowded };
    const column = (['playbooks', 'modules', 'holders'] as const).find(
      (name) => crowded[name] && rows[name] > FEWEST_ROWS[name],
    );
    if (!column) return { playbooks, holders, modules };
    rows[column]--;
  }
}
