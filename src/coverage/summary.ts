import type { Status, Summary } from './types.js';

export function summarise(rows: readonly { readonly status: Status }[]): Summary {
  const counts = { covered: 0, blocked: 0, uncovered: 0, unknown: 0, exempt: 0 };
  for (const { status } of rows) counts[status]++;
  return { tasks: rows.length, ...counts, percent: percentOf(counts.covered, rows.length - counts.exempt) };
}

export function totalOf(summaries: readonly Summary[]): Summary {
  const total = { tasks: 0, covered: 0, blocked: 0, uncovered: 0, unknown: 0, exempt: 0 };
  for (const each of summaries) {
    total.tasks += each.tasks;
    total.covered += each.covered;
    total.blocked += each.blocked;
    total.uncovered += each.uncovered;
    total.unknown += each.unknown;
    total.exempt += each.exempt;
  }
  return { ...total, percent: percentOf(total.covered, total.tasks - total.exempt) };
}

/** To one decimal, but never rounded up to 100: that figure promises that nothing is missing. */
export function percentOf(part: number, whole: number): number | null {
  if (whole === 0) return null;
  return Math.min(Math.round((part / whole) * 1000) / 10, part < whole ? 99.9 : 100);
}

export const STATUSES: readonly Status[] = ['covered', 'blocked', 'uncovered', 'unknown', 'exempt'];

/** Whether a task with this status should give nodes, and is not known to. */
export function isGap(status: Status): boolean {
  return status !== 'covered' && status !== 'exempt';
}
