import { remember } from '../../base/maps.js';
import type { Release } from '../../catalog/core-release.js';
import { builtinName, flagOf } from '../../content/keywords.js';
import type { Task } from '../../content/task.js';
import type { Mapping } from '../../yaml/values.js';
import { definitionOf, nodeOf, type Call, type CallNode, type CallSite, type Definition } from '../call.js';
import type { Calls } from '../calls.js';
import { withCaller, withRole, type WalkContext } from '../walk-context.js';
import type { TagFilter, TagMask } from './tag-filter.js';
import type { TagTable, TagValues } from './tag-values.js';

/**
 * From 2.15 to 2.18, a template in the tags of a play or a role entry stays as it is written. Only `import_tasks`
 * copies it to its blocks, where it is filled in. These are the masks that it then adds.
 */
interface Unfilled {
  readonly play: TagMask;
  readonly entry: TagMask;
  /** A play's `roles` are loaded before its tags. */
  readonly isBeforePlay?: boolean;
}

/** What a definition takes from above, as far as that decides which of its tasks run, and with what result. */
interface Inherited {
  readonly mask: TagMask;
  /** For a role: what its dependencies get in place of `mask`. */
  readonly ofDependencies?: TagMask;
  readonly unfilled?: Unfilled;
  /** Ansible fills tags in with the variables of the play, or of the nearest include. */
  readonly table: TagTable;
  readonly noLog: boolean | 'templated' | undefined;
  /** Handlers ignore tags. One that is `listed` waits for a notification, and what it includes runs with it. */
  readonly handler: 'listed' | 'included' | undefined;
  /** Whether an include above is selected only by some values of a variable. */
  readonly isPossible: boolean;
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
  readonly #known = new Map<CallNode, Map<string, Tagged>>();
  readonly #sites = new Map<Call, CallSite>();
  readonly #queue: [Tagged, CallNode, Inherited, WalkContext][] = [];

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
    const nothing = { mask: 0, table, noLog: undefined, handler, isPossible: false } as const;
    const root = this.#reach(definition, nothing, context);
    for (const next of this.#queue) this.#unfold(...next);
    this.#queue.length = 0;
    return root;
  }

  #reach(node: CallNode, inherited: Inherited, context: WalkContext): Tagged {
    const { mask, ofDependencies, unfilled, table, noLog, handler, isPossible } = inherited;
    const key = [
      mask,
      ofDependencies,
      unfilled?.play,
      unfilled?.entry,
      unfilled?.isBeforePlay,
      table.id,
      this.values.tableAt(context).id,
      noLog,
      handler,
      isPossible,
    ].join();
    return remember(
      remember(this.#known, node, () => new Map<string, Tagged>()),
      key,
      () => {
        const tagged: Tagged = { definition: definitionOf(node), runs: false, noLog, below: [] };
        this.#queue.push([tagged, node, inherited, context]);
        return tagged;
      },
    );
  }

  #unfold(tagged: Tagged, node: CallNode, given: Inherited, context: WalkContext): void {
    const { definition } = tagged;
    const outgoing = this.calls.from(node);
    let above = given;
    if (definition.type === 'play')
      above = this.#underPlay({ ...given, table: this.values.tableAt(context) }, definition.data);
    if (definition.type === 'block') above = this.#under(given, definition.data);
    if (definition.type === 'task' && !isImport(outgoing)) {
      const { mask, noLog } = this.#under(given, definition.data);
      tagged.noLog = noLog;
      tagged.runs = this.#runs(definition, mask, given);
      this.hasDoubts ||= tagged.runs === 'templated';
      if (!tagged.runs || outgoing.length === 0) return;
      const [table, handler] = [this.values.tableAt(context), given.handler && ('included' as const)];
      above = { ...given, table, handler, isPossible: tagged.runs === 'templated' };
    }
    for (const call of outgoing) {
      const site = this.#sites.get(call);
      const inner = enter(site && site !== definition ? withCaller(context, site) : context, call.target);
      tagged.below.push({ call, site, tagged: this.#reach(nodeOf(call), this.#passed(above, call), inner) });
    }
  }

  #underPlay(given: Inherited, data: Mapping): Inherited {
    const filled = this.#under(given, data);
    if (fillsInAllTags(this.release)) return filled;
    return { ...this.#under(given, data, false), unfilled: { play: filled.mask, entry: 0 } };
  }

  #passed(given: Inherited, { kind, section, passes }: Call): Inherited {
    const unfilled = given.unfilled && unfilledUnder(kind, given.unfilled);
    const above = { ...given, unfilled, ofDependencies: undefined };
    if (kind === 'handlers' || kind === 'handlers_from' || section === 'handlers')
      return this.#under({ ...above, mask: 0, unfilled: undefined, handler: 'listed', isPossible: false }, passes);
    if (kind === 'import_playbook') return this.#under(above, passes, fillsInAllTags(this.release));
    if (kind === 'import_tasks' && unfilled) above.mask |= unfilled.entry | (unfilled.isBeforePlay ? 0 : unfilled.play);
    if (kind !== 'role' && kind !== 'dependency') return this.#under(above, passes);

    if (kind === 'dependency') above.mask = given.ofDependencies ?? given.mask;
    const [filled, written] = [this.#under(above, passes), this.#under(above, passes, false)];
    if (!fillsInAllTags(this.release)) return { ...written, unfilled: { play: 0, ...unfilled, entry: filled.mask } };
    // From 2.19 an entry's tags are filled in with the role's first own task, which comes after its dependencies.
    return this.release < 19 ? filled : { ...filled, ofDependencies: written.mask };
  }

  #runs(task: Task, mask: TagMask, { handler, isPossible }: Inherited): Tagged['runs'] {
    if (handler) return handler === 'listed' ? 'if-notified' : true;
    const isSelected = this.filter.selects(mask, builtinName(task.action ?? '') === 'include');
    return isSelected && (isPossible ? 'templated' : isSelected);
  }

  #under(above: Inherited, data: Mapping | undefined, fillsIn = true): Inherited {
    if (!data || !(data.has('tags') || data.has('no_log'))) return above;
    const mask = above.handler ? 0 : above.mask | this.values.maskOf(data, fillsIn ? above.table : undefined);
    return { ...above, mask, noLog: data.has('no_log') ? (flagOf(data.get('no_log')) ?? false) : above.noLog };
  }
}

function fillsInAllTags(release: Release): boolean {
  return release < 15 || release > 18;
}

function unfilledUnder(kind: Call['kind'], { play, entry, isBeforePlay }: Unfilled): Unfilled {
  const leavesRole = /role$|_from$/.test(kind);
  return {
    play,
    entry: leavesRole ? 0 : entry,
    isBeforePlay: kind === 'role' || (isBeforePlay === true && !kind.startsWith('include')),
  };
}

function isImport(outgoing: readonly Call[]): boolean {
  return outgoing.some(({ kind }) => kind === 'import_tasks' || kind === 'import_role');
}

function enter(context: WalkContext, definition: Definition): WalkContext {
  if (definition.type === 'taskfile') return context;
  return definition.type === 'role' ? withRole(context, definition, undefined) : withCaller(context, definition);
}
