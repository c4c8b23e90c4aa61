import { problem, type Diagnostics, type Problem } from '../base/diagnostics.js';
import { remember } from '../base/maps.js';
import type { Calls } from '../calls/calls.js';
import { unitsUnder } from '../calls/reach.js';
import type { Resolution } from '../catalog/resolve-module.js';
import type { Judgement, Judgements } from './module-status.js';

/** Warns of each playbook that reaches a query which loses more than its own task's nodes. */
export function warnOfLostJobs(diagnostics: Diagnostics, calls: Calls, judgements: Judgements): void {
  const warnings = new Map<Resolution, Problem>();
  for (const [resolution, judgement] of judgements) {
    const warning = warningOf(resolution, judgement);
    if (warning) warnings.set(resolution, warning);
  }
  if (warnings.size === 0) return;
  const inFiles = new Map<string, Set<Problem>>();
  calls.eachTask(({ path }, loads) =>
    loads.forEach(({ resolution }) => {
      const warning = warnings.get(resolution);
      if (warning) remember(inFiles, path, () => new Set()).add(warning);
    }),
  );
  for (const playbook of calls.playbooks)
    for (const { path } of unitsUnder(calls, playbook))
      inFiles.get(path)?.forEach((warning) => diagnostics.add(playbook.path, warning));
}

function warningOf({ module }: Resolution, { facts, verdict: { query } }: Judgement): Problem | undefined {
  if (!facts?.loss) return undefined;
  const cause = `the query for ${module} (${query?.file}:${query?.line}). ${facts.loss.cause}`;
  if (facts.loss.of !== 'report') {
    const when = facts.loss.of === 'job' ? 'loses' : 'can lose';
    return problem(
      'warning',
      'job-loses-nodes',
      null,
      `A job of this playbook ${when} all its nodes because of ${cause}`,
    );
  }
  const message = `A job of this playbook can store a row that keeps metrics-utility from building any usage report, because of ${cause}`;
  return problem('warning', 'job-stops-report', null, message);
}
