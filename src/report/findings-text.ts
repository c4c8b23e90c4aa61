import { SEVERITIES, type Severity } from '../base/diagnostics.js';
import type { Json } from '../base/json.js';
import { groupBy } from '../base/maps.js';
import type { CheckResult, TrackedFinding } from '../rules/check-report.js';
import { count, paletteOf, place, plain, type TextOptions } from './terminal.js';

const LONGEST_INPUT = 300;

function outputOf(outcome: Json): string {
  if (!Array.isArray(outcome)) return JSON.stringify(outcome);
  return outcome.length === 0 ? 'nothing' : outcome.map((each) => JSON.stringify(each)).join(' ');
}

export function countsOf({ error, warning, info }: Readonly<Record<Severity, number>>): string {
  return `${count(error, 'error')}, ${count(warning, 'warning')} and ${count(info, 'note')}`;
}

function baselineLineOf(baseline: NonNullable<CheckResult['baseline']>): string {
  return `New since the baseline: ${countsOf(baseline.new)}. ${count(baseline.known, 'is', 'are')} known, and ${count(baseline.mended.length, 'was', 'were')} fixed.`;
}

export function renderFindingsText(report: CheckResult, options: TextOptions): string {
  const { summary, skipped, stopped, baseline } = report;
  const findings = report.findings.filter(({ baselineState }) => options.verbose || baselineState !== 'unchanged');
  const { red, yellow, dim, bold } = paletteOf(options);
  const paint = { error: red, warning: yellow, info: dim };
  // That a query could not be proven is a result; other notes on queries wait for --verbose.
  const shown = findings.filter(
    ({ severity, rule, details }) =>
      options.verbose || severity !== 'info' || !rule.startsWith('query-') || details?.proven === false,
  );
  const cut = (text: string): string =>
    options.verbose || text.length <= LONGEST_INPUT ? text : `${text.slice(0, LONGEST_INPUT)}…`;
  const entry = ([first, ...others]: readonly TrackedFinding[]): string => {
    const { rule, severity, subject, message, details, baselineState, ...where } = first as TrackedFinding;
    const listed = (key: string): Json[] =>
      Array.isArray(details?.[key]) && (severity !== 'info' || options.verbose) ? details[key] : [];
    const [inputs, outputs] = [listed('inputs'), listed('outputs')];
    const trials = (inputs.length > 0 ? inputs : outputs).flatMap((_, index) => [
      ...(index < inputs.length ? [`input: ${JSON.stringify(inputs[index])}`] : []),
      ...(index < outputs.length ? [`output: ${outputOf(outputs[index] ?? null)}`] : []),
    ]);
    const head = `${bold(place(where))} ${baselineState === 'unchanged' ? dim(`known ${severity}`) : paint[severity](severity)} ${plain(rule)}${subject.includes(':') ? '' : ` ${plain(subject)}`}`;
    const also =
      others.length > 0
        ? [`  Also in ${others.map((each) => `${plain(each.subject)} (line ${each.line})`).join(', ')}.`]
        : [];
    return [head, `  ${plain(message)}`, ...trials.map((line) => dim(`  ${cut(plain(line))}`)), ...also].join('\n');
  };
  // What repeats across the queries of a file is said once.
  const groups = groupBy(shown, (each) =>
    each.rule.startsWith('query-')
      ? [each.file, each.rule, each.severity, each.message, each.baselineState].join('\0')
      : each,
  );
  const rank = ([first]: readonly TrackedFinding[]): number => SEVERITIES.indexOf(first?.severity ?? '');
  const hidden = findings.length - shown.length;
  const mended = options.verbose ? (baseline?.mended ?? []) : [];
  const total = `${countsOf(summary)} in ${count(summary.queries, 'query', 'queries')} and ${count(summary.tasks, 'task')}.${hidden > 0 ? ' --verbose shows every note.' : ''}`;
  return [
    ...[...groups.values()].sort((a, b) => rank(a) - rank(b)).map(entry),
    ...(shown.length > 0 ? [''] : []),
    ...skipped.map(({ rule, reason, count: times }) =>
      dim(`The rule ${plain(rule)} could not check ${count(times, 'item')}: ${plain(reason)}`),
    ),
    ...(stopped ? [red(`${plain(stopped.rule)} stopped the run: ${plain(stopped.reason)}`)] : []),
    ...mended.map((each) => dim(`fixed: ${place(each)} ${plain(each.rule)}: ${plain(each.message)}`)),
    ...(baseline ? [total, bold(baselineLineOf(baseline))] : [bold(total)]),
    '',
  ].join('\n');
}
