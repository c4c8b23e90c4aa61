import type { CollectionSet } from '../../catalog/collection-set.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { asText, dig, type Value } from '../../yaml/values.js';
import type { Judge, ModuleName } from '../judge/judge.js';
import { compareNodes } from './compare-nodes.js';

/** What one node was called and is called. If no result is at hand that gives one, these are the jq that makes the name. */
export interface Renamed {
  readonly before: string;
  readonly after: string;
  readonly isShown: boolean;
}

/** Whether a query names a module's nodes otherwise than the query of an earlier file did. */
export async function renamedSince(
  judge: Judge,
  earlierFile: Value | undefined,
  program: string,
  module: ModuleName,
  collections: CollectionSet,
): Promise<Renamed | undefined> {
  const key = module.reportedAs ?? '';
  const earlier = asText(dig(dig(earlierFile, key) ?? dig(earlierFile, `${splitFqcn(key)[0]}.*`), 'query'));
  if (!earlier || earlier === program) return undefined;
  const [old, now] = await Promise.all([
    judge.verdictOn(earlier, module, collections),
    judge.verdictOn(program, module, collections),
  ]);
  // A query that never gave a node has no names to keep.
  if (old.faults.some(({ confidence }) => confidence === 'always')) return undefined;
  const results = [old, now].flatMap(({ example }) => (example ? [example.result] : []));
  const { isShown, replaced } = await compareNodes(judge.jq, earlier, program, results);
  const [before, after] = isShown
    ? (replaced?.map(({ name }) => name) ?? [])
    : [old, now].map(({ outline }) => outline.literal?.get('name')?.source);
  return before !== undefined && after !== undefined && before !== after ? { before, after, isShown } : undefined;
}
