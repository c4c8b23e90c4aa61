// Holds someone else's query against the one that playgraph ships for the module, which comes with a sample result.
import type { Jq } from '../../awx/jq/run.js';
import type { JsonObject } from '../../base/json.js';
import { jobLossIn, nodesGiven } from '../compare/nodes-given.js';
import type { ShippedQuery } from '../shipped/shipped-query.js';
import { faultOf, isAboutNull, type Harm } from './fault.js';
import { isMadeUp } from './trial.js';
import type { HeldAgainstShipped, QueryVerdict } from './verdict.js';

export async function holdAgainstShipped(
  jq: Jq,
  program: string,
  ours: ShippedQuery,
  { outline, records, example, real }: QueryVerdict,
): Promise<HeldAgainstShipped> {
  const suspect = async (harm: Harm, result: JsonObject): Promise<HeldAgainstShipped> => {
    const { outcome } = await nodesGiven(jq, program, result);
    const trial = { kind: result === example?.result ? example.kind : 'shipped', result, outcome } as const;
    return { fault: faultOf(harm, [trial], 'always', { code: 'our-sample', confidence: 'suspected' }) };
  };
  const on = async (result: JsonObject): Promise<HeldAgainstShipped> => {
    const [given, own] = await Promise.all([nodesGiven(jq, program, result), nodesGiven(jq, ours.program(), result)]);
    if (own.rows.length === 0) return {};
    const loss = jobLossIn(given);
    if (!loss && given.rows.length >= own.rows.length) return { sharedResult: result };
    const isPartial = given.rows.length > 0;
    const misses = { kind: 'query-no-output', consequence: 'record-dropped', isPartial } as const;
    return suspect(loss ?? given.drops[0] ?? misses, result);
  };
  if (ours.blank && (await nodesGiven(jq, program, ours.blank)).rows.length > 0)
    return suspect({ kind: 'query-false-node', consequence: 'record-dropped', hasEmptyName: false }, ours.blank);

  const [onSample, given] = [await on(ours.sample), await nodesGiven(jq, program, ours.sample)];
  const looksInRightPlace = outline.fields.some((field) => field !== 'changed' && Object.hasOwn(ours.sample, field));
  if (!onSample.fault || jobLossIn(given) || !(looksInRightPlace || real?.givesNodes)) return onSample;
  // A sample holds only what ours needs, so the query may have lacked some other field, which a fuller result has.
  const fuller = records.length > 0 && example ? await on(example.result) : {};
  // The docs may leave out the very key that leads the query astray, as an empty `state` does `.state // .`.
  const isMisled = async (result: JsonObject): Promise<boolean> =>
    Object.keys(ours.sample).some((key) => !Object.hasOwn(result, key)) &&
    (await nodesGiven(jq, program, { ...ours.sample, ...result })).rows.length === 0;
  if (fuller.sharedResult && example && isMadeUp(example) && (await isMisled(example.result))) return onSample;
  if (fuller.fault ?? fuller.sharedResult) return fuller;
  const lacksField =
    given.drops.length > 0 && given.drops.every((drop) => drop.consequence === 'record-dropped' && isAboutNull(drop));
  return lacksField || real?.givesNodes ? {} : onSample;
}
