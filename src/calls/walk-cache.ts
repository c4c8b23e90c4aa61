import { haveSameItems, remember } from '../base/maps.js';
import type { PluginScope } from '../catalog/plugin-scope.js';
import type { Unit } from './call.js';
import type { KnownValues, VariableState } from './flow/known-values.js';
import { Trace } from './trace.js';
import type { Visit } from './visit.js';
import { areAlike, changed, type AskCallers, type WalkContext } from './walk-context.js';

/** One walk of a definition: how it was entered, the scope that it left behind, and the variables that its outcome rested on. */
interface CachedWalk {
  readonly entry: { readonly scope: PluginScope; readonly context: WalkContext; readonly suffix: string };
  scope: PluginScope;
  lastDefault?: string;
  readonly trace: Trace;
  readonly visit: Visit;
  /** It stops growing past `MOST_CONSULTED`. */
  readonly consulted: Set<string>;
  isOpen: boolean;
  /** The state of each consulted variable on entry, worked out when a later walk is compared with this one. */
  before?: Map<string, VariableState>;
}

/** Past this many different values, a definition is walked once more with none, so the work stays bounded. */
const MOST_VARIANTS = 24;
/** The same holds for one whose outcome rests on more variables than this. */
const MOST_CONSULTED = 200;

/** Remembers the walks that were made, so that a definition is walked again only if that can give something new. */
export class WalkCache {
  readonly #all = new Map<object, Map<string, CachedWalk[]>>();
  readonly #questions = new Map<string, Parameters<AskCallers>[1]>();
  readonly #open: CachedWalk[] = [];

  constructor(private readonly known: KnownValues) {
    known.onConsult = (name) => this.#consult(name);
  }

  /** An earlier walk that stands for this one, or else a new one with the context to make it in. */
  find(
    definition: Unit,
    scope: PluginScope,
    context: WalkContext,
    suffix: string,
  ): { walked: CachedWalk; context?: WalkContext } {
    const all = this.#walksOf(definition, context.baseFolder);
    const states = new Map<string, VariableState>();
    let alike = 0;
    let restsOnTooMany = false;
    for (const walked of all) {
      const { entry, consulted } = walked;
      if (entry.scope !== scope || entry.suffix !== suffix || !areAlike(entry.context, context)) continue;
      if (this.#hadSameValues(walked, context, states)) {
        if (!walked.isOpen) this.#consultAll(consulted);
        return { walked };
      }
      alike++;
      restsOnTooMany ||= consulted.size > MOST_CONSULTED;
    }
    if (alike >= MOST_VARIANTS || restsOnTooMany)
      return this.find(definition, scope, changed(context, { isOpaque: true }), suffix);
    const walked: CachedWalk = {
      entry: { scope, context, suffix },
      scope,
      trace: new Trace(),
      visit: { unit: definition, calls: [] },
      consulted: new Set(),
      isOpen: true,
    };
    all.push(walked);
    this.#open.push(walked);
    return { walked, context };
  }

  /** The answer is cached like a variable's value, so a file is walked again for a caller that changes it. */
  readonly ask: AskCallers = (key, question, context) => {
    this.#questions.set(key, question);
    this.#consult(key);
    return question(context);
  };

  close(walked: CachedWalk, scope: PluginScope): void {
    walked.scope = scope;
    walked.isOpen = false;
    this.#open.pop();
    this.#consultAll(walked.consulted);
  }

  #walksOf(definition: Unit, baseFolder: string): CachedWalk[] {
    const byFolder = remember(this.#all, definition, () => new Map<string, CachedWalk[]>());
    return remember(byFolder, baseFolder, () => []);
  }

  /** A walk that is still open is one that calls itself. */
  #hadSameValues(walked: CachedWalk, context: WalkContext, states: Map<string, VariableState>): boolean {
    const { entry, consulted, isOpen } = walked;
    if (isOpen || consulted.size === 0 || context.isOpaque || entry.context.stack?.scope === context.stack?.scope)
      return true;
    if (consulted.size > MOST_CONSULTED) return false;
    const before = (walked.before ??= new Map<string, VariableState>());
    return [...consulted].every((name) => {
      const now = remember(states, name, () => this.#stateAt(context, name));
      const then = remember(before, name, () => this.#stateAt(entry.context, name));
      return (
        now.levels === then.levels &&
        haveSameItems(now.values, then.values) &&
        haveSameItems(now.mayWinAgain, then.mayWinAgain)
      );
    });
  }

  #stateAt(context: WalkContext, name: string): VariableState {
    const question = this.#questions.get(name);
    return question ? { values: question(context) } : this.known.stateAt(context, name);
  }

  #consult(name: string): void {
    const consulted = this.#open.at(-1)?.consulted;
    if (consulted && consulted.size <= MOST_CONSULTED) consulted.add(name);
  }

  #consultAll(names: ReadonlySet<string>): void {
    if (names.size > 0) for (const name of names) this.#consult(name);
  }
}
