import type { Resolution } from '../../catalog/resolve-module.js';
import { jobLossIn, nodesGiven, type NodesGiven } from '../../queries/compare/nodes-given.js';
import type { DraftTools } from '../../queries/draft/draft-modules.js';
import type { RealResults } from '../../queries/real-results.js';
import type { WrittenQuery } from '../../queries/written/entries.js';
import type { Expectations } from '../need.js';
import type { StandingQueries } from './standing-queries.js';

/** What `cover` does about a module. With both `query` and `left`, what is written does not count the module. */
export interface Choice {
  readonly query?: WrittenQuery;
  /** Why the module stays without a working query, and the next step. */
  readonly left?: string;
  /** Whether any query of ours would name its resources otherwise than one that stays, so an earlier one must go. */
  readonly wouldClash?: boolean;
  /** Why the query that it has from elsewhere does not do. */
  readonly replaces?: string;
}

/** All that a choice is made with, for the modules of one set of collections. */
export interface CoverContext {
  readonly tools: DraftTools;
  readonly standing: StandingQueries;
  readonly expectations: Expectations;
  /** What the written collection holds now. */
  readonly earlier: ReadonlyMap<string, WrittenQuery>;
  readonly results: RealResults;
}

/** Undefined if the module has no real results. */
export async function onRealResults(
  { tools, results }: CoverContext,
  program: string,
  { reportedAs }: Resolution,
): Promise<NodesGiven | undefined> {
  const real = results.get(reportedAs ?? '')?.map(({ result }) => result);
  return real && nodesGiven(tools.jq, program, real);
}

/** Whether a query gives nodes on the module's real results, and does not lose the job. */
export async function isProven(context: CoverContext, program: string, resolution: Resolution): Promise<boolean> {
  const given = await onRealResults(context, program, resolution);
  return given !== undefined && given.rows.length > 0 && !jobLossIn(given);
}

/** Whether it gives nodes on what the module's docs and code say that it returns. */
export async function isSound(
  { tools, standing }: CoverContext,
  program: string,
  resolution: Resolution,
): Promise<boolean> {
  const { records, findings } = await tools.prober.probe(program, resolution, standing.collections);
  return (
    records.length > 0 && !findings.some(({ consequence, always, unproven }) => consequence && (always || !unproven))
  );
}
