import type { Resolution } from '../../catalog/resolve-module.js';
import { shippedUnnamed } from '../shipped/read-shipped.js';
import type { Choice } from './choice.js';
import type { ChoiceContext } from './context.js';

/** Undefined if nothing is shipped for the module, or the evidence is against it. */
export async function chooseShipped(
  { existing, judge }: ChoiceContext,
  module: Resolution,
): Promise<Choice | undefined> {
  const [shipped, because] = [existing.shipped(module.module), shippedUnnamed(module.module ?? '')];
  if (because) return { left: { code: 'unnamed', because } };
  if (!shipped) return undefined;
  const ours = await existing.namings.follow(shipped);
  if ('foreign' in ours) return { left: { code: 'foreign-naming', module: ours.foreign }, wouldClash: true };
  const { program } = ours;
  const choice: Choice = { query: { program, origin: 'shipped', evidence: shipped.evidence } };
  if (await existing.objectionOnRealResults(program, module)) return undefined;
  const wantsInvocation = judge.wantsInvocation(shipped);
  // The tests hold each shipped query to its sample, so with nothing else to go by there is nothing to judge.
  if (shipped.fits && !wantsInvocation) return choice;

  const { status, givesNodes, real } = await existing.verdictOn(program, module);
  if (real?.givesNodes) return choice;
  if (wantsInvocation) return { left: { code: 'wants-invocation' } };
  return givesNodes && status !== 'broken' ? choice : undefined;
}
