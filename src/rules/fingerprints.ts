import crypto from 'node:crypto';
import { groupBy, remember } from '../base/maps.js';
import { redact } from '../base/redact.js';
import { nameOf } from '../content/task.js';
import { toJsonObject } from '../yaml/values.js';
import type { Analysis } from './define-rule.js';
import type { TaskView } from './task-view.js';
import type { Finding } from './types.js';

/** Digests of the task that a finding lies in. By either it is found again when lines have moved. */
export interface Fingerprint {
  /** Left out for a task without a name. */
  readonly name?: string;
  /** Of its module and arguments. */
  readonly content: string;
}

export function fingerprintsOf({ project, tasks }: Analysis): (finding: Finding) => Fingerprint | undefined {
  const byFile = groupBy(tasks, ({ task }) => project.workspace.label(task.path));
  const byId = new Map(tasks.map((view) => [view.task.id, view]));
  const byLine = new Map<string, TaskView[]>();
  const made = new Map<TaskView, Fingerprint>();
  return ({ subject, file, line }) => {
    const view = byId.get(subject) ?? remember(byLine, file, () => tasksByLine(byFile.get(file) ?? []))[line];
    return view && remember(made, view, () => fingerprintOf(view));
  };
}

/** For each line of a file, the first task that it lies in. */
function tasksByLine(views: readonly TaskView[]): TaskView[] {
  const byLine: TaskView[] = [];
  for (const view of views)
    for (let line = view.task.line; line <= view.task.data.endLine; line++) byLine[line] ??= view;
  return byLine;
}

export function fingerprintOf({ task, module, args, isSecret }: TaskView): Fingerprint {
  const name = nameOf(task);
  const given = toJsonObject(args);
  // A short secret could be guessed from its digest.
  const shown = Object.keys(given)
    .sort()
    .map((key) => [key, isSecret ? null : given[key]]);
  return { ...(name !== null && { name: digestOf(name) }), content: digestOf(JSON.stringify([module, shown])) };
}

function digestOf(text: string): string {
  const shown = redact(text);
  // The quicker call is there from Node 20.12.
  return (crypto.hash?.('sha256', shown) ?? crypto.createHash('sha256').update(shown).digest('hex')).slice(0, 12);
}
