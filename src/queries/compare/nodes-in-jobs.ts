import { syntaxDrop, type Drop } from '../../awx/drop-records.js';
import type { Jq } from '../../awx/jq/run.js';
import { NodeTable, type NodeRow } from '../../awx/node-table.js';
import { cachedFor, remember } from '../../base/maps.js';
import type { ModuleResults } from '../real-results.js';
import type { NodesGiven } from './nodes-given.js';

/** What AWX makes of a query on all of a module's real results. `drops` has the first of each kind. */
export interface NodesInJobs extends NodesGiven {
  /** Two rows clash only within one job. */
  readonly byJob: ReadonlyMap<number, readonly NodeRow[]>;
}

const runsOf = cachedFor<ModuleResults, string, { run?: Promise<NodesInJobs> }>(() => ({}));

export function nodesInJobs(jq: Jq, program: string, results: ModuleResults): Promise<NodesInJobs> {
  return (runsOf(results, program).run ??= count(jq, program, results));
}

async function count(jq: Jq, program: string, results: ModuleResults): Promise<NodesInJobs> {
  const error = await jq.compile(program);
  if (error) return { rows: [], drops: [syntaxDrop(error.message)], byJob: new Map() };
  const tables = new Map<number, NodeTable>();
  const drops = new Map<string, Drop>();
  for (const batch of results.batches()) {
    const outcomes = await jq.run(
      program,
      batch.map(([, input]) => input),
    );
    for (const [index, outcome] of outcomes.entries()) {
      const table = remember(tables, batch[index]?.[0] ?? 0, () => new NodeTable());
      for (const drop of table.add('', outcome)) remember(drops, `${drop.kind} ${drop.consequence}`, () => drop);
    }
  }
  const byJob = new Map(Array.from(tables, ([job, table]) => [job, table.rows()]));
  return { rows: [...byJob.values()].flat(), drops: [...drops.values()], byJob };
}
