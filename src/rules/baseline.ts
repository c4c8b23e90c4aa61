import type { Severity } from '../base/diagnostics.js';
import { PlaygraphError } from '../base/errors.js';
import { isObject } from '../base/json.js';
import { groupBy } from '../base/maps.js';
import { readStored } from '../base/read-stored-json.js';
import type { CheckResult, TrackedFinding } from './check-report.js';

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

/** Marks each finding as new or known. `wasChecked` tells an earlier one that is mended from one that was not looked for. */
export function withBaseline(
  report: CheckResult,
  baseline: CheckResult,
  wasChecked: (finding: TrackedFinding) => boolean,
): CheckResult {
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
  return {
    ...report,
    findings: report.findings.map((each) => ({ ...each, baselineState: known.has(each) ? 'unchanged' : 'new' })),
    baseline: {
      new: { error: count('error'), warning: count('warning'), info: count('info') },
      known: known.size,
      mended: [...left].filter((each) => ran.has(each.rule) && wasChecked(each)).map(withoutState),
    },
  };
}

/** The report as it is without a baseline, which is how one is stored. */
export function withoutBaseline(report: CheckResult): CheckResult {
  return { ...report, findings: report.findings.map(withoutState), baseline: undefined };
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
