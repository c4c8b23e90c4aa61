// Finds how another query names a resource, so that ours can give it the same name and identity.
import type { Jq } from '../../awx/jq/run.js';
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { compareText } from '../../base/order.js';
import type { ShippedQuery } from '../shipped/shipped-query.js';
import { BY_ID, type Naming } from '../write-program.js';
import { variantsOf } from './compare-nodes.js';
import { areSameNodes, nodesGiven, nodesOfEach } from './nodes-given.js';

/** The naming with which ours gives what `theirs` gives, if theirs is made of nothing but our id and fixed text. */
export async function namingToAdopt(
  jq: Jq,
  theirs: string,
  ours: ShippedQuery,
  result: JsonObject,
): Promise<Naming | undefined> {
  const [kind, ...others] = ours.kinds;
  if (kind === undefined || others.length > 0) return undefined;
  const programWith = (naming: Naming): string => ours.program(new Map([[kind, naming]]));
  const [row] = (await nodesGiven(jq, theirs, result)).rows;
  const text = JSON.stringify([row?.name, row?.canonical_facts]);
  const id = (await nodesGiven(jq, programWith(BY_ID), result)).rows
    .map(({ name }) => name)
    .sort((a, b) => b.length - a.length)
    .find((each) => text.includes(escaped(each)));
  if (!row || id === undefined) return undefined;
  const naming = { name: expressionOf(row.name, id), identity: expressionOf(row.canonical_facts, id) };

  // What looked like fixed text may be another field, which shows once that field changes.
  const results = [result, ...variantsOf(result, (text) => `${text}2`)];
  const [given, wanted] = [await nodesOfEach(jq, programWith(naming), results), await nodesOfEach(jq, theirs, results)];
  const agrees = given.every((own, index) => {
    const other = wanted[index] ?? own;
    return areSameNodes(own, other) || (index > 0 && own.rows.length !== other.rows.length);
  });
  return agrees ? naming : undefined;
}

const escaped = (text: string): string => JSON.stringify(text).slice(1, -1);

/** The jq that gives a value, with `.id` wherever that holds the id. */
function expressionOf(value: Json, id: string): string {
  if (value === id) return '.id';
  if (typeof value === 'number' && String(value) === id) return '(.id | tonumber)';
  if (typeof value === 'string') return `"${value.split(id).map(escaped).join('\\(.id)')}"`;
  if (Array.isArray(value)) return `[${value.map((item) => expressionOf(item, id)).join(', ')}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.entries(value).sort(([a], [b]) => compareText(a, b));
  return `{${members.map(([key, item]) => `${JSON.stringify(key)}: ${expressionOf(item, id)}`).join(', ')}}`;
}
