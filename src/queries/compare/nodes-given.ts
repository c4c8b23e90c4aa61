import { syntaxDrop, type Drop } from '../../awx/drop-records.js';
import { stringifyExactly } from '../../awx/exact-json.js';
import type { Jq, JqOutcome } from '../../awx/jq/run.js';
import { identityKey, NodeTable, type NodeRow } from '../../awx/node-table.js';
import type { JsonObject } from '../../base/json.js';
import { remember } from '../../base/maps.js';

/** What AWX makes of a query's outputs for one job. */
export interface NodesGiven {
  readonly rows: readonly NodeRow[];
  readonly drops: readonly Drop[];
}

/** For each job, given as its results. jq is called once for all. */
export async function nodesOfJobs(
  jq: Jq,
  program: string,
  jobs: readonly (readonly JsonObject[])[],
): Promise<NodesGiven[]> {
  // Each call compiles the program, so for one result it is first assumed to be sound.
  const run = (): Promise<JqOutcome[]> => jq.run(program, jobs.flat().map(stringifyExactly));
  const early = jobs.flat().length === 1 ? await run() : undefined;
  const error = early?.every((outcome) => 'outputs' in outcome) ? undefined : await jq.compile(program);
  if (error) return jobs.map(() => ({ rows: [], drops: [syntaxDrop(error.message)] }));
  const outcomes = early ?? (await run());
  return jobs.map(({ length }) => {
    const table = new NodeTable();
    const drops = outcomes.splice(0, length).flatMap((outcome) => table.add('', outcome));
    return { rows: table.rows(), drops };
  });
}

const given = new WeakMap<Jq, WeakMap<JsonObject, Map<string, Promise<NodesGiven>>>>();

/** One result is mostly a sample, on which several comparisons try the same query. */
export function nodesGiven(jq: Jq, program: string, results: readonly JsonObject[]): Promise<NodesGiven> {
  const run = async (): Promise<NodesGiven> => (await nodesOfJobs(jq, program, [results]))[0] as NodesGiven;
  const [only, ...others] = results;
  if (!only || others.length > 0) return run();
  const byResult = remember(given, jq, () => new WeakMap());
  return remember(
    remember(byResult, only, () => new Map<string, Promise<NodesGiven>>()),
    program,
    run,
  );
}

export const jobLossIn = ({ drops }: NodesGiven): Drop | undefined =>
  drops.find(({ consequence }) => consequence === 'job-lost');

/** Whether two queries give the same names to the same identities. */
export function areSameNodes(a: NodesGiven, b: NodesGiven): boolean {
  const keyOf = ({ rows }: NodesGiven): string => identityKey(rows.map((row) => [row.name, row.canonical_facts]));
  return keyOf(a) === keyOf(b);
}
