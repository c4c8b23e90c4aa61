import { join } from 'node:path';
import { defineRule } from '../analysis.js';
import { downloadOf, expanded } from './transfers.js';

/** The first word of each command, after any interpreter. */
const PROGRAM =
  /(?:^|[;&|\n])\s*(?:(?:sudo|source|\.|\S*\b(?:(?:ba|z|da)?sh|python3?|perl|ruby|node))\s+(?:-\S+\s+)*)*["']?([^\s;&|"']+)/g;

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
    const startOf = (each: typeof view): unknown[] => callers.chainsTo(each.task, 4).map((chain) => chain[0]);
    for (const other of analysis.tasks) {
      if (other.command === undefined || (other.task.path === view.task.path && other.task.line < view.task.line))
        continue;
      const folder = expanded(other.text('chdir'), other, analysis);
      const programs = [...expanded(other.command, other, analysis).matchAll(PROGRAM)].map(([, word = '']) =>
        folder && !/^[/{]/.test(word) ? join(folder, word) : word,
      );
      const runs = programs.some((program) => names.includes(program) || (isFolder && program.startsWith(`${dest}/`)));
      if (!runs || !startOf(other).some((start) => startOf(view).includes(start))) continue;
      const { workspace } = analysis.project.catalog.store;
      context.report(
        `This runs what ${workspace.label(view.task.path)}:${view.task.line} downloads from ${download.url} without a checksum.`,
        { file: workspace.label(other.task.path), line: other.task.line },
      );
    }
  },
});
