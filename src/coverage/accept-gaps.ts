// Marks the tasks that the config accepts as known gaps, and warns of entries that accept nothing.
import { dirname, resolve } from 'node:path';
import { problem } from '../base/diagnostics.js';
import { groupBy, unique } from '../base/maps.js';
import { isWithin } from '../base/paths.js';
import { redact } from '../base/redact.js';
import type { Calls } from '../calls/calls.js';
import { tasksOf } from '../content/playbook.js';
import { nameOf, type Task } from '../content/task.js';
import type { Project } from '../project/open.js';
import type { Acceptance } from '../project/options/value-types.js';
import { isGap } from './summary.js';
import type { TaskRow } from './types.js';

/** Gives each accepted gap among the `rows` its reason. `isByTags`: whether tags have left some tasks out. */
export function acceptGaps(project: Project, calls: Calls, rows: Map<Task, TaskRow>, isByTags: boolean): void {
  const { workspace, config } = project;
  if (!config.accept?.length) return;
  const seesAll = project.isWhole && !isByTags;
  const contentOf = groupBy([...calls.playbooks, ...calls.taskFiles], ({ path }) => workspace.label(path));
  const acceptedAt = new Map<Task, number>();
  for (const entry of config.accept) {
    const warn = (message: string): void =>
      workspace.diagnostics.add(config.path, problem('warning', 'accept-unused', entry.configLine, message));
    const path = pathOf(project, entry.file);
    const content = contentOf.get(path === undefined ? entry.file : workspace.label(path));
    if (!content) {
      // A file of an installed role or collection is named as reports name it, and is known only once it is reached.
      const mayExist = path !== undefined || entry.file.startsWith('@');
      if (!mayExist) warn(`This accept: entry matches no task, since the project has no file ${entry.file}.`);
      else if (seesAll && !(path && workspace.isExcluded(path)))
        warn(`This accept: entry matches no task, since the scan found none in ${entry.file}.`);
      continue;
    }
    // All the file's tasks are matched, so that an entry means the same task whatever the tags select.
    const written = unique(content.flatMap((file) => tasksOf(file)));
    const matching = written.filter((task) => hasName(task, entry) && task.line === (entry.line ?? task.line));
    const [task] = matching;
    if (!task || matching.length > 1) {
      warn(task ? whySeveral(entry, matching) : whyNone(entry, written));
      continue;
    }
    const row = rows.get(task);
    if (acceptedAt.has(task)) warn(`The entry on line ${acceptedAt.get(task)} names the same task. Remove this one.`);
    else if (row && isGap(row.status)) rows.set(task, { ...row, accepted: redact(entry.reason) });
    // In a part of the project, the caller that makes the task a gap may have been left out.
    else if (row && seesAll)
      warn(
        `The task at ${row.file}:${row.line} is ${row.status}, so there is no gap to accept. Remove this accept: entry.`,
      );
    if (!acceptedAt.has(task)) acceptedAt.set(task, entry.configLine);
  }
}

/** A config that is kept outside the project, or that many projects share, names files from the project's root. */
function pathOf({ workspace, config }: Project, file: string): string | undefined {
  const path = [dirname(config.path), workspace.source.home]
    .map((folder) => resolve(folder, file))
    .find((each) => isWithin(workspace.source.home, each) && workspace.files.isFile(each));
  return path && workspace.identity(path);
}

/** Names are compared as reports show them, on one line. */
function hasName(task: Task, { task: name }: Acceptance): boolean {
  const shown = (text: string | null): string | undefined => text?.replace(/\s+/g, ' ').trim();
  return name === undefined || shown(nameOf(task)) === shown(redact(name));
}

const linesOf = (tasks: readonly Task[]): string => unique(tasks.map(({ line }) => line)).join(', ');

function whySeveral({ file, line }: Acceptance, matching: readonly Task[]): string {
  const step =
    line === undefined
      ? `Add line: to the entry, with one of ${linesOf(matching)}.`
      : 'Give each its own name or line.';
  return `This accept: entry matches ${matching.length} tasks in ${file}, so it accepts none. ${step}`;
}

function whyNone(entry: Acceptance, written: readonly Task[]): string {
  const lead = `This accept: entry matches no task in ${entry.file}.`;
  if (entry.task === undefined) return `${lead} None starts on line ${entry.line}.`;
  const named = written.filter((task) => hasName(task, entry));
  return named.length > 0
    ? `${lead} That name is on line ${linesOf(named)}, not on ${entry.line}.`
    : `${lead} None is named "${entry.task}".`;
}
