import type { Playbook, Task, TaskFile } from '../content/model.js';
import type { Linked } from '../graph/linked.js';
import { reachOf, tasksOf } from '../graph/reach.js';
import { remember, unique } from '../source/maps.js';
import { compareText } from '../source/order.js';
import type { Workspace } from '../source/workspace.js';
import { summarise, totalOf } from './summary.js';
import type { PlaybookRow, Summary, TaskRow } from './types.js';

/** What one file adds to each playbook that reaches it. */
interface Share {
  readonly summary: Summary;
  readonly modules: readonly string[];
}

export function playbookRows(workspace: Workspace, linked: Linked, rows: ReadonlyMap<Task, TaskRow>): PlaybookRow[] {
  const shares = new Map<Playbook | TaskFile, Share>();
  const shareOf = (file: Playbook | TaskFile): Share =>
    remember(shares, file, () => {
      const own = tasksOf(file)
        .map((task) => rows.get(task))
        .filter((row) => row !== undefined);
      return {
        summary: summarise(own),
        modules: unique(own.map(({ module }) => module).filter((module) => module !== null)),
      };
    });
  const reach = reachOf(linked);
  return [...linked.playbooks]
    .map((playbook) => {
      const units = [...reach(playbook)];
      const reached = units.filter((unit) => unit.type !== 'role').map(shareOf);
      const labels = (type: string): string[] =>
        unique(
          units.filter((unit) => unit.type === type && unit !== playbook).map(({ path }) => workspace.label(path)),
        ).sort(compareText);
      const modules = new Set<string>();
      for (const share of reached) for (const module of share.modules) modules.add(module);
      return {
        file: workspace.label(playbook.path),
        summary: totalOf(reached.map(({ summary }) => summary)),
        playbooks: labels('playbook'),
        roles: labels('role'),
        modules: [...modules].sort(compareText),
      };
    })
    .sort((a, b) => compareText(a.file, b.file));
}
