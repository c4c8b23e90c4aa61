import { STATUSES } from '../coverage/summary.js';
import { ACCEPTED_TITLE } from './accepted.js';
import { changeLists } from './baseline-text.js';
import { bypassSentenceOf } from './bypass-advice.js';
import { sectionsOf } from './coverage-sections.js';
import type { CoverageView } from './coverage-view.js';
import { escaped, table } from './markdown.js';
import { remediesBeyondCover } from './remedies.js';
import { place, plain } from './terminal.js';

const ROWS = 10;
/** Advice ends in its command, which must not be cut off. */
const LONGEST_ADVICE = 500;

/** Bounded in size, to fit a pull-request comment. */
export function renderMarkdown(view: CoverageView): string {
  const { coverage, changes } = view;
  const {
    headline,
    caveats,
    coverAdvice: advice,
    uncovered,
    blockedOrUnknown,
    accepted,
    toInstall,
    bypasses,
  } = sectionsOf(view);
  const { summary, diagnostics } = coverage;
  const section = (title: string, header: string[], rows: (string | number)[][], longest?: number): string[] =>
    rows.length === 0
      ? []
      : [
          `### ${title}`,
          table(header, rows.slice(0, ROWS), longest),
          ...(rows.length > ROWS ? [`… and ${rows.length - ROWS} more.`] : []),
        ];
  const missing = toInstall.slice(0, 5 * ROWS);
  const parts = [
    `## ${headline}`,
    table(['tasks', ...STATUSES], [[summary.tasks, ...STATUSES.map((status) => summary[status])]]),
    ...caveats.map(({ text }) => text),
    ...(advice ? [advice.lead, `    ${plain(advice.command)}`] : []),
    ...(missing.length > 0
      ? ['To judge the rest, install what is missing:', `    ansible-galaxy collection install ${missing.join(' ')}`]
      : []),
    ...(changes ? changeLists(changes, false) : []).flatMap(({ title, lines }) => [
      `### ${title}`,
      ...(lines.length > 0 ? [lines.map((line) => `- ${escaped(line)}`).join('\n')] : []),
    ]),
    ...section(
      advice ? 'The other fixes that cover the most tasks' : 'The fixes that cover the most tasks',
      ['Tasks', 'For', 'What to do'],
      remediesBeyondCover(view, 5).map((each) => [
        each.rows.length,
        each.subject,
        `${each.advice} ${each.snippet ?? ''}`,
      ]),
      LONGEST_ADVICE,
    ),
    ...section(
      'Modules without a query',
      ['Tasks', 'Module', 'Reason', 'Need'],
      uncovered.map(({ tasks, fqcn, reason, need }) => [tasks, fqcn, reason ?? '', `${need.kind}: ${need.because}`]),
    ),
    ...section(
      'Commands and API calls that no query can see',
      ['Tasks', 'Tool', 'Use instead', 'For example'],
      bypasses.map((group) => [
        group.tasks,
        group.tool,
        group.instead ?? (group.uncountable ? `None: ${bypassSentenceOf(group)}` : ''),
        group.example,
      ]),
    ),
    ...section(
      'Blocked and unknown tasks',
      ['Where', 'Task', 'Module', 'Reason'],
      blockedOrUnknown.map((task) => [
        place(task),
        task.name ?? '',
        task.module ?? task.action ?? '',
        task.reason ?? '',
      ]),
    ),
    ...section(
      ACCEPTED_TITLE,
      ['Where', 'Task', 'Status', 'Accepted because'],
      accepted.map((task) => [place(task), task.name ?? '', task.status, task.accepted ?? '']),
    ),
    ...section(
      'Files with errors',
      ['Where', 'Cause'],
      diagnostics.filter(({ severity }) => severity === 'error').map((each) => [place(each), each.message]),
    ),
  ];
  return `${parts.join('\n\n')}\n`;
}
