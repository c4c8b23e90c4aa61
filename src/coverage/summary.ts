import type { Coverage, ModuleRow, Status, Summary, TaskRow } from './types.js';

export function summarise(rows: readonly Pick<TaskRow, 'status' | 'bypass' | 'accepted'>[]): Summary {
  const counts = countByStatus(rows);
  const accepted = rows.filter((row) => row.accepted !== undefined && isGap(row.status));
  return summaryOf((status) => counts[status], rows.filter(({ bypass }) => bypass).length, accepted.length);
}

function countByStatus(rows: readonly Pick<TaskRow, 'status'>[]): Record<Status, number> {
  const counts = { covered: 0, blocked: 0, uncovered: 0, unknown: 0, exempt: 0 };
  for (const { status } of rows) counts[status]++;
  return counts;
}

export function totalOf(summaries: readonly Summary[]): Summary {
  const sumOf = (key: Status | 'bypassing' | 'accepted'): number =>
    summaries.reduce((sum, summary) => sum + (summary[key] ?? 0), 0);
  return summaryOf(sumOf, sumOf('bypassing'), sumOf('accepted'));
}

function summaryOf(countOf: (status: Status) => number, bypassing: number, accepted: number): Summary {
  const [covered = 0, blocked = 0, uncovered = 0, unknown = 0, exempt = 0] = STATUSES.map(countOf);
  const tasks = covered + blocked + uncovered + unknown + exempt;
  const percent = percentOf(covered, tasks - exempt);
  return { tasks, covered, blocked, uncovered, unknown, exempt, percent, bypassing, ...(accepted > 0 && { accepted }) };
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
  return modules.filter(({ collection, status }) => collection === source.collection && status !== 'unknown');
}
