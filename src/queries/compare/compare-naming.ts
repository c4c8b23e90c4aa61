import type { Jq } from '../../awx/jq/run.js';
import { instabilityOf, type Instability } from '../judge/stability.js';
import type { QueryVerdict } from '../judge/verdict.js';
import type { ShippedQuery } from '../shipped/shipped-query.js';
import type { Naming } from '../write-program.js';
import { namingToAdopt } from './adopt-naming.js';
import { areSameNodes, nodesGiven, nodesOfEach } from './nodes-given.js';

/** How a query that is installed names its resources, beside the shipped one for its module. */
export type Comparison =
  | { readonly is: 'same' }
  /** It counts the same resources, in a way that ours can follow. */
  | { readonly is: 'renamed'; readonly naming: Naming }
  /** It goes by something else than our id. With `clashes`, ours would give one of its names to another identity. */
  | { readonly is: 'other'; readonly clashes: boolean; readonly instability?: Instability };

export async function compareNaming(
  jq: Jq,
  theirs: string,
  verdict: QueryVerdict,
  ours: ShippedQuery,
): Promise<Comparison> {
  const result = ours.isBehind(theirs) ? ours.sample : verdict.shipped?.sharedResult;
  if (!result) return { is: 'other', clashes: false, instability: instabilityOf(verdict) };
  const [given, own] = [await nodesGiven(jq, theirs, result), await nodesGiven(jq, ours.program(), result)];
  if (areSameNodes(given, own)) return { is: 'same' };
  const naming = await namingToAdopt(jq, theirs, ours, result);
  if (naming) return { is: 'renamed', naming };
  const found = given.rows.map(({ name }) => ({ id: name }));
  const asOurs = (await nodesOfEach(jq, ours.recordProgram(), found)).flatMap(({ rows }) => rows);
  // It may count the parts of a node too, and name them as ours would.
  if (areSameNodes({ rows: asOurs }, given)) return { is: 'other', clashes: false };
  const clashes = given.rows.some(({ name }) => [...own.rows, ...asOurs].some((row) => row.name === name));
  return { is: 'other', clashes, instability: instabilityOf(verdict) };
}
