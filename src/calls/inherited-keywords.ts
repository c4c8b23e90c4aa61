import { unique } from '../base/maps.js';
import { OVERRIDING_KEYWORDS, tagsOf } from '../content/keywords.js';
import { asList, toJson, type Mapping } from '../yaml/values.js';
import { nodeOf, type Call, type CallNode, type Definition } from './call.js';
import type { Calls } from './calls.js';

/** The keywords in force over all of a definition's callers. Values are JSON text, so that they compare. */
export interface InForce {
  readonly tags: readonly string[];
  readonly conditions: readonly string[];
  readonly values: ReadonlyMap<string, readonly string[]>;
  /** Those that come through an `include_role` or `import_role`. They win over the entry of a dependency. */
  readonly firm: ReadonlyMap<string, readonly string[]>;
}

const NOTHING: InForce = { tags: [], conditions: [], values: new Map(), firm: new Map() };
const UNSET = ['null'];

/** Spreads keywords down the calls until nothing changes, so the cost follows the calls and not the call paths. */
export function keywordsInForce(calls: Calls): (definition: Definition) => InForce {
  const inherited = new Map<CallNode, InForce>();
  const queue: CallNode[] = [];

  const reach = (node: CallNode, incoming: InForce): void => {
    const before = inherited.get(node);
    const after = before ? merge(before, incoming) : incoming;
    if (after === before) return;
    inherited.set(node, after);
    if (node.type !== 'task' || node.isInclude) queue.push(node);
  };
  const spread = (start: Definition): void => {
    reach(start, NOTHING);
    for (const node of queue) {
      const above = inherited.get(node) ?? NOTHING;
      const own = node.type === 'play' || node.type === 'block' ? apply(above, node.data) : above;
      for (const call of calls.from(node)) {
        const passed = passedBy(call, own);
        // Handlers run when notified, whatever tags were chosen.
        const isHandlers = call.kind === 'handlers' || call.kind === 'handlers_from' || call.section === 'handlers';
        reach(nodeOf(call), isHandlers ? { ...passed, tags: [] } : passed);
      }
    }
    queue.length = 0;
  };

  calls.starts.forEach(spread);
  for (const role of calls.roles)
    if (!inherited.has(role)) calls.bySite.get(role)?.forEach(({ target }) => inherited.has(target) || spread(target));
  return (definition) =>
    apply(inherited.get(definition) ?? NOTHING, 'data' in definition ? definition.data : undefined);
}

function passedBy({ kind, passes }: Call, above: InForce): InForce {
  const passed = apply(above, passes);
  // An imported playbook takes only the tags and conditions.
  if (kind === 'import_playbook') return { ...passed, values: above.values };
  if (kind === 'include_role' || kind === 'import_role') return { ...passed, firm: passed.values };
  if (above.firm.size === 0) return passed;
  if (kind !== 'dependency') return { ...passed, firm: NOTHING.firm };
  const values = new Map(passed.values);
  for (const [key, firm] of above.firm)
    values.set(key, unique(firm.flatMap((text) => (UNSET.includes(text) ? (passed.values.get(key) ?? UNSET) : text))));
  return { ...passed, values };
}

function apply(above: InForce, data: Mapping | undefined): InForce {
  if (!data || !hasInherited(data)) return above;
  const text = (value: Parameters<typeof toJson>[0]): string => JSON.stringify(toJson(value));
  const set = OVERRIDING_KEYWORDS.filter((key) => data.has(key)).map((key) => [key, [text(data.get(key))]] as const);
  if (data.has('local_action')) set.push(['delegate_to', ['"localhost"']]);
  return {
    tags: data.has('tags') ? unique([...above.tags, ...tagsOf(data.get('tags'))]) : above.tags,
    conditions: data.has('when')
      ? unique([...above.conditions, ...asList(data.get('when')).map(text)])
      : above.conditions,
    values: set.length > 0 ? new Map([...above.values, ...set]) : above.values,
    firm: above.firm,
  };
}

const INHERITED = new Set([...OVERRIDING_KEYWORDS, 'local_action', 'tags', 'when']);

function hasInherited(data: Mapping): boolean {
  for (const key of data.keys()) if (INHERITED.has(key)) return true;
  return false;
}

/** Gives `a` itself when `b` adds nothing to it. */
function merge(a: InForce, b: InForce): InForce {
  if (a === b) return a;
  const tags = unique([...a.tags, ...b.tags]);
  const conditions = a.conditions.filter((condition) => b.conditions.includes(condition));
  const [values, firm] = [mergeValues(a.values, b.values), mergeValues(a.firm, b.firm)];
  const isSame = tags.length === a.tags.length && conditions.length === a.conditions.length;
  return isSame && values === a.values && firm === a.firm ? a : { tags, conditions, values, firm };
}

function mergeValues(a: InForce['values'], b: InForce['values']): InForce['values'] {
  if (a === b) return a;
  const values = new Map<string, string[]>();
  let changed = false;
  for (const key of unique([...a.keys(), ...b.keys()])) {
    const before = a.get(key) ?? UNSET;
    const after = unique([...before, ...(b.get(key) ?? UNSET)]);
    values.set(key, after);
    changed ||= after.length > before.length;
  }
  return changed ? values : a;
}
