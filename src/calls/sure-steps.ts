import { definitionOf, nodeOf, type CallNode, type Definition } from './call.js';
import type { Calls } from './calls.js';
import { mayBeSkipped, maySkipTarget } from './may-be-skipped.js';
import type { FilledIn } from './trace.js';

/**
 * What runs whenever these start, and fails the play if it fails. Ansible looks for an included file or a handler only
 * when it gets there, so one that is missing elsewhere may be meant to be.
 */
export function sureSteps(calls: Calls, starts: readonly Definition[], filledIn?: FilledIn): Set<Definition> {
  const sure = new Set<Definition>();
  const nodes = new Set<CallNode>(starts);
  for (const node of nodes) {
    const definition = definitionOf(node);
    if (mayBeSkipped(definition)) continue;
    sure.add(definition);
    const isRescued = definition.type === 'block' && definition.data.has('rescue');
    for (const call of calls.from(node, filledIn)) {
      const { kind, section, possible } = call;
      const isHandler = kind === 'handlers' || kind === 'handlers_from' || section === 'handlers';
      const isAside = isHandler || (isRescued && section !== 'always');
      if (!isAside && !possible && !maySkipTarget(call)) nodes.add(nodeOf(call));
    }
  }
  return sure;
}
