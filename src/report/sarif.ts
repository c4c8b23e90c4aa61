import type { Severity } from '../base/diagnostics.js';
import type { CheckResult } from '../rules/check-report.js';

const LEVELS: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'note' };

export function sarifOf(
  { rules, findings, diagnostics, baseline }: Pick<CheckResult, 'rules' | 'findings' | 'diagnostics' | 'baseline'>,
  tool = 'playgraph',
  executionSuccessful = true,
): object {
  const locations = (file: string, line: number | null): object[] => [
    {
      physicalLocation: {
        artifactLocation: { uri: file.split('/').map(encodeURIComponent).join('/') },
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
  const toolExecutionNotifications = diagnostics.map(({ severity, message, file, line }) => ({
    level: LEVELS[severity],
    message: { text: message },
    locations: locations(file, line),
  }));
  const results = findings.map(({ rule, severity, message, file, line, subject, baselineState }) => ({
    ruleId: rule,
    level: LEVELS[severity],
    message: { text: message },
    locations: locations(file, line),
    ...(baselineState && { baselineState }),
    properties: { subject },
  }));
  // A viewer that ignores `baselineState` would show an `absent` result as an open one, so those are only counted.
  const counts = baseline && { properties: { mended: baseline.mended.length } };
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      { tool: { driver }, invocations: [{ executionSuccessful, toolExecutionNotifications }], results, ...counts },
    ],
  };
}
