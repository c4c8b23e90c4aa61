import { NodeTable } from '../../awx/node-table.js';
import { isObject, type Json } from '../../base/json.js';
import { groupBy } from '../../base/maps.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import type { QueryEvidence } from '../shipped/shipped-query.js';
import type { Holder } from './choose-identity.js';
import type { DraftTools } from './draft-modules.js';
import { isFromArguments } from './find-resource.js';
import { BOOKKEEPING } from './vocabulary.js';

export type Verdict = { readonly evidence: QueryEvidence } | { readonly fault: string };

/** Real results have the last word. Without any that hold a resource, the prober has it. */
export async function tryDraft(
  tools: DraftTools,
  collections: CollectionSet,
  holder: Holder,
  query: string,
): Promise<Verdict> {
  const error = await tools.jq.compile(query);
  if (error) return { fault: `does not compile: ${error.message}` };
  const real = holder.study.real.length > 0 ? await tryOnReal(tools, holder, query) : undefined;
  if (real) return real;
  const { findings } = await tools.prober.probe(query, holder.study.resolution, collections);
  // The drafter may know of a field that the docs, and so the prober, do not.
  const finding = findings.find(
    ({ consequence, kind, unproven }) => consequence && !(unproven && kind === 'query-no-output'),
  );
  return finding ? { fault: `fails on ${finding.inputs[0]?.label ?? 'any result'}` } : { evidence: 'read' };
}

async function tryOnReal({ jq }: DraftTools, { study, resource }: Holder, query: string): Promise<Verdict | undefined> {
  const outcomes = await jq.run(
    query,
    study.real.map(({ result }) => JSON.stringify(result)),
  );
  const table = new NodeTable();
  let isCounted = false;
  for (const [index, outcome] of outcomes.entries()) {
    const isSuccess = study.real[index]?.isSuccess;
    const drop = table.add('', outcome).find(({ consequence }) => isSuccess || consequence === 'job-lost');
    if (drop) return { fault: `fails on a real result (${drop.cause.replace(/\.$/, '')})` };
    const records = 'outputs' in outcome ? outcome.outputs.filter(isObject) : [];
    if (!isSuccess && records.length > 0 && isFromArguments(resource))
      return { fault: 'counts a real result of a task that failed' };
    const rows = [...groupBy(records, ({ name }) => JSON.stringify(name)).values()];
    if (!resource.isReference && rows.some((row) => new Set(row.map(({ facts }) => JSON.stringify(facts))).size > 1))
      return { fault: 'makes one node of different resources in a real result' };
    isCounted ||= isSuccess === true && records.length > 0;
  }
  if (isCounted) return { evidence: 'ran' };
  const holdsSomething = study.real.some(
    ({ result, isSuccess }) =>
      isSuccess &&
      Object.entries(result).some(([key, value]) => !BOOKKEEPING.test(key) && isData(key, value, resource.path[0])),
  );
  return holdsSomething ? { fault: 'gives no node on its real results' } : undefined;
}

/** A removal or an empty search proves nothing by giving no node. */
function isData(key: string, value: Json | undefined, root: string | null | undefined): boolean {
  if (key === 'item' || key === 'msg' || value === null || value === undefined) return false;
  return typeof value === 'object' ? Object.keys(value).length > 0 : key === root || /(id|arn)$/i.test(key);
}
