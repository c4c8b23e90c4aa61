import { problem, type Diagnostics } from '../base/diagnostics.js';
import type { Calls } from '../calls/calls.js';
import { reachOf } from '../calls/reachable.js';
import type { Resolution } from '../catalog/resolve-module.js';
import { tasksOf } from '../content/playbook.js';
import type { Judgements } from './module-status.js';

/** Warns of each playbook that reaches a query which takes the nodes of all its other tasks with it. */
export function warnOfLostJobs(diagnostics: Diagnostics, calls: Calls, judgements: Judgements): void {
  const fatal = new Map<Resolution, string>();
  for (const [resolution, { probe, verdict }] of judgements) {
    const finding = probe?.findings.find(({ consequence, unproven }) => consequence === 'job-lost' && !unproven);
    const when = finding?.always ? 'loses' : 'can lose';
    if (finding)
      fatal.set(
        resolution,
        `A job of this playbook ${when} all its nodes to the query for ${resolution.module} (${verdict.query?.file}:${verdict.query?.line}). ${finding.cause}`,
      );
  }
  if (fatal.size === 0) return;
  const reach = reachOf(calls);
  for (const playbook of calls.playbooks) {
    const tasks = [...reach(playbook)].flatMap((unit) => (unit.type === 'role' ? [] : tasksOf(unit)));
    const messages = new Set(
      tasks.flatMap((task) => calls.loadsOf(task).flatMap(({ resolution }) => fatal.get(resolution) ?? [])),
    );
    for (const message of messages)
      diagnostics.add(playbook.path, problem('warning', 'job-loses-nodes', null, message));
  }
}
