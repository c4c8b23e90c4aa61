import type { Coverage, ModuleRow, Status, Summary, TaskRow } from './types.js';

export function summarise(
  rows: readonly Pick<TaskRow, 'status' | 'bypass' | 'accepted' | 'unknownArgument'>[],
): Summary {
  const counts = noCounts();
  rows.forEach(({ status, bypass, accepted, unknownArgument }) => {
    counts[status]++;
    if (bypass) counts.bypassing++;
    if (accepted !== undefined && isGap(status)) counts.accepted++;
    if (unknownArgument) counts.unknownArguments++;
  });
  return summaryOf(counts);
}

export function totalOf(summaries: readonly Summary[]): Summary {
  const counts = noCounts();
  summaries.forEach((summary) => {
    counts.covered += summary.covered;
    counts.blocked += summary.blocked;
    counts.uncovered += summary.uncovered;
    counts.unknown += summary.unknown;
    counts.exempt += summary.exempt;
    counts.bypassing += summary.bypassing ?? 0;
    counts.accepted += summary.accepted ?? 0;
    counts.unknownArguments += summary.unknownArguments ?? 0;
  });
  return summaryOf(counts);
}

type Counts = Record<Exclude<keyof Summary, 'tasks' | 'percent'>, number>;

function noCounts(): Counts {
  return {
    covered: 0,
    blocked: 0,
    uncovered: 0,
    unknown: 0,
    exempt: 0,
    bypassing: 0,
    accepted: 0,
    unknownArguments: 0,
  };
}

function summaryOf(counts: Counts): Summary {
  const { covered, blocked, uncovered, unknown, exempt, bypassing, accepted, unknownArguments } = counts;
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
