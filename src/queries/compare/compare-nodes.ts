// What becomes of one query's nodes when another takes its place.
import type { Jq } from '../../awx/jq/run.js';
import { identityKey, type NodeRow } from '../../awx/node-table.js';
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { nodesOfEach } from './nodes-given.js';

const MOST_VARIANTS = 200;

export interface NodeChange {
  /** Whether the first query gives any node on these results. If not, they show nothing. */
  readonly isShown: boolean;
  /** A node that the second query does not give under the same name and identity. */
  readonly lost: NodeRow | undefined;
  /** A node that the second query gives in another way, with what it gives. */
  readonly replaced: readonly [before: NodeRow, after: NodeRow] | undefined;
}

export async function compareNodes(
  jq: Jq,
  before: string,
  after: string,
  results: readonly JsonObject[],
): Promise<NodeChange> {
  const [old, next] = await Promise.all([nodesOfEach(jq, before, results), nodesOfEach(jq, after, results)]);
  const changes = old.map(({ rows }, index) => {
    const others = next[index]?.rows ?? [];
    return { lost: without(rows, others), gained: without(others, rows) };
  });
  const pairs = changes.flatMap(({ lost: [row], gained }): [NodeRow, NodeRow][] => {
    const other = gained.find(({ name }) => name === row?.name) ?? gained[0];
    return row && other ? [[row, other]] : [];
  });
  return {
    isShown: old.some(({ rows }) => rows.length > 0),
    lost: changes.find(({ lost }) => lost.length > 0)?.lost[0],
    replaced: pairs.find(([a, b]) => a.name !== b.name) ?? pairs[0],
  };
}

/**
 * Whether the second query is shown to give each node of the first as it is. Two queries may agree on one id by chance,
 * so they are also tried on ids of another length and letter case.
 */
export async function keepsNodes(
  jq: Jq,
  before: string,
  after: string,
  results: readonly JsonObject[],
): Promise<boolean> {
  if (before === after) return true;
  const { isShown, lost } = await compareNodes(jq, before, after, results);
  if (!isShown || lost) return false;
  const edits = [(text: string) => `${text}2`, (text: string) => text.toUpperCase()];
  const variants = results.slice(0, 3).flatMap((result) => edits.flatMap((edit) => variantsOf(result, edit)));
  return (await compareNodes(jq, before, after, variants)).replaced === undefined;
}

function without(rows: readonly NodeRow[], others: readonly NodeRow[]): NodeRow[] {
  const keyOf = (row: NodeRow): string => identityKey([row.name, row.canonical_facts]);
  const keys = new Set(others.map(keyOf));
  return rows.filter((row) => !keys.has(keyOf(row)));
}

/** The result with one text or number changed, for each of the first that it holds. */
export function variantsOf(result: JsonObject, edit: (text: string) => string): JsonObject[] {
  function* vary(value: Json): Generator<Json> {
    if (typeof value === 'string') yield edit(value);
    else if (typeof value === 'number') yield value + 1000;
    else if (Array.isArray(value))
      for (const [index, item] of value.entries()) for (const other of vary(item)) yield value.with(index, other);
    else if (isObject(value))
      for (const [key, item] of Object.entries(value)) for (const other of vary(item)) yield { ...value, [key]: other };
  }
  const variants: JsonObject[] = [];
  for (const variant of vary(result)) if (variants.push(variant as JsonObject) === MOST_VARIANTS) break;
  return variants;
}
