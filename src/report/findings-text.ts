import { SEVERITIES } from '../base/diagnostics.js';
import type { Json } from '../base/json.js';
import { groupBy } from '../base/maps.js';
import type { CheckReport, Finding } from '../rules/types.js';
import { count, paletteOf, place, plain, type TextOptions } from './terminal.js';

const LONGEST_INPUT = 300;

function outputOf(outcome: Json): string {
  if (!Array.isArray(outcome)) return JSON.stringify(outcome);
  return outcome.length === 0 ? 'nothing' : outcome.map((each) => JSON.stringify(each)).join(' ');
}

export function renderFindingsText({ findings, summary, skipped, stopped }: CheckReport, options: TextOptions): string {
  const { red, yellow, dim, bold } = paletteOf(options);
  const paint = { error: red, warning: yellow, info: dim };
  // That a query could not be proven is a result; other notes on queries wait for --verbose.
  const shown = findings.filter(
    ({ severity, rule, details }) =>
      options.verbose || severity !== 'info' || !rule.startsWith('query-') || details?.proven === false,
  );
  const cut = (text: string): string =>
    options.verbose || text.length <= LONGEST_INPUT ? text : `${text.slice(0, LONGEST_INPUT)}…`;
  const entry = ([first, ...others]: readonly Finding[]): string => {
    const { rule, severity, subject, message, details, ...where } = first as Finding;
    const listed = (key: string): Json[] =>
      Array.isArray(details?.[key]) && (severity !== 'info' || options.verbose) ? details[key] : [];
    const [inputs, outputs] = [listed('inputs'), listed('outputs')];
    const trials = (inputs.length > 0 ? inputs : outputs).flatMap((_, index) => [
      ...(index < inputs.length ? [`input: ${JSON.stringify(inputs[index])}`] : []),
      ...(index < outputs.length ? [`output: ${outputOf(outputs[index] ?? null)}`] : []),
    ]);
    const head = `${bold(place(where))} ${paint[severity](severity)} ${plain(rule)}${subject.includes(':') ? '' : ` ${plain(subject)}`}`;
    const also =
      others.length > 0
        ? [`  Also in ${others.map((each) => `${plain(each.subject)} (line ${each.line})`).join(', ')}.`]
        : [];
    return [head, `  ${plain(message)}`, ...trials.map((line) => dim(`  ${cut(plain(line))}`)), ...also].join('\n');
  };
  // What repeats across the queries of a file is said once.
  const groups = groupBy(shown, (each) =>
    each.rule.startsWith('query-') ? [each.file, each.rule, each.severity, each.message].join('\0') : each,
  );
  const rank = ([first]: readonly Finding[]): number => SEVERITIES.indexOf(first?.severity ?? '');
  const hidden = findings.length - shown.length;
  const counts = `${count(summary.error, 'error')}, ${count(summary.warning, 'warning')} and ${count(summary.info, 'note')}`;
  const total = `${counts} in ${count(summary.queries, 'query', 'queries')} and ${count(summary.tasks, 'task')}.${hidden > 0 ? ' --verbose shows every note.' : ''}`;
  return [
    ...[...groups.values()].sort((a, b) => rank(a) - rank(b)).map(entry),
    ...(shown.length > 0 ? [''] : []),
    ...skipped.map(({ rule, reason, count: times }) =>
      dim(`${plain(rule)} skipped ${count(times, 'node')}: ${plain(reason)}`),
    ),
    ...(stopped ? [red(`${plain(stopped.rule)} stopped the run: ${plain(stopped.reason)}`)] : []),
    bold(total),
    '',
  ].join('\n');
}
