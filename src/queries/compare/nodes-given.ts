import { syntaxDrop, type Drop } from '../../awx/drop-records.js';
import { stringifyExactly } from '../../awx/exact-json.js';
import type { Jq, JqOutcome } from '../../awx/jq/run.js';
import { identityKey, NodeTable, type NodeRow } from '../../awx/node-table.js';
import type { JsonObject } from '../../base/json.js';
import { memoized, remember } from '../../base/maps.js';

/** What AWX makes of a query's output for one result. */
export interface NodesGiven {
  readonly outcome: JqOutcome;
  readonly rows: readonly NodeRow[];
  readonly drops: readonly Drop[];
}

/** The nodes of each result by itself. jq is called once for all. */
export async function nodesOfEach(jq: Jq, program: string, results: readonly JsonObject[]): Promise<NodesGiven[]> {
  // Each call compiles the program, so for one result it is first assumed to be sound.
  const run = (): Promise<JqOutcome[]> => jq.run(program, results.map(stringifyExactly));
  const early = results.length === 1 ? await run() : undefined;
  const error = early?.every((outcome) => 'outputs' in outcome) ? undefined : await jq.compile(program);
  if (error) return results.map(() => ({ outcome: { error: error.message }, rows: [], drops: [syntaxDrop(error)] }));
  return (early ?? (await run())).map((outcome) => {
    const table = new NodeTable();
    const drops = table.add('', outcome);
    return { outcome, rows: table.rows(), drops };
  });
}

const givenBy = memoized<Jq, WeakMap<JsonObject, Map<string, Promise<NodesGiven>>>>(() => new WeakMap());

/** The result is mostly a sample, on which several comparisons try the same query. */
export function nodesGiven(jq: Jq, program: string, result: JsonObject): Promise<NodesGiven> {
  const byProgram = remember(givenBy(jq), result, () => new Map<string, Promise<NodesGiven>>());
  return remember(byProgram, program, async () => (await nodesOfEach(jq, program, [result]))[0] as NodesGiven);
}

export const jobLossIn = ({ drops }: NodesGiven): Drop | undefined =>
  drops.find(({ consequence }) => consequence === 'job-lost');

/** Whether two queries give the same names to the same identities. */
export function areSameNodes(a: Pick<NodesGiven, 'rows'>, b: Pick<NodesGiven, 'rows'>): boolean {
  const keyOf = ({ rows }: typeof a): string => identityKey(rows.map((row) => [row.name, row.canonical_facts]));
  return keyOf(a) === keyOf(b);
}
