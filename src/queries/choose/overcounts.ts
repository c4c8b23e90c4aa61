// A query may store its nodes without a fault and still count too many. Only the shipped data can tell that.
import type { Jq } from '../../awx/jq/run.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { satisfies } from '../../catalog/versions.js';
import { areSameNodes, nodesGiven } from '../compare/nodes-given.js';
import { shippedFile, shippedNoNode, shippedUnnamed } from '../shipped/read-shipped.js';
import { shippedQuery, type ShippedQuery } from '../shipped/shipped-query.js';
import type { Objection } from './choice.js';

/** Whether a query gives one resource two names, as the platform spells its id in more than one letter case. */
export async function keepsCase(jq: Jq, program: string, shipped: ShippedQuery | undefined): Promise<boolean> {
  if (!shipped?.ignoresCase || program === shipped.program()) return false;
  const { rows } = await nodesGiven(jq, program, shipped.sample);
  return rows.some(({ name }) => name !== name.toLowerCase() && name !== name.toUpperCase());
}

/** Why the wildcard of a module's collection counts too many, if that is known of this version. */
export function whyWildcardOvercounts(module: string, version: string | null): string | undefined {
  const { 'wildcard-overcounts': because, versions = '*' } = shippedFile(splitFqcn(module)[0]);
  return because !== undefined && satisfies(version ?? '', versions) === true ? because : undefined;
}

/** Why that wildcard must not serve this module. */
export async function objectionToWildcard(
  jq: Jq,
  program: string,
  module: string,
  version: string | null,
): Promise<Objection | undefined> {
  const because = whyWildcardOvercounts(module, version);
  if (because === undefined) return undefined;
  const shipped = shippedQuery(module, version);
  if (!shipped) return (shippedNoNode(module) ?? shippedUnnamed(module)) ? { code: 'overcounts', because } : undefined;
  const [theirs, ours] = await Promise.all([
    nodesGiven(jq, program, shipped.sample),
    nodesGiven(jq, shipped.program(), shipped.sample),
  ]);
  return areSameNodes(theirs, ours) ? undefined : { code: 'overcounts', because };
}
