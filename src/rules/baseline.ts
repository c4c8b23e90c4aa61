import { groupBy } from '../base/maps.js';
import { compareText } from '../base/order.js';
import { BUILTIN_RULES } from './builtin.js';
import { countBySeverity, type CheckResult, type TrackedFinding } from './check-report.js';
import type { Analysis } from './define-rule.js';
import { fingerprintOf } from './fingerprints.js';
import { matchFindings } from './match-findings.js';

/**
 * Marks each finding as new or known. `wasChecked` tells an earlier one that is mended from one that was not looked
 * for. The `renewal` is the next baseline: today's findings, and the earlier ones that were not looked for.
 */
export function compareFindings(
  report: CheckResult,
  baseline: CheckResult,
  wasChecked: (finding: TrackedFinding) => boolean,
): { report: CheckResult; renewal: CheckResult } {
  const { known, left } = matchFindings(report.findings, baseline.findings, wasChecked);
  const ran = new Set(report.stopped ? [] : report.rules.map(({ id }) => id));
  const isMended = (finding: TrackedFinding): boolean => ran.has(finding.rule) && wasChecked(finding);
  const marked: CheckResult = {
    ...report,
    findings: report.findings.map((each) => ({ ...each, baselineState: known.has(each) ? 'unchanged' : 'new' })),
    baseline: {
      new: countBySeverity(report.findings.filter((finding) => !known.has(finding))),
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
  return skipped.filter((each) => each.rule === rule);
}

function skipCountOf(result: CheckResult, rule: string): number {
  return skipsOf(result, rule).reduce((sum, { count }) => sum + count, 0);
}

function withUnchecked(report: CheckResult, baseline: CheckResult, unchecked: readonly TrackedFinding[]): CheckResult {
  const rules = [...report.rules, ...baseline.rules.filter(({ id }) => !report.rules.some((rule) => rule.id === id))];
  if (unchecked.length === 0) return { ...report, rules };
  const findings = [...report.findings, ...unchecked].sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
  // A rule keeps its earlier skips with its findings, or the next run that skips as much would take those for mended.
  const carried = new Set(unchecked.map(({ rule }) => rule));
  return {
    ...report,
    summary: { ...report.summary, ...countBySeverity(findings) },
    rules,
    findings,
    skipped: rules.flatMap(({ id }) => skipsOf(carried.has(id) ? baseline : report, id)),
  };
}

function withoutState(finding: TrackedFinding): TrackedFinding {
  return { ...finding, baselineState: undefined };
}
