import { problem } from '../base/diagnostics.js';
import type { Calls, TaskLoad } from '../calls/calls.js';
import { reachOf } from '../calls/reachable.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Resolution } from '../catalog/resolve-module.js';
import { tasksOf } from '../content/playbook.js';
import type { Probe } from '../queries/probe/probe.js';
import type { Prober } from '../queries/probe/prober.js';
import { judgeModule } from './module-status.js';
import type { Verdict } from './types.js';

export type Use = Pick<TaskLoad, 'resolution' | 'collections'>;

/** Each module's verdict, with what was learnt by trying its query. */
type Judgements = ReadonlyMap<Resolution, { readonly verdict: Verdict; readonly probe: Probe | undefined }>;

export async function judgeModules(
  { loader }: Catalog,
  uses: Iterable<Use>,
  prober: Prober,
  isExempt: (module: string) => boolean,
): Promise<Judgements> {
  const judgements = new Map<Resolution, { verdict: Verdict; probe: Probe | undefined }>();
  for (const { resolution, collections } of uses) {
    const queries = prober.queriesOf(collections);
    const match = resolution.failure ? undefined : queries.find(resolution.reportedAs);
    const probe = match && (await prober.probe(match.program, resolution, collections));
    judgements.set(resolution, {
      probe,
      verdict: judgeModule(resolution, { workspace: loader.workspace, collections, queries, isExempt, probe }),
    });
  }
  return judgements;
}

/** Warns of each playbook that reaches a query which takes the nodes of all its other tasks with it. */
export function warnOfLostJobs({ loader }: Catalog, calls: Calls, judgements: Judgements): void {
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
      loader.workspace.diagnostics.add(playbook.path, problem('warning', 'job-loses-nodes', null, message));
  }
}
