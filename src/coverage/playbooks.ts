import type { Playbook, TaskFile } from '../content/model.js';
import type { Linked } from '../graph/linked.js';
import { reachOf, tasksOf } from '../graph/reach.js';
import { remember } from '../source/maps.js';
import { compareText } from '../source/order.js';
import type { Workspace } from '../source/workspace.js';
import { summarise } from './summary.js';
import type { PlaybookRow, TaskRow } from './types.js';

export function playbookRows(workspace: Workspace, linked: Linked, tasks: readonly TaskRow[]): PlaybookRow[] {
  const byId = new Map(tasks.map((row) => [row.id, row]));
  const rows = new Map<Playbook | TaskFile, TaskRow[]>();
  const reach = reachOf(linked);
  const sorted = (names: Iterable<string>): string[] => [...new Set(names)].sort(compareText);
  return [...linked.playbooks]
    .map((playbook) => {
      const units = [...reach(playbook)];
      const reached = units.flatMap((unit) =>
        unit.type === 'role' ? [] : remember(rows, unit, () => tasksOf(unit).flatMap(({ id }) => byId.get(id) ?? [])),
      );
      const labels = (type: string): string[] =>
        sorted(
          units.filter((unit) => unit.type === type && unit !== playbook).map(({ path }) => workspace.label(path)),
        );
      const modules = sorted(reached.map(({ module }) => module).filter((module) => module !== null));
      return {
        file: workspace.label(playbook.path),
        summary: summarise(reached),
        playbooks: labels('playbook'),
        roles: labels('role'),
        modules,
      };
    })
    .sort((a, b) => compareText(a.file, b.file));
}
