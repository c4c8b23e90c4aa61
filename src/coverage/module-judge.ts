import type { Catalog } from '../catalog/catalog.js';
import type { Resolution } from '../catalog/resolve.js';
import type { Linked, Way } from '../graph/linked.js';
import { reachOf, tasksOf } from '../graph/reach.js';
import type { Probe } from '../queries/probe/probe.js';
import type { Prober } from '../queries/prober.js';
import { problem } from '../source/diagnostics.js';
import { judgeModule } from './judge-module.js';
import type { Verdict } from './types.js';

export type Use = Pick<Way, 'resolution' | 'collections'>;

/** Each module's verdict, with what was learnt by trying its query. */
type Judgements = ReadonlyMap<Resolution, { readonly verdict: Verdict; readonly probe: Probe | undefined }>;

export async function judgeModules(
  { store }: Catalog,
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
      verdict: judgeModule(resolution, { workspace: store.workspace, collections, queries, isExempt, probe }),
    });
  }
  return judgements;
}

/** Warns of each playbook that reaches a query which takes the nodes of all its other tasks with it. */
export function warnOfLostJobs({ store }: Catalog, linked: Linked, judgements: Judgements): void {
  const fatal = new Map<Resolution, string>();
  for (const [resolution, { probe, verdict }] of judgements) {
    const flaw = probe?.flaws.find(({ consequence, doubt }) => consequence === 'job-lost' && !doubt);
    const when = flaw?.always ? 'loses' : 'can lose';
    if (flaw)
      fatal.set(
        resolution,
        `A job of this playbook ${when} all its nodes to the query for ${resolution.module} (${verdict.query?.file}:${verdict.query?.line}). ${flaw.cause}`,
      );
  }
  if (fatal.size === 0) return;
  const reach = reachOf(linked);
  for (const playbook of linked.playbooks) {
    const tasks = [...reach(playbook)].flatMap((unit) => (unit.type === 'role' ? [] : tasksOf(unit)));
    const messages = new Set(
      tasks.flatMap((task) => linked.waysOf(task).flatMap(({ resolution }) => fatal.get(resolution) ?? [])),
    );
    for (const message of messages)
      store.workspace.diagnostics.add(playbook.path, problem('warning', 'job-loses-nodes', null, message));
  }
}
