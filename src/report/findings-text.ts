import type { CheckReport, Finding } from '../rules/types.js';
import { count, paletteOf, place, plain, type TextOptions } from './terminal.js';

const LONGEST_INPUT = 300;

export function renderFindingsText({ findings, summary, skipped, stopped }: CheckReport, options: TextOptions): string {
  const { red, yellow, dim, bold } = paletteOf(options);
  const paint = { error: red, warning: yellow, info: dim };
  // That a query could not be proven is a result; other notes on queries wait for --verbose.
  const shown = findings.filter(
    ({ severity, rule, details }) =>
      options.verbose || severity !== 'info' || !rule.startsWith('query-') || details?.proven === false,
  );
  const entry = ({ rule, severity, subject, message, details, ...where }: Finding): string => {
    const inputs =
      Array.isArray(details?.inputs) && (severity !== 'info' || options.verbose)
        ? details.inputs.map((input) => plain(JSON.stringify(input)))
        : [];
    const cut = (text: string): string =>
      options.verbose || text.length <= LONGEST_INPUT ? text : `${text.slice(0, LONGEST_INPUT)}…`;
    const head = `${bold(place(where))} ${paint[severity](severity)} ${plain(rule)}${subject.includes(':') ? '' : ` ${plain(subject)}`}`;
    return [head, `  ${plain(message)}`, ...inputs.map((input) => dim(`  input: ${cut(input)}`))].join('\n');
  };
  const hidden = findings.length - shown.length;
  const counts = `${count(summary.error, 'error')}, ${count(summary.warning, 'warning')} and ${count(summary.info, 'note')}`;
  const total = `${counts} in ${count(summary.queries, 'query', 'queries')} and ${count(summary.tasks, 'task')}.${hidden > 0 ? ' --verbose shows every note.' : ''}`;
  return [
    ...shown.map(entry),
    ...(shown.length > 0 ? [''] : []),
    ...skipped.map(({ rule, reason, count: times }) =>
      dim(`${plain(rule)} skipped ${count(times, 'node')}: ${plain(reason)}`),
    ),
    ...(stopped ? [red(`${plain(stopped.rule)} stopped the run: ${plain(stopped.reason)}`)] : []),
    bold(total),
    '',
  ].join('\n');
}
