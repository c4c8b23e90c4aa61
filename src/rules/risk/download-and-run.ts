import { join } from 'node:path';
import { remember } from '../../base/maps.js';
import { defineRule, type Analysis } from '../define-rule.js';
import type { TaskView } from '../task-view.js';
import { downloadOf, expanded } from './transfers.js';

/** The first word of each command, after any interpreter. */
const PROGRAM =
  /(?:^|[;&|\n])\s*(?:(?:sudo|source|\.|\S*\b(?:(?:ba|z|da)?sh|python3?|perl|ruby|node))\s+(?:-\S+\s+)*)*["']?([^\s;&|"']+)/g;

const RUNNERS = new WeakMap<Analysis, Map<string, TaskView[]>>();

/** For each program, the tasks that run it. */
function runnersOf(analysis: Analysis): Map<string, TaskView[]> {
  const runners = new Map<string, TaskView[]>();
  for (const view of analysis.tasks) {
    if (view.command === undefined) continue;
    const folder = expanded(view.text('chdir'), view, analysis);
    for (const [, word = ''] of expanded(view.command, view, analysis).matchAll(PROGRAM))
      remember(runners, folder && !/^[/{]/.test(word) ? join(folder, word) : word, () => []).push(view);
  }
  return runners;
}

export default defineRule({
  id: 'download-and-run',
  description: 'Nothing that was downloaded without a checksum is run',
  severity: 'error',
  tags: ['risk'],
  on: ['task'],
  inspect(context, view, analysis) {
    if (
      /\b(curl|wget)\b[^;&\n]*\|\s*(sudo\s+(-\S+\s+)*)?((ba|z|da)?sh|python3?|perl)\b(?!\s+-[cme]\b)/.test(
        view.command ?? '',
      )
    )
      return context.report('This pipes a download into an interpreter. Download it with a checksum first.');
    const download = downloadOf(view);
    if (!download?.dest || view.args.has('checksum')) return;
    const dest = expanded(download.dest, view, analysis).replace(/\/$/, '');
    const names = [dest, ...(view.registered ? [`{{${view.registered}.dest}}`] : [])];
    const isFolder = view.is(/^(git|unarchive)$/) || download.dest.endsWith('/');
    const { callers } = analysis.content.flow;
    const startOf = (each: TaskView): unknown[] => callers.pathsTo(each.task, 4).map((callPath) => callPath[0]);
    const runners = remember(RUNNERS, analysis, () => runnersOf(analysis));
    const inFolder = isFolder ? [...runners.keys()].filter((program) => program.startsWith(`${dest}/`)) : [];
    const starts = startOf(view);
    for (const other of new Set([...names, ...inFolder].flatMap((program) => runners.get(program) ?? []))) {
      if (other.task.path === view.task.path && other.task.line < view.task.line) continue;
      if (!startOf(other).some((start) => starts.includes(start))) continue;
      const { workspace } = analysis.project;
      context.report(
        `This runs what ${workspace.label(view.task.path)}:${view.task.line} downloads from ${view.quoted(download.url)} without a checksum.`,
        { file: workspace.label(other.task.path), line: other.task.line },
      );
    }
  },
});
