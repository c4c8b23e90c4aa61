import { posix } from 'node:path';
import type { Severity } from '../base/diagnostics.js';
import { countBySeverity, type CheckResult, type TrackedFinding } from '../rules/check-report.js';
import { countsOf } from './findings-text.js';

const LEVELS: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'note' };

/** GitHub refuses a file that has more results in a run. */
const MOST_RESULTS = 25_000;
const RANKS: Record<Severity, number> = { error: 0, warning: 1, info: 2 };

interface SarifOptions {
  readonly tool?: string;
  readonly executionSuccessful?: boolean;
  /** The way from the top of the repository to the folder that the report's paths start from. */
  readonly folder?: string;
  /** The findings that are only counted. */
  readonly leftOut?: ReadonlySet<TrackedFinding>;
}

/**
 * The findings beyond GitHub's limit. The most severe stay, and of those the new ones. Among equals each rule keeps its
 * first findings, so that one that floods does not crowd out the others.
 */
export function beyondLimit(findings: readonly TrackedFinding[]): Set<TrackedFinding> {
  if (findings.length <= MOST_RESULTS) return new Set();
  const counts = new Map<string, number>();
  const ranked = findings.map((finding) => {
    const rank = RANKS[finding.severity] * 2 + Number(finding.baselineState === 'unchanged');
    const turn = counts.get(`${rank} ${finding.rule}`) ?? 0;
    counts.set(`${rank} ${finding.rule}`, turn + 1);
    return { finding, rank, turn };
  });
  ranked.sort((a, b) => a.rank - b.rank || a.turn - b.turn);
  return new Set(ranked.slice(MOST_RESULTS).map(({ finding }) => finding));
}

export function leftOutSentence(leftOut: ReadonlySet<TrackedFinding>): string {
  const counts = countsOf(countBySeverity([...leftOut]));
  return `GitHub takes at most 25,000 results, so the SARIF leaves out ${counts}. The JSON has them all. To get fewer, use --only or --skip.`;
}

export function sarifOf(
  { rules, findings, diagnostics, baseline }: Pick<CheckResult, 'rules' | 'findings' | 'diagnostics' | 'baseline'>,
  { tool = 'playgraph', executionSuccessful = true, folder = '.', leftOut = new Set() }: SarifOptions,
): object {
  // A name such as `@acme.cloud/…` stands for an installed collection or role, and is no path in the repository.
  const pathOf = (file: string): string => (file.startsWith('@') ? file : posix.join(folder, file));
  const locations = (file: string, line: number | null): object[] => [
    {
      physicalLocation: {
        artifactLocation: { uri: pathOf(file).split('/').map(encodeURIComponent).join('/') },
        region: { startLine: Math.max(line ?? 1, 1) },
      },
    },
  ];
  const driver = {
    name: tool,
    rules: rules.map(({ id, description, severity, tags }) => ({
      id,
      shortDescription: { text: description },
      defaultConfiguration: { level: LEVELS[severity] },
      properties: { tags: [...new Set(tags)] },
    })),
  };
  const toolExecutionNotifications: object[] = diagnostics.map(({ severity, message, file, line }) => ({
    level: LEVELS[severity],
    message: { text: message },
    locations: locations(file, line),
  }));
  if (leftOut.size > 0)
    toolExecutionNotifications.unshift({ level: 'warning', message: { text: leftOutSentence(leftOut) } });
  const results = findings
    .filter((finding) => !leftOut.has(finding))
    .map(({ rule, severity, message, file, line, subject, baselineState }) => ({
      ruleId: rule,
      level: LEVELS[severity],
      message: { text: message },
      locations: locations(file, line),
      ...(baselineState && { baselineState }),
      properties: { subject },
    }));
  // A viewer that ignores `baselineState` would show an `absent` result as an open one, so those are only counted.
  const properties = {
    ...(baseline && { mended: baseline.mended.length }),
    ...(leftOut.size > 0 && { leftOut: countBySeverity([...leftOut]) }),
  };
  const counts = Object.keys(properties).length > 0 && { properties };
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      { tool: { driver }, invocations: [{ executionSuccessful, toolExecutionNotifications }], results, ...counts },
    ],
  };
}
