import type { Scope } from '../catalog/scope.js';
import { haveSameItems, remember } from '../source/maps.js';
import type { Value } from '../yaml/values.js';
import { areAlike, changed, type Context } from './context.js';
import type { Settler } from './settle.js';

/** One walk of a definition: how it was entered, the scope that it left behind, and the variables that its outcome rested on. */
interface Visit {
  readonly entry: { readonly scope: Scope; readonly context: Context; readonly suffix: string };
  scope: Scope;
  readonly consulted: [name: string, values: readonly Value[] | undefined][];
}

/** Past this many different values, a definition is walked once more with none, so the work stays bounded. */
const MOST_VARIANTS = 24;

/** Remembers the walks that were made, so that a definition is walked again only if that can give something new. */
export class Visits {
  readonly #all = new Map<object, Map<string, Visit[]>>();
  readonly #open: Set<string>[] = [];

  constructor(private readonly settler: Settler) {
    settler.onConsult = (name) => this.#open.at(-1)?.add(name);
  }

  /** An earlier visit that stands for this one, or else a new one with the context to make it in. */
  find(definition: object, scope: Scope, context: Context, suffix: string): { visit: Visit; context?: Context } {
    const byFolder = remember(this.#all, definition, () => new Map<string, Visit[]>());
    const all = remember(byFolder, context.baseFolder, () => []);
    const visits = all.filter(
      ({ entry }) => entry.scope === scope && entry.suffix === suffix && areAlike(entry.context, context),
    );
    const known = visits.find(({ consulted }) =>
      consulted.every(([name, before]) => haveSameItems(this.settler.valuesAt(context, name), before)),
    );
    if (known) {
      for (const [name] of known.consulted) this.settler.onConsult(name);
      return { visit: known };
    }
    if (visits.length >= MOST_VARIANTS)
      return this.find(definition, scope, changed(context, { isOpaque: true }), suffix);
    const visit: Visit = { entry: { scope, context, suffix }, scope, consulted: [] };
    all.push(visit);
    this.#open.push(new Set());
    return { visit, context };
  }

  close(visit: Visit, scope: Scope, context: Context): void {
    visit.scope = scope;
    for (const name of this.#open.pop() ?? []) {
      visit.consulted.push([name, this.settler.valuesAt(context, name)]);
      this.settler.onConsult(name);
    }
  }
}
