import type { Analysis } from './define-rule.js';
import type { Results } from './engine.js';
import type { Chosen } from './select.js';
import type { CheckReport } from './types.js';

/** These are findings of the built-in rules, and would be said twice. */
const SAID_BY_RULES = /^(query-file-invalid|missing-(role|include|playbook|handler))$/;

export function checkReport(
  chosen: readonly Chosen[],
  { project, queryFiles, tasks }: Analysis,
  { findings, skipped, stopped }: Results,
): CheckReport {
  const { source, diagnostics } = project.workspace;
  const count = (wanted: string): number => findings.filter(({ severity }) => severity === wanted).length;
  const reported = new Set(
    findings.filter(({ rule }) => rule === 'invalid-content').map(({ file, message }) => file + message),
  );
  return {
    format: 'playgraph-findings',
    version: 1,
    source: source.info,
    summary: {
      error: count('error'),
      warning: count('warning'),
      info: count('info'),
      queries: queryFiles.flatMap(({ queries }) => queries).length,
      tasks: tasks.length,
    },
    rules: chosen
      .filter(({ isSilent }) => !isSilent)
      .map(({ rule, severity }) => ({
        id: rule.id,
        description: rule.description ?? '',
        severity: severity ?? rule.severity ?? 'warning',
        tags: rule.tags ?? [],
      })),
    findings,
    skipped,
    stopped,
    diagnostics: diagnostics
      .sorted()
      .filter(({ code, file, message }) => !SAID_BY_RULES.test(code) && !reported.has(file + message)),
  };
}
