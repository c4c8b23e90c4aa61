import type { Severity } from '../base/diagnostics.js';
import { PlaygraphError } from '../base/errors.js';
import { isObject } from '../base/json.js';
import { groupBy } from '../base/maps.js';
import { compareText } from '../base/order.js';
import { readStored } from '../base/read-stored-json.js';
import { BUILTIN_RULES } from './builtin.js';
import type { CheckResult, TrackedFinding } from './check-report.js';
import type { Analysis } from './define-rule.js';
import { fingerprintOf } from './fingerprints.js';

export function readKnownFindings(path: string): CheckResult {
  const remedy = 'Make one with playgraph check -o FILE.json.';
  const baseline = readStored<CheckResult>(path, 'findings', remedy);
  const haveTexts = (rows: unknown, ...keys: string[]): boolean =>
    Array.isArray(rows) && rows.every((row) => isObject(row) && keys.every((key) => typeof row[key] === 'string'));
  if (haveTexts(baseline.findings, 'rule', 'severity', 'file', 'subject', 'message') && haveTexts(baseline.rules, 'id'))
    return baseline;
  throw new PlaygraphError(
    `The baseline ${path} is malformed: its findings or rules are missing or incomplete. ${remedy}`,
  );
}

type Part = 'file' | 'line' | 'message' | 'name' | 'content';

/** Beside its rule and its gist, what a finding may share with an earlier one, the surest first. */
const LIKENESS: readonly (readonly Part[])[] = [
  ['file', 'name', 'content', 'message'],
  ['file', 'content', 'line'],
  ['file', 'content', 'message'],
  ['file', 'content'],
  ['file', 'name'],
  ['name', 'content'],
];
/** The same for a finding that lies in no task, or that an earlier release stored. */
const BARE_LIKENESS: readonly (readonly Part[])[] = [['file', 'message', 'line'], ['file', 'message'], ['file']];

/**
 * Marks each finding as new or known. `wasChecked` tells an earlier one that is mended from one that was not looked
 * for. The `renewal` is the next baseline: today's findings, and the earlier ones that were not looked for.
 */
export function compareFindings(
  report: CheckResult,
  baseline: CheckResult,
  wasChecked: (finding: TrackedFinding) => boolean,
): { report: CheckResult; renewal: CheckResult } {
  const known = new Set<TrackedFinding>();
  const left = new Set(baseline.findings);
  const pair = (parts: readonly Part[], mayPair: (now: TrackedFinding, then: TrackedFinding) => boolean): void => {
    const candidates = groupBy(left, (finding) => keyOf(finding, parts));
    for (const now of report.findings) {
      const key = known.has(now) ? undefined : keyOf(now, parts);
      const alike = (key !== undefined && candidates.get(key)) || [];
      // A note never failed a run, so what it has since become was not accepted with it.
      const index = alike.findIndex(
        (then) => mayPair(now, then) && (then.severity !== 'info' || now.severity === 'info'),
      );
      for (const then of index < 0 ? [] : alike.splice(index, 1)) if (left.delete(then)) known.add(now);
    }
  };
  for (const parts of LIKENESS) pair(parts, (now, then) => now.file === then.file || wasChecked(then));
  for (const parts of BARE_LIKENESS) pair(parts, (now, then) => !now.fingerprint || !then.fingerprint);

  const count = (wanted: Severity): number =>
    report.findings.filter((finding) => finding.severity === wanted && !known.has(finding)).length;
  const ran = new Set(report.stopped ? [] : report.rules.map(({ id }) => id));
  const isMended = (finding: TrackedFinding): boolean => ran.has(finding.rule) && wasChecked(finding);
  const marked: CheckResult = {
    ...report,
    findings: report.findings.map((each) => ({ ...each, baselineState: known.has(each) ? 'unchanged' : 'new' })),
    baseline: {
      new: { error: count('error'), warning: count('warning'), info: count('info') },
      known: known.size,
      mended: [...left].filter(isMended).map(withoutState),
    },
  };
  const unchecked = [...left].filter((finding) => !isMended(finding)).map(withoutState);
  return { report: marked, renewal: withUnchecked(report, baseline, unchecked) };
}

/** Whether the check knew enough to find an earlier finding again. It may lack a collection, a role or a setting. */
export function judgedFindingsOf(
  report: CheckResult,
  baseline: CheckResult,
  { project, tasks }: Analysis,
): (finding: TrackedFinding) => boolean {
  const byFile = groupBy(tasks, ({ task }) => project.workspace.label(task.path));
  const needsModule = new Set(BUILTIN_RULES.filter((rule) => rule.needsModule).map(({ id }) => id));
  return ({ rule, file, line, fingerprint }) => {
    const skipsMore = skipCountOf(report, rule) > skipCountOf(baseline, rule);
    if (!fingerprint) return !skipsMore;
    return !byFile.get(file)?.some((view) => {
      const lacksModule = needsModule.has(rule) && Boolean(view.resolution.missingCollection);
      if (!skipsMore && !lacksModule) return false;
      const { name, content } = fingerprintOf(view);
      if (content === fingerprint.content) return true;
      // Without the module, its full name and its options' aliases are not known, so the content may look different.
      const isThere = view.task.line <= line && line <= view.task.data.endLine;
      return lacksModule && name === fingerprint.name && (name !== undefined || isThere);
    });
  };
}

function skipsOf({ skipped }: CheckResult, rule: string): CheckResult['skipped'] {
  return (Array.isArray(skipped) ? (skipped as CheckResult['skipped']) : []).filter((each) => each?.rule === rule);
}

function skipCountOf(result: CheckResult, rule: string): number {
  return skipsOf(result, rule).reduce((sum, { count }) => sum + count, 0);
}

function withUnchecked(report: CheckResult, baseline: CheckResult, unchecked: readonly TrackedFinding[]): CheckResult {
  const rules = [...report.rules, ...baseline.rules.filter(({ id }) => !report.rules.some((rule) => rule.id === id))];
  if (unchecked.length === 0) return { ...report, rules };
  const findings = [...report.findings, ...unchecked].sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
  const count = (wanted: Severity): number => findings.filter(({ severity }) => severity === wanted).length;
  // A rule keeps its earlier skips with its findings, or the next run that skips as much would take those for mended.
  const carried = new Set(unchecked.map(({ rule }) => rule));
  return {
    ...report,
    summary: { ...report.summary, error: count('error'), warning: count('warning'), info: count('info') },
    rules,
    findings,
    skipped: rules.flatMap(({ id }) => skipsOf(carried.has(id) ? baseline : report, id)),
  };
}

function withoutState(finding: TrackedFinding): TrackedFinding {
  return { ...finding, baselineState: undefined };
}

function keyOf(finding: TrackedFinding, parts: readonly Part[]): string | undefined {
  const { rule, subject, message, fingerprint } = finding;
  const values = parts.map((part) => (part === 'name' || part === 'content' ? fingerprint?.[part] : finding[part]));
  if (values.includes(undefined)) return undefined;
  // The first sentence says what is wrong. Hints follow it, and the places and versions in it move.
  const gist = message.replace(/(?<=\.) [A-Z].*/s, '').replace(/(?<=\S):\d+\b|\blines? \d+|(?<= )\d+\.\d+\.\d+\b/g, '');
  // A query's key tells its findings apart. The id of content is only its place.
  return JSON.stringify([rule, subject.includes(':') ? '' : subject, gist, ...values]);
}
