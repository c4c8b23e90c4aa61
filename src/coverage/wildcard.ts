import type { TaskLoad } from '../calls/calls.js';
import type { Project } from '../project/open.js';
import { faultThatLoses, type QueryVerdict } from '../queries/judge/verdict.js';
import { shippedNoNode, shippedUnnamed } from '../queries/shipped/read-shipped.js';
import type { Verdict } from './types.js';

/** A wildcard also matches the modules that are known to touch no node or to name none. It covers only those that it is seen to count. */
export function despiteWildcard(
  { catalog }: Project,
  { resolution: { module, path }, collections }: Pick<TaskLoad, 'resolution' | 'collections'>,
  { query }: Verdict,
  ofQuery: QueryVerdict,
): Verdict | undefined {
  if (query?.match !== 'wildcard' || ofQuery.givesNodes || faultThatLoses(ofQuery, 'job-lost')) return undefined;
  const noNode = shippedNoNode(module ?? '');
  const because = noNode ?? shippedUnnamed(module ?? '');
  if (because === undefined) return undefined;
  const returns = path === null ? null : catalog.docs.of(path, collections).returns;
  if (!returns || ofQuery.outline.fields.some((field) => Object.hasOwn(returns, field))) {
    const detail = `${because} The collection's wildcard query reads its result, though, and only a run shows whether that gives a node.`;
    return { status: 'unknown', reason: 'result-varies', detail, query };
  }
  return noNode
    ? { status: 'exempt', reason: 'no-node', detail: because, query }
    : { status: 'blocked', reason: 'result-unnamed', detail: because, query };
}
