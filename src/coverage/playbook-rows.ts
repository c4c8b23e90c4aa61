import { memoized, unique } from '../base/maps.js';
import { compareText } from '../base/order.js';
import type { Definition } from '../calls/call.js';
import type { Calls } from '../calls/calls.js';
import { reachOf } from '../calls/reachable.js';
import type { TagSelection } from '../calls/tags/select.js';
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
  const contributionOf = memoized((file: Playbook | TaskFile) => contributionOfTasks(tasksOf(file), rows));
  const reach = reachOf(calls);
  return [...calls.playbooks]
    .map((playbook) => {
      const units = [...reach(playbook)];
      const reached = units.filter((unit) => unit.type !== 'role').map(contributionOf);
      return rowOf(workspace, playbook, units, reached);
    })
    .sort((a, b) => compareText(a.file, b.file));
}

/** With tags, two playbooks may run different tasks of one file. */
export function selectedPlaybookRows(
  workspace: Workspace,
  { byPlaybook }: TagSelection,
  rows: ReadonlyMap<Task, TaskRow>,
): PlaybookRow[] {
  return [...byPlaybook]
    .map(([playbook, contentOf]) => {
      const content = contentOf();
      const tasks = content.filter((each) => each.type === 'task');
      return rowOf(workspace, playbook, content, [contributionOfTasks(tasks, rows)]);
    })
    .sort((a, b) => compareText(a.file, b.file));
}

function contributionOfTasks(tasks: readonly Task[], rows: ReadonlyMap<Task, TaskRow>): Contribution {
  const own = tasks.map((task) => rows.get(task)).filter((row) => row !== undefined);
  return {
    summary: summarise(own),
    modules: unique(own.map(({ module }) => module).filter((module) => module !== null)),
  };
}

function rowOf(
  workspace: Workspace,
  playbook: Playbook,
  content: readonly Definition[],
  parts: readonly Contribution[],
): PlaybookRow {
  const labels = (type: string): string[] =>
    unique(
      content.filter((each) => each.type === type && each !== playbook).map(({ path }) => workspace.label(path)),
    ).sort(compareText);
  const modules = new Set<string>();
  for (const part of parts) for (const module of part.modules) modules.add(module);
  return {
    file: workspace.label(playbook.path),
    summary: totalOf(parts.map(({ summary }) => summary)),
    playbooks: labels('playbook'),
    roles: labels('role'),
    modules: [...modules].sort(compareText),
  };
}
