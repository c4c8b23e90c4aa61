import { STATUSES } from '../coverage/summary.js';
import { changeLists } from './changes-text.js';
import { headlineOf, topFixes, type ScanView } from './scan-view.js';
import { place, plain } from './terminal.js';

const ROWS = 10;
const LONGEST = 200;

/** Text that Markdown shows as it is: no markup, table cell, link, emoji or mention comes of it. */
export function escaped(text: string): string {
  const line = plain(text);
  const short = line.length > LONGEST ? `${line.slice(0, LONGEST)}…` : line;
  return short
    .replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`)
    .replace(/[\\`*[\]|~$]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&')
    .replace(/@|:(?=\/\/|\w+:)|(?<!&)#(?=\d)|(?<=www)\./g, '$&&#8203;');
}

export function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const line = (cells: readonly (string | number)[]): string =>
    `| ${cells.map((cell) => escaped(String(cell))).join(' | ')} |`;
  return [line(header), `|${'---|'.repeat(header.length)}`, ...rows.map(line)].join('\n');
}

/** Bounded in size, to fit a pull-request comment. */
export function renderMarkdown({ coverage, changes }: ScanView): string {
  const { summary, diagnostics, modules } = coverage;
  const section = (title: string, header: string[], rows: (string | number)[][]): string[] =>
    rows.length === 0
      ? []
      : [
          `### ${title}`,
          table(header, rows.slice(0, ROWS)),
          ...(rows.length > ROWS ? [`… and ${rows.length - ROWS} more.`] : []),
        ];
  const lacking = modules.filter(({ status }) => status === 'uncovered').sort((a, b) => b.tasks - a.tasks);
  const doubtful = coverage.tasks.filter(({ status }) => status === 'blocked' || status === 'unknown');
  const parts = [
    `## ${headlineOf(summary)}`,
    table(['tasks', ...STATUSES], [[summary.tasks, ...STATUSES.map((status) => summary[status])]]),
    ...(changes ? changeLists(changes, false) : []).flatMap(({ title, lines }) => [
      `### ${title}`,
      ...(lines.length > 0 ? [lines.map((line) => `- ${escaped(line)}`).join('\n')] : []),
    ]),
    ...section(
      'The fixes that cover most',
      ['Tasks', 'For', 'What to do'],
      topFixes(coverage, 5).map(({ tasks, subject, advice, snippet }) => [
        tasks,
        subject,
        `${advice} ${snippet ?? ''}`,
      ]),
    ),
    ...section(
      'Modules without a query',
      ['Tasks', 'Module', 'Reason'],
      lacking.map(({ tasks, fqcn, reason }) => [tasks, fqcn, reason ?? '']),
    ),
    ...section(
      'Blocked and unknown tasks',
      ['Where', 'Task', 'Module', 'Reason'],
      doubtful.map((task) => [place(task), task.name ?? '', task.module ?? task.action ?? '', task.reason ?? '']),
    ),
    ...section(
      'Files with errors',
      ['Where', 'Cause'],
      diagnostics.filter(({ severity }) => severity === 'error').map((each) => [place(each), each.message]),
    ),
  ];
  return `${parts.join('\n\n')}\n`;
}
