import type { Jq } from '../../awx/jq/run.js';
import { omit } from '../../base/json.js';
import { nodesGiven } from '../compare/nodes-given.js';
import type { Prober } from '../probe/prober.js';
import type { ShippedQuery } from './shipped-query.js';

/** Whether a shipped query can find nothing on the modelled release, whose results leave out the module's arguments. */
export async function lacksItsInvocation(jq: Jq, prober: Prober, shipped: ShippedQuery): Promise<boolean> {
  const program = shipped.program();
  if (!program.includes('invocation') || prober.hasInvocation()) return false;
  return (await nodesGiven(jq, program, [omit(shipped.sample, 'invocation')])).rows.length === 0;
}

export const WANTS_INVOCATION =
  'Only its arguments name the resource, and from ansible-core 2.21 a result leaves them out. Give an older release with --ansible-core if your jobs run one, or set inject_invocation = True in ansible.cfg.';
