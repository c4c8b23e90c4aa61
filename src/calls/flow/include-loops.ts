import { haveSameItems } from '../../base/maps.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import type { ContentLoader } from '../../content/loader.js';
import type { Task } from '../../content/task.js';
import { valuesOf, type Lookup, type LookupPlugins } from '../../jinja/evaluate.js';
import { listOf, mappingOf } from '../../jinja/filters.js';
import { isTemplate, UNTOLD } from '../../jinja/template.js';
import { referencesOf } from '../../jinja/variable-references.js';
import type { Definitions } from '../../variables/definitions.js';
import type { Variable } from '../../variables/precedence.js';
import { asList, Mapping, Sequence, type Value } from '../../yaml/values.js';
import { lookupPlugins } from '../lookups.js';
import { loopOf, MOST_ITEMS } from '../templated-includes.js';
import { changed, itemsAbove, type CallStack, type WalkContext } from '../walk-context.js';
import type { Scope } from './candidates.js';
import { iterationOf, type KnownLoop } from './loop-iterations.js';

/** The values that a loop over an include gives its variables in the included tasks. */
export class IncludeLoops {
  /** The loops whose items are being worked out. One may read the variable that it defines. */
  readonly #open = new Set<ContentItem>();

  constructor(
    private readonly loader: ContentLoader,
    private readonly definitions: Definitions,
    private readonly lookupAt: (context: WalkContext) => Lookup,
  ) {}

  isOwnedBy(item: ContentItem, variable: Variable): item is Task {
    return isType(item, 'task') && this.definitions.ownedBy(item).includes(variable);
  }

  /** The passes of the loop that defines a variable. There is one only, under an include that was made for one item. */
  of(variable: Variable, context: WalkContext, atReader: Lookup): KnownLoop | undefined {
    let made: CallStack['loopItem'];
    for (let step = context.stack?.scope; step; step = step.parent?.scope) {
      const { item, loopItem } = step;
      if (loopItem?.has(variable.name)) made ??= loopItem;
      if (!this.isOwnedBy(item, variable)) continue;
      if (!item.isInclude || this.#open.has(item)) return undefined;
      this.#open.add(item);
      const role = itemsAbove(changed(context, { stack: step })).find((above) => isType(above, 'role'));
      const outer = changed(context, { stack: step, role });
      const loop = made ? { iterations: [made], possible: false } : this.#evaluate(item, outer);
      const atLoop = this.lookupAt(outer);
      const iterations = loop?.iterations.map(
        (iteration) => new Map([...iteration].map(([name, value]) => [name, filledAtLoop(value, atLoop, atReader)])),
      );
      this.#open.delete(item);
      return loop && iterations && { ...loop, iterations };
    }
    return undefined;
  }

  #evaluate(task: Task, context: WalkContext): KnownLoop | undefined {
    const all = lookupPlugins({ loader: this.loader, ask: () => [], context, file: task.path });
    // The others search for files, in folders that the walk no longer has at hand.
    const plugins: LookupPlugins = (name, ...rest) =>
      /^(list|items|dict|nested)$/.test(name) ? all(name, ...rest) : undefined;
    const loop = loopOf(task, this.lookupAt(context), plugins);
    if (!loop || loop.isOpen || loop.isGuess) return undefined;
    const iterations = loop.values.flatMap((list) => asList(list).map((item, index) => iterationOf(task, item, index)));
    const isUsable = iterations.length > 0 && iterations.length <= MOST_ITEMS;
    return isUsable ? { iterations, possible: loop.values.length > 1 } : undefined;
  }
}

/** `set_fact` fills in its values when it runs, so a loop variable in one is not that of the reader's loop. */
export function readsLoopVariable({ kind, value }: Variable, scope: Scope): boolean {
  if (kind !== 'set_fact' || !isTemplate(value)) return false;
  return referencesOf(value, false).variables.some(({ name }) =>
    scope.some(({ table }) => table.get(name)?.some((variable) => variable.kind === 'loop')),
  );
}

/** An item with more parts than this is not searched for templates. Aliases can make one of any size. */
const MOST_PARTS = 500;

/**
 * Ansible fills in an item where the loop is written, and the included tasks may have other variables. So a template
 * in an item stays only if it comes to the same in both places.
 */
export function filledAtLoop(item: Value, atLoop: Lookup, atReader: Lookup): Value {
  let parts = 0;
  const fill = (value: Value): Value => {
    if (++parts > MOST_PARTS) return UNTOLD;
    if (value instanceof Sequence) return keptIfSame(value, value.items, value.items.map(fill), listOf);
    if (value instanceof Mapping) {
      const [keys, written] = [[...value.keys()], [...value.values()]];
      const rebuild = (filled: Value[]): Value => mappingOf(keys.map((key, index) => [key, filled[index] ?? null]));
      return keptIfSame(value, written, written.map(fill), rebuild);
    }
    if (!isTemplate(value)) return value;
    const values = valuesOf(value, atLoop);
    if (values?.length === 1) return fill(values[0] ?? null);
    return haveSameItems(values, valuesOf(value, atReader)) ? value : UNTOLD;
  };
  return fill(item);
}

/** The walk's cache compares values by identity, so one without a template must stay the same object. */
function keptIfSame(
  value: Value,
  written: readonly Value[],
  filled: Value[],
  rebuild: (filled: Value[]) => Value,
): Value {
  return haveSameItems(written, filled) ? value : rebuild(filled);
}
