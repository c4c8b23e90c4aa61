import { memoized, unique } from '../base/maps.js';
import { compareText } from '../base/order.js';
import type { Calls } from '../calls/calls.js';
import { reachOf, unitsUnder } from '../calls/reach.js';
import type { TagSelection } from '../calls/tags/select.js';
import { tasksOf, type Playbook, type TaskFile } from '../content/playbook.js';
import type { Task } from '../content/task.js';
import type { Workspace } from '../source/workspace.js';
import { summarise, totalOf } from './summary.js';
import type { PlaybookRow, Summary, TaskRow } from './types.js';

/** What one file adds to each playbook that reaches it. */
interface Totals {
  readonly summary: Summary;
  readonly modules: readonly string[];
}

/** One row for each playbook, with what it reaches. With tags, two playbooks may run different tasks of one file. */
export function playbookRows(
  workspace: Workspace,
  calls: Calls,
  selection: TagSelection | undefined,
  rows: ReadonlyMap<Task, TaskRow>,
): PlaybookRow[] {
  const totalsOf = (tasks: readonly Task[]): Totals => {
    const own = tasks.map((task) => rows.get(task)).filter((row) => row !== undefined);
    return {
      summary: summarise(own),
      modules: unique(own.map(({ module }) => module)).filter((module) => module !== null),
    };
  };
  const totalsOfFile = memoized((file: Playbook | TaskFile) => totalsOf(tasksOf(file)));
  const reach = reachOf(calls, selection);
  const rowOf = (playbook: Playbook): PlaybookRow => {
    const content = [...(selection ? reach.from(playbook).keys() : unitsUnder(calls, playbook))];
    const parts = selection ? [totalsOf(reach.tasksFrom(playbook, content))] : [];
    const [playbooks, roles, modules] = [new Set<string>(), new Set<string>(), new Set<string>()];
    for (const each of content) {
      if (each.type === 'role') roles.add(workspace.label(each.path));
      if (each.type === 'playbook' && each !== playbook) playbooks.add(workspace.label(each.path));
      if (!selection && (each.type === 'playbook' || each.type === 'taskfile')) parts.push(totalsOfFile(each));
    }
    parts.forEach((part) => part.modules.forEach((module) => modules.add(module)));
    return {
      file: workspace.label(playbook.path),
      summary: totalOf(parts.map(({ summary }) => summary)),
      playbooks: [...playbooks].sort(),
      roles: [...roles].sort(),
      modules: [...modules].sort(),
    };
  };
  return Array.from(selection?.byPlaybook.keys() ?? calls.playbooks, rowOf).sort((a, b) => compareText(a.file, b.file));
}
