import { remember, unique } from '../base/maps.js';
import { compareText } from '../base/order.js';
import type { Calls } from '../calls/calls.js';
import { reachOf } from '../calls/reachable.js';
import { tasksOf, type Playbook, type TaskFile } from '../content/playbook.js';
import type { Task } from '../content/task.js';
import type { Workspace } from '../source/workspace.js';
import { summarise, totalOf } from './summary.js';
import type { PlaybookRow, Summary, TaskRow } from './types.js';

/** What one file adds to each playbook that reaches it. */
interface Contribution {
  readonly summary: Summary;
  readonly modules: readonly string[];
}

export function playbookRows(workspace: Workspace, calls: Calls, rows: ReadonlyMap<Task, TaskRow>): PlaybookRow[] {
  const parts = new Map<Playbook | TaskFile, Contribution>();
  const contributionOf = (file: Playbook | TaskFile): Contribution =>
    remember(parts, file, () => {
      const own = tasksOf(file)
        .map((task) => rows.get(task))
        .filter((row) => row !== undefined);
      return {
        summary: summarise(own),
        modules: unique(own.map(({ module }) => module).filter((module) => module !== null)),
      };
    });
  const reach = reachOf(calls);
  return [...calls.playbooks]
    .map((playbook) => {
      const units = [...reach(playbook)];
      const reached = units.filter((unit) => unit.type !== 'role').map(contributionOf);
      const labels = (type: string): string[] =>
        unique(
          units.filter((unit) => unit.type === type && unit !== playbook).map(({ path }) => workspace.label(path)),
        ).sort(compareText);
      const modules = new Set<string>();
      for (const part of reached) for (const module of part.modules) modules.add(module);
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
