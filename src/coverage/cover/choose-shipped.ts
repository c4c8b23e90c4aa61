import type { Resolution } from '../../catalog/resolve-module.js';
import { lacksItsInvocation, WANTS_INVOCATION } from '../../queries/shipped/needs-invocation.js';
import { shippedUnnamed } from '../../queries/shipped/read-shipped.js';
import { isSound, onRealResults, type Choice, type CoverContext } from './choice.js';

/** Undefined if nothing is shipped for the module, or the evidence is against it. */
export async function chooseShipped(context: CoverContext, resolution: Resolution): Promise<Choice | undefined> {
  const { standing, tools } = context;
  const module = resolution.module ?? '';
  const [shipped, unnamed] = [standing.shipped(module), shippedUnnamed(module)];
  if (unnamed) return { left: `${unnamed} To have the resource counted, follow the task with one that looks it up.` };
  if (!shipped) return undefined;
  const ours = await standing.namings.follow(shipped);
  if ('foreign' in ours) {
    const left = `The query for ${ours.foreign} names the same resources by fields that ours does not find, so ours would count them twice. Add one by hand that gives the same names.`;
    return { left, wouldClash: true };
  }
  const { program } = ours;
  if (await standing.faultOnRealResults(program, resolution.reportedAs ?? '')) return undefined;
  if (!(await onRealResults(context, program, resolution))?.rows.length) {
    if (await lacksItsInvocation(tools.jq, tools.prober, shipped)) return { left: WANTS_INVOCATION };
    if (!shipped.fits && !(await isSound(context, program, resolution))) return undefined;
  }
  return { query: { program, origin: 'shipped', evidence: shipped.evidence } };
}
