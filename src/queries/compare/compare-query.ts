import type { Jq } from '../../awx/jq/run.js';
import type { JsonObject } from '../../base/json.js';
import { jqTokensOf } from '../jq-tokens.js';
import type { Probe } from '../probe/probe.js';
import { displayNameIn, unstablePartsOf } from '../probe/stability.js';
import type { ShippedQuery } from '../shipped/shipped-query.js';
import type { Naming } from '../write-program.js';
import { namingToAdopt } from './adopt-naming.js';
import { areSameNodes, jobLossIn, nodesGiven } from './nodes-given.js';

/** How a query that is installed stands to the shipped one for its module. */
export type Comparison =
  | { readonly is: 'same' }
  | { readonly is: 'broken'; readonly why: string }
  /** It counts the same resources, in a way that ours can follow. */
  | { readonly is: 'renamed'; readonly naming: Naming }
  /** It goes by something else than our id. With `clashes`, ours would give one of its names to another identity. */
  | { readonly is: 'other'; readonly clashes: boolean; readonly unstable?: string };

const MISSES = 'It misses resources that the module returns.';

/** @param probe Tries `theirs` on results built from the module's docs, which takes long and is seldom needed. */
export async function compareQuery(
  jq: Jq,
  theirs: string,
  ours: ShippedQuery,
  probe: () => Promise<Probe>,
): Promise<Comparison> {
  const on = async (result: JsonObject): Promise<Comparison> => {
    const given = await nodesGiven(jq, theirs, [result]);
    // A sample is known to hold a resource.
    if (given.rows.length === 0 && result === ours.sample)
      return { is: 'broken', why: given.drops[0]?.cause ?? MISSES };
    const own = await nodesGiven(jq, ours.program(), [result]);
    if (own.rows.length === 0) return { is: 'other', clashes: false };
    const loss = jobLossIn(given);
    if (!loss && areSameNodes(given, own)) return { is: 'same' };
    if (loss ?? given.rows.length < own.rows.length)
      return { is: 'broken', why: (loss ?? given.drops[0])?.cause ?? MISSES };
    const naming = await namingToAdopt(jq, theirs, ours, result);
    if (naming) return { is: 'renamed', naming };
    const asOurs = await nodesGiven(
      jq,
      ours.recordProgram(),
      given.rows.map(({ name }) => ({ id: name })),
    );
    // It may count the parts of a node too, and name them as ours would.
    if (areSameNodes(asOurs, given)) return { is: 'other', clashes: false };
    const clashes = given.rows.some(({ name }) => [...own.rows, ...asOurs.rows].some((row) => row.name === name));
    return { is: 'other', clashes, unstable: whyUnstable(await probe()) };
  };
  if (ours.blank && (await nodesGiven(jq, theirs, [ours.blank])).rows.length > 0)
    return { is: 'broken', why: 'It gives a node for a resource that does not exist, as in check mode.' };
  const onSample = await on(ours.sample);
  if (onSample.is !== 'broken' || !readsFrom(theirs, ours.sample)) return onSample;
  // A sample holds only what ours needs, so a query that looks in the right place may have missed some other field.
  const [tried, given] = [await probe(), await nodesGiven(jq, theirs, [ours.sample])];
  if (jobLossIn(given)) return onSample;
  const result = tried.records.length > 0 ? tried.example?.result : undefined;
  if (result && (await nodesGiven(jq, ours.program(), [result])).rows.length > 0) return on(result);
  return given.drops.length > 0 && given.drops.every(({ cause }) => cause.endsWith('is null.'))
    ? { is: 'other', clashes: false, unstable: whyUnstable(tried) }
    : onSample;
}

function readsFrom(program: string, result: JsonObject): boolean {
  return jqTokensOf(program).some(
    ({ text }) => text !== '.changed' && text.startsWith('.') && Object.hasOwn(result, text.slice(1)),
  );
}

export function whyUnstable(probe: Probe): string | undefined {
  const [shown, parts] = [displayNameIn(probe), unstablePartsOf(probe)];
  if (shown) return `Its name is .${shown}, which resources can share and users can change.`;
  return parts.length > 0
    ? `Its identity holds ${parts.map(({ key }) => key).join(', ')}, which can change.`
    : undefined;
}
