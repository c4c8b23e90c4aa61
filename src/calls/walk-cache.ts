import { haveSameItems, remember } from '../base/maps.js';
import type { PluginScope } from '../catalog/plugin-scope.js';
import type { Value } from '../yaml/values.js';
import type { KnownValues } from './flow/known-values.js';
import { areAlike, changed, type WalkContext } from './walk-context.js';

/** One walk of a definition: how it was entered, the scope that it left behind, and the variables that its outcome rested on. */
interface CachedWalk {
  readonly entry: { readonly scope: PluginScope; readonly context: WalkContext; readonly suffix: string };
  scope: PluginScope;
  readonly consulted: [name: string, values: readonly Value[] | undefined][];
}

/** Past this many different values, a definition is walked once more with none, so the work stays bounded. */
const MOST_VARIANTS = 24;

/** Remembers the walks that were made, so that a definition is walked again only if that can give something new. */
export class WalkCache {
  readonly #all = new Map<object, Map<string, CachedWalk[]>>();
  readonly #open: Set<string>[] = [];

  constructor(private readonly values: KnownValues) {
    values.onConsult = (name) => this.#open.at(-1)?.add(name);
  }

  /** An earlier walk that stands for this one, or else a new one with the context to make it in. */
  find(
    definition: object,
    scope: PluginScope,
    context: WalkContext,
    suffix: string,
  ): { walked: CachedWalk; context?: WalkContext } {
    const byFolder = remember(this.#all, definition, () => new Map<string, CachedWalk[]>());
    const all = remember(byFolder, context.baseFolder, () => []);
    const alike = all.filter(
      ({ entry }) => entry.scope === scope && entry.suffix === suffix && areAlike(entry.context, context),
    );
    const known = alike.find(({ consulted }) =>
      consulted.every(([name, before]) => haveSameItems(this.values.valuesAt(context, name), before)),
    );
    if (known) {
      for (const [name] of known.consulted) this.values.onConsult(name);
      return { walked: known };
    }
    if (alike.length >= MOST_VARIANTS)
      return this.find(definition, scope, changed(context, { isOpaque: true }), suffix);
    const walked: CachedWalk = { entry: { scope, context, suffix }, scope, consulted: [] };
    all.push(walked);
    this.#open.push(new Set());
    return { walked, context };
  }

  close(walked: CachedWalk, scope: PluginScope, context: WalkContext): void {
    walked.scope = scope;
    for (const name of this.#open.pop() ?? []) {
      walked.consulted.push([name, this.values.valuesAt(context, name)]);
      this.values.onConsult(name);
    }
  }
}
