import type { JsonObject } from '../../base/json.js';
import { jobLossIn, type NodesGiven } from '../../queries/compare/nodes-given.js';
import { nodesInJobs } from '../../queries/compare/nodes-in-jobs.js';
import type { DraftTools } from '../../queries/draft/draft-modules.js';
import type { RealResults } from '../../queries/real-results.js';
import type { WrittenQuery } from '../../queries/written/entries.js';
import type { Expectations } from '../need.js';
import type { ModuleName, StandingQueries } from './standing-queries.js';

/** What `cover` does about a module. With both `query` and `left`, what is written does not count the module. */
export interface Choice {
  /** Without it the written collection has no entry for the module. */
  readonly query?: WrittenQuery;
  /** Why the module stays without a working query, and the next step. */
  readonly left?: string;
  /** Whether any query of ours would name its resources otherwise than one that stays. */
  readonly wouldClash?: boolean;
  /** Why the query that it has from elsewhere does not do. */
  readonly replaces?: string;
  /** Why its committed query does not stay. */
  readonly outdates?: string;
}

export const SWITCHED_OFF: WrittenQuery = { program: '', origin: 'off', evidence: 'read' };

/** All that a choice is made with, for the modules of one set of collections. */
export interface CoverContext {
  readonly tools: DraftTools;
  readonly standing: StandingQueries;
  readonly expectations: Expectations;
  /** What the written collection holds now. */
  readonly earlier: ReadonlyMap<string, WrittenQuery>;
  readonly results: RealResults;
  readonly rename: boolean;
  readonly prune: boolean;
}

/** Undefined if the module has no real results. */
export async function onRealResults(
  { tools, results }: CoverContext,
  program: string,
  { reportedAs }: ModuleName,
): Promise<NodesGiven | undefined> {
  const real = results.get(reportedAs ?? '');
  return real && nodesInJobs(tools.jq, program, real);
}

/** Whether a query gives nodes on the module's real results, and does not lose the job. */
export async function isProven(context: CoverContext, program: string, resolution: ModuleName): Promise<boolean> {
  const given = await onRealResults(context, program, resolution);
  return given !== undefined && given.rows.length > 0 && !jobLossIn(given);
}

/** Whether it gives nodes on what the module's docs and code say that it returns. */
export async function isSound(
  { tools, standing }: CoverContext,
  program: string,
  resolution: ModuleName,
): Promise<boolean> {
  const { records, findings } = await tools.prober.probe(program, resolution, standing.collections);
  return (
    records.length > 0 && !findings.some(({ consequence, always, unproven }) => consequence && (always || !unproven))
  );
}

/** The results on which a module's queries are compared: real ones, the shipped sample, and what the docs give each. */
export async function knownResults(
  { tools, standing, results }: CoverContext,
  resolution: ModuleName,
  programs: readonly string[],
): Promise<JsonObject[]> {
  const real = results.get(resolution.reportedAs ?? '')?.examples.filter(({ isSuccess }) => isSuccess) ?? [];
  const sample = standing.shipped(resolution.module ?? '')?.sample;
  const probes = await Promise.all(programs.map((each) => tools.prober.probe(each, resolution, standing.collections)));
  const tried = probes.flatMap(({ example }) => (example ? [example.result] : []));
  return [...real.map(({ result }) => result), ...(sample ? [sample] : []), ...tried];
}
