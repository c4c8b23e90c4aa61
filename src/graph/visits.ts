import type { Scope } from '../catalog/scope.js';
import { remember } from '../source/maps.js';
import type { Value } from '../yaml/values.js';
import { keyOf, type Context } from './context.js';
import type { Settler } from './settle.js';

/** One walk of a definition: the scope that it left behind, and the variables that its outcome rested on. */
export interface Visit {
  scope: Scope;
  readonly consulted: Map<string, readonly Value[] | undefined>;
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
    const visits = remember(
      remember(this.#all, definition, () => new Map<string, Visit[]>()),
      `${scope.id}|${keyOf(context)}|${suffix}`,
      () => [],
    );
    const isSame = ([name, before]: [string, readonly Value[] | undefined]): boolean => {
      const now = this.settler.valuesAt(context, name);
      return now?.length === before?.length && (now ?? []).every((value, index) => value === before?.[index]);
    };
    const known = visits.find(({ consulted }) => [...consulted].every(isSame));
    if (known) {
      for (const name of known.consulted.keys()) this.settler.onConsult(name);
      return { visit: known };
    }
    if (visits.length >= MOST_VARIANTS) return this.find(definition, scope, { ...context, isOpaque: true }, suffix);
    const visit = { scope, consulted: new Map() };
    visits.push(visit);
    this.#open.push(new Set());
    return { visit, context };
  }

  close(visit: Visit, scope: Scope, context: Context): void {
    visit.scope = scope;
    for (const name of this.#open.pop() ?? []) {
      visit.consulted.set(name, this.settler.valuesAt(context, name));
      this.settler.onConsult(name);
    }
  }
}
