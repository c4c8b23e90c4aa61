import type { Coverage, ModuleRow, Status, Summary, TaskRow } from './types.js';

export function summarise(
  rows: readonly Pick<TaskRow, 'status' | 'bypass' | 'accepted' | 'unknownArgument'>[],
): Summary {
  const counts = {
    ...countByStatus(rows),
    bypassing: rows.filter(({ bypass }) => bypass).length,
    accepted: rows.filter((row) => row.accepted !== undefined && isGap(row.status)).length,
    unknownArguments: rows.filter(({ unknownArgument }) => unknownArgument).length,
  };
  return summaryOf((key) => counts[key]);
}

function countByStatus(rows: readonly Pick<TaskRow, 'status'>[]): Record<Status, number> {
  const counts = { covered: 0, blocked: 0, uncovered: 0, unknown: 0, exempt: 0 };
  for (const { status } of rows) counts[status]++;
  return counts;
}

export function totalOf(summaries: readonly Summary[]): Summary {
  return summaryOf((key) => summaries.reduce((sum, summary) => sum + (summary[key] ?? 0), 0));
}

function summaryOf(countOf: (key: Exclude<keyof Summary, 'tasks' | 'percent'>) => number): Summary {
  const [covered = 0, blocked = 0, uncovered = 0, unknown = 0, exempt = 0] = STATUSES.map(countOf);
  const [bypassing, accepted, unknownArguments] = [
    countOf('bypassing'),
    countOf('accepted'),
    countOf('unknownArguments'),
  ];
  const tasks = covered + blocked + uncovered + unknown + exempt;
  const percent = percentOf(covered, tasks - exempt);
  const optional = { ...(accepted > 0 && { accepted }), ...(unknownArguments > 0 && { unknownArguments }) };
  return { tasks, covered, blocked, uncovered, unknown, exempt, percent, bypassing, ...optional };
}

/** To one decimal, but never rounded up to 100: that figure promises that nothing is missing. */
function percentOf(part: number, whole: number): number | null {
  if (whole === 0) return null;
  return Math.min(Math.round((part / whole) * 1000) / 10, part < whole ? 99.9 : 100);
}

export const STATUSES: readonly Status[] = ['covered', 'blocked', 'uncovered', 'unknown', 'exempt'];

/** Whether a task with this status should give nodes, and is not known to. */
export function isGap(status: Status): boolean {
  return status !== 'covered' && status !== 'exempt';
}

/** How many such tasks a source or a template has. One that was not read has none. */
export function gapOf({ summary }: { readonly summary?: Summary | null }): number {
  return summary ? summary.tasks - summary.exempt - summary.covered : 0;
}

/** The modules of the collection that the source is, if it is one. */
export function ownModulesOf({ source, modules }: Coverage): ModuleRow[] {
  const exists = ({ status, query }: ModuleRow): boolean => status !== 'unknown' || query !== null;
  return modules.filter((module) => module.collection === source.collection && exists(module));
}
