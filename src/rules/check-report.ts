import type { Severity } from '../base/diagnostics.js';
import type { Analysis } from './define-rule.js';
import type { Results } from './engine.js';
import { fingerprintsOf, type Fingerprint } from './fingerprints.js';
import { summaryOf, type Chosen } from './select.js';
import type { CheckReport, Finding } from './types.js';

/** A finding with what it takes to follow it from one run to the next. */
export interface TrackedFinding extends Finding {
  /** Only for one that lies in a task. */
  readonly fingerprint?: Fingerprint;
  /** Only with a baseline. */
  readonly baselineState?: 'new' | 'unchanged';
}

export interface CheckResult extends CheckReport {
  readonly findings: readonly TrackedFinding[];
  /** Only with a baseline. `summary` counts the known findings too. */
  readonly baseline?: {
    readonly new: Readonly<Record<Severity, number>>;
    readonly known: number;
    /** The baseline's findings that were looked for, and are gone. */
    readonly mended: readonly TrackedFinding[];
  };
}

/** These are findings of the built-in rules, and would be said twice. */
const SAID_BY_RULES = /^(query-file-invalid|missing-(role|include|playbook|handler))$/;

export function countBySeverity(findings: readonly Finding[]): Record<Severity, number> {
  const count = (wanted: Severity): number => findings.filter(({ severity }) => severity === wanted).length;
  return { error: count('error'), warning: count('warning'), info: count('info') };
}

export function checkReport(
  chosen: readonly Chosen[],
  analysis: Analysis,
  { findings, skipped, stopped }: Results,
): CheckResult {
  const { project, queryFiles, tasks } = analysis;
  const fingerprintOf = fingerprintsOf(analysis);
  const { source, diagnostics } = project.workspace;
  const reported = new Set(
    findings.filter(({ rule }) => rule === 'invalid-content').map(({ file, message }) => file + message),
  );
  return {
    format: 'playgraph-findings',
    version: 1,
    source: source.info,
    summary: {
      ...countBySeverity(findings),
      queries: queryFiles.flatMap(({ queries }) => queries).length,
      tasks: tasks.length,
    },
    rules: chosen
      .filter(({ isSilent }) => !isSilent)
      .map(({ rule, severity }) => ({ ...summaryOf(rule), ...(severity && { severity }) })),
    findings: findings.map((finding) => {
      const fingerprint = fingerprintOf(finding);
      return fingerprint ? { ...finding, fingerprint } : finding;
    }),
    skipped,
    stopped,
    diagnostics: diagnostics
      .sorted()
      .filter(({ code, file, message }) => !SAID_BY_RULES.test(code) && !reported.has(file + message)),
  };
}
