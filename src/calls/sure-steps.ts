import { isType, type ContentItem } from '../content/content-item.js';
import { tagsOf } from '../content/keywords.js';
import { loopKeyOf } from '../content/module-args.js';
import { asList, Sequence, type Mapping } from '../yaml/values.js';
import { definitionOf, nodeOf, type CallNode, type Definition } from './call.js';
import type { Calls } from './calls.js';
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
    if (isGuarded(definition)) continue;
    sure.add(definition);
    const isRescued = definition.type === 'block' && definition.data.has('rescue');
    for (const call of calls.from(node, filledIn)) {
      const { kind, section, possible, passes } = call;
      const isHandler = kind === 'handlers' || kind === 'handlers_from' || section === 'handlers';
      const isAside = isHandler || (isRescued && section !== 'always');
      if (!isAside && !possible && !(passes && hasCondition(passes))) nodes.add(nodeOf(call));
    }
  }
  return sure;
}

export function isGuarded(definition: ContentItem): boolean {
  if (!('data' in definition)) return false;
  const { data } = definition;
  const loopKey = isType(definition, 'task') ? loopKeyOf(definition) : undefined;
  const loop = loopKey === undefined ? undefined : data.get(loopKey);
  const mayBeEmpty = loop !== undefined && !(loop instanceof Sequence && loop.items.length > 0);
  return mayBeEmpty || hasCondition(data);
}

function hasCondition(data: Mapping): boolean {
  return asList(data.get('when')).some((condition) => condition !== true) || tagsOf(data.get('tags')).includes('never');
}
