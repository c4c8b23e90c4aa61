import { remember } from '../../base/maps.js';
import type { Release } from '../../catalog/core-release.js';
import { builtinName, flagOf } from '../../content/keywords.js';
import type { Task } from '../../content/task.js';
import type { Mapping } from '../../yaml/values.js';
import type { Call, Calls, CallSite, Definition } from '../calls.js';
import { withCaller, withRole, type WalkContext } from '../walk-context.js';
import type { TagFilter, Traits } from './tag-filter.js';
import type { TagTable, TagValues } from './tag-values.js';

/** What a definition takes from above, as far as that decides which of its tasks run, and with what result. */
interface Inherited {
  readonly traits: Traits;
  /** For a role: what its dependencies get in place of `traits`. */
  readonly ofDependencies?: Traits;
  /** Ansible fills tags in with the variables of the play, or of the nearest include. */
  readonly table: TagTable;
  readonly noLog: boolean | 'templated' | undefined;
  /** Handlers ignore tags. One that is `listed` waits for a notification, and what it includes runs with it. */
  readonly handler: 'listed' | 'included' | undefined;
  /** Whether an include above is selected only by some values of a variable. */
  readonly isPossible: boolean;
  /** For a role: whether the call names another entry point than `main`. */
  readonly skipsMain: boolean;
}

/** A definition under one set of inherited tags. */
export interface Tagged {
  readonly definition: Definition;
  /** For a task: whether the tags select it. An import is only what it imports. */
  runs: boolean | 'templated' | 'if-notified';
  noLog: Inherited['noLog'];
  readonly below: { readonly call: Call; readonly site: CallSite | undefined; readonly tagged: Tagged }[];
}

/** Unfolds the calls by the tags that they hand down. Paths that a filter can't tell apart stay one. */
export class TaggedCalls {
  hasDoubts = false;
  readonly #known = new Map<Definition, Map<string, Tagged>>();
  readonly #sites = new Map<Call, CallSite>();
  readonly #queue: [Tagged, Inherited, WalkContext][] = [];

  constructor(
    private readonly calls: Calls,
    private readonly filter: TagFilter,
    private readonly values: TagValues,
    private readonly release: Release,
  ) {
    for (const [site, outgoing] of calls.bySite) for (const call of outgoing) this.#sites.set(call, site);
  }

  start(definition: Definition, outer: WalkContext, isHandlers: boolean): Tagged {
    const context = enter(outer, definition);
    const table = this.values.tableAt(context);
    const handler = isHandlers ? 'listed' : undefined;
    const nothing = { traits: 0, table, noLog: undefined, handler, isPossible: false, skipsMain: false } as const;
    const root = this.#reach(definition, nothing, context);
    for (const next of this.#queue) this.#unfold(...next);
    this.#queue.length = 0;
    return root;
  }

  #reach(definition: Definition, inherited: Inherited, context: WalkContext): Tagged {
    const { traits, ofDependencies, table, noLog, handler, isPossible, skipsMain } = inherited;
    const key = [
      traits,
      ofDependencies,
      table.id,
      this.values.tableAt(context).id,
      noLog,
      handler,
      isPossible,
      skipsMain,
    ].join();
    return remember(
      remember(this.#known, definition, () => new Map<string, Tagged>()),
      key,
      () => {
        const tagged: Tagged = { definition, runs: false, noLog, below: [] };
        this.#queue.push([tagged, inherited, context]);
        return tagged;
      },
    );
  }

  #unfold(tagged: Tagged, given: Inherited, context: WalkContext): void {
    const { definition } = tagged;
    const outgoing = this.calls.from(definition).filter(({ kind }) => !given.skipsMain || kind !== 'tasks');
    let above = given;
    if (definition.type === 'play')
      above = this.#under({ ...given, table: this.values.tableAt(context) }, definition.data, this.#fillsInPlays);
    if (definition.type === 'block') above = this.#under(given, definition.data);
    if (definition.type === 'task' && !isImport(outgoing)) {
      const { traits, noLog } = this.#under(given, definition.data);
      tagged.noLog = noLog;
      tagged.runs = this.#runs(definition, traits, given);
      this.hasDoubts ||= tagged.runs === 'templated';
      if (!tagged.runs || outgoing.length === 0) return;
      const [table, handler] = [this.values.tableAt(context), given.handler && ('included' as const)];
      above = { ...given, table, handler, isPossible: tagged.runs === 'templated' };
    }
    for (const call of outgoing) {
      const site = this.#sites.get(call);
      const inner = enter(site && site !== definition ? withCaller(context, site) : context, call.target);
      tagged.below.push({ call, site, tagged: this.#reach(call.target, this.#passed(above, call), inner) });
    }
  }

  /** From 2.15 to 2.18, a template in the tags of a play or a role entry stays as it is written. */
  get #fillsInPlays(): boolean {
    return this.release < 15 || this.release > 18;
  }

  #passed(given: Inherited, { kind, section, passes, tasksFrom }: Call): Inherited {
    const traits = kind === 'dependency' ? (given.ofDependencies ?? given.traits) : given.traits;
    const above = { ...given, traits, ofDependencies: undefined, skipsMain: tasksFrom !== undefined };
    if (kind === 'handlers' || kind === 'handlers_from' || section === 'handlers')
      return this.#under({ ...above, traits: 0, handler: 'listed', isPossible: false }, passes);
    if (kind !== 'role' && kind !== 'dependency')
      return this.#under(above, passes, kind !== 'import_playbook' || this.#fillsInPlays);
    // Later releases fill in a role entry's tags with its first own task, which comes after those of its dependencies.
    const ofDependencies = this.#under(above, passes, this.release < 15).traits;
    return { ...this.#under(above, passes, this.#fillsInPlays), ofDependencies };
  }

  #runs(task: Task, traits: Traits, { handler, isPossible }: Inherited): Tagged['runs'] {
    if (handler) return handler === 'listed' ? 'if-notified' : true;
    const isSelected = this.filter.selects(traits, builtinName(task.action ?? '') === 'include');
    return isSelected && (isPossible ? 'templated' : isSelected);
  }

  #under(above: Inherited, data: Mapping | undefined, fillsIn = true): Inherited {
    if (!data || !(data.has('tags') || data.has('no_log'))) return above;
    const traits = above.handler ? 0 : above.traits | this.values.traitsOf(data, fillsIn ? above.table : undefined);
    return { ...above, traits, noLog: data.has('no_log') ? (flagOf(data.get('no_log')) ?? false) : above.noLog };
  }
}

function isImport(outgoing: readonly Call[]): boolean {
  return outgoing.some(({ kind }) => kind === 'import_tasks' || kind === 'import_role');
}

function enter(context: WalkContext, definition: Definition): WalkContext {
  if (definition.type === 'taskfile') return context;
  return definition.type === 'role' ? withRole(context, definition, undefined) : withCaller(context, definition);
}
