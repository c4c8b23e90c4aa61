import { groupBy, memoized, remember, unique } from '../../base/maps.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import { includeOf } from '../../content/include.js';
import type { Role } from '../../content/role.js';
import type { ProjectVariables } from '../../project/variables.js';
import type { VariableOwner } from '../../variables/definitions.js';
import type { Variable } from '../../variables/precedence.js';
import { toJsonObject } from '../../yaml/values.js';
import { playOf, type CallPath } from '../call-paths.js';
import type { Calls } from '../calls.js';
import type { Layer, Scope, Table } from './candidates.js';
import { seenByOldHandler, seenByOldTask } from './old-role-chains.js';
import { isCalled, OpenRoles, unsure, type CallsAt, type LoadedRole } from './open-roles.js';

const DEEPEST = 200;

/** The variables that the content around a task gives it, merged as Ansible's variable manager does. */
export class Scopes {
  readonly open: OpenRoles;
  /** Up to 2.14, a role's `vars:` keyword is weaker than its `vars` folder, and is seen wherever that is. */
  readonly #leaksEntryVars: boolean;
  readonly #tables = new Map<readonly Variable[], Map<string, Table>>();
  readonly #dependencies = new Map<Role, readonly LoadedRole[]>();
  readonly #exports = new Map<Role, readonly Layer[]>();
  readonly #defaults = new Map<Role, readonly Layer[]>();
  #depth = 0;

  constructor(
    private readonly sources: ProjectVariables,
    private readonly calls: Calls,
    callsAt: CallsAt,
  ) {
    const { release, settings } = sources;
    this.#leaksEntryVars = release < 15;
    // Before 2.16 the setting hides roles, and makes none public.
    this.open = new OpenRoles(
      callsAt,
      release < 16 && !(release === 15 && settings.privateRoleVars) ? undefined : settings.privateRoleVars,
      release < 15,
    );
  }

  /**
   * `late` are the roles that includes have opened since the play began. With `mayBeInside`, a path that ends in an
   * include stands for its tasks as well as for itself.
   */
  at(callPath: CallPath, late: Scope, { mayBeInside = false, isHandler = false }): Scope {
    const play = playOf(callPath);
    const chain = chainOn(callPath);
    const cut = isHandler ? startOfHandlerParents(callPath, chain) : 0;
    // An outer import's variables override those of the play and of an inner import.
    const owners = [...(play ? [play] : []), ...callPath.filter((item) => isType(item, 'import')).reverse()];
    return [
      ...owners.map((owner) => this.#owned(owner)),
      ...(play ? this.ofOpen(this.open.ofPlay(play)) : []),
      ...late,
      ...this.#ofOwnRole(
        this.#leaksEntryVars ? (isHandler ? seenByOldHandler : seenByOldTask)(chain, this.calls) : chain,
      ),
      ...asSure(this.#ofSteps(callPath.slice(0, cut && cut + 1), chain, false), false),
      ...this.#ofSteps(callPath.slice(cut), chain, mayBeInside),
    ];
  }

  /**
   * What a name that is filled in at load can rely on. A role is loaded before it is tied to its callers, and a play
   * with only its nearest import's variables, under its own. An entry sees nothing of its role.
   */
  atLoad(callPath: CallPath, isEntry: boolean): Scope {
    const importer = callPath.filter((item) => isType(item, 'import')).slice(-1);
    const owners = [...importer, ...callPath.filter((item) => isType(item, 'play'))];
    const own = chainOn(callPath).slice(-1);
    const start = callPath.findLastIndex((item) => isType(item, 'role'));
    return [
      ...owners.map((owner) => this.#owned(owner)),
      ...(isEntry ? [] : [...this.#ofOwnRole(own), ...this.#ofSteps(callPath.slice(Math.max(start, 0)), own, true)]),
    ];
  }

  /** The parameters of the innermost role. When one of its tasks calls another role, they override the `vars` of includes. */
  handedOn(callPath: CallPath): Scope {
    return chainOn(callPath)
      .slice(-1)
      .map((own) => this.#params(own));
  }

  /** What public roles give to the rest of the play. */
  readonly ofOpen = memoized((roles: readonly LoadedRole[]): Scope => {
    const hidesVars = this.#leaksEntryVars && this.sources.settings.privateRoleVars;
    const layers = roles.flatMap((each) => [...this.#allDefaults(each), ...(hidesVars ? [] : this.#exported(each))]);
    return filled(layers).map((layer) => ({ ...layer, isOpen: true }));
  });

  /** The chain holds the roles that depend on the task's role or include it, and ends in that role. */
  #ofOwnRole(chain: readonly LoadedRole[]): Layer[] {
    const own = chain.at(-1);
    if (!own) return [];
    const [entryVars, roleVars] = [this.#entryVars(own), this.#file(own, 'vars')];
    return [
      ...this.#defaultsBelow(own.role),
      ...chain.map((each) => this.#file(each, 'defaults')),
      ...chain.flatMap((each) => [this.#entryVars(each), this.#file(each, 'vars')]),
      ...this.#exportsBelow(own.role),
      ...(this.#leaksEntryVars ? [entryVars, roleVars] : [roleVars, entryVars]),
      ...chain.map((each) => this.#params(each)),
    ];
  }

  #ofSteps(callPath: CallPath, chain: readonly LoadedRole[], mayBeInside: boolean): Layer[] {
    let role: LoadedRole | undefined;
    return callPath.flatMap((item, index) => {
      if (isType(item, 'role')) role = chain.find((each) => each.role === item);
      if (isType(item, 'block')) return this.#owned(item);
      if (!isType(item, 'task')) return [];
      // What `apply` holds is for the included tasks, not for the include.
      if (!item.isInclude) return this.#owned(item);
      const isEnd = index === callPath.length - 1 && includeOf(item)?.kind.startsWith('include');
      const applied = mayBeInside ? [{ ...this.#owned(item, /^block-vars/), isSure: false }] : [];
      // The included tasks get a loop's variables as parameters of the include, so an include further in can set them anew.
      const passed = (): Layer[] => [
        this.#owned(item, /^(?!loop)/),
        { ...this.#owned(item, /^loop/), level: 'include-param' },
      ];
      const own = isEnd ? [...applied, this.#owned(item, /^(?!block-vars)/)] : passed();
      // A task that calls a role hands its own role's parameters on, over its `vars`.
      const handsOn = role && includeOf(item)?.kind.endsWith('_role');
      return role && handsOn ? [...own, { ...this.#params(role), level: 'include-param' as const }] : own;
    });
  }

  #allDefaults(loaded: LoadedRole): Layer[] {
    return [...asSure(this.#defaultsBelow(loaded.role), loaded.isSure), this.#file(loaded, 'defaults')];
  }

  #exported(loaded: LoadedRole): Layer[] {
    return [
      ...asSure(this.#exportsBelow(loaded.role), loaded.isSure),
      ...(this.#leaksEntryVars ? [this.#entryVars(loaded)] : []),
      this.#file(loaded, 'vars'),
    ];
  }

  #defaultsBelow(role: Role): readonly Layer[] {
    return this.#once(this.#defaults, role, () =>
      filled(
        role.dependencies.flatMap((entry) => this.open.loadedBy(entry)).flatMap((each) => this.#allDefaults(each)),
      ),
    );
  }

  #exportsBelow(role: Role): readonly Layer[] {
    return this.#once(this.#exports, role, () => {
      const direct = role.dependencies.flatMap((entry) => this.open.loadedBy(entry));
      return filled(
        (this.#leaksEntryVars ? direct : this.#distinctBelow(role)).flatMap((each) => this.#exported(each)),
      );
    });
  }

  /** Of equal dependencies at any depth, only the first has its `vars` merged. */
  #distinctBelow(role: Role): readonly LoadedRole[] {
    return this.#once(this.#dependencies, role, () => {
      const all = role.dependencies
        .flatMap((entry) => this.open.loadedBy(entry))
        .flatMap((each) => [
          ...this.#distinctBelow(each.role).map((below) => (each.isSure ? below : unsure(below))),
          each,
        ]);
      return [...groupBy(all, identityOf).values()].map(([first]) => first as LoadedRole);
    });
  }

  #once<T>(known: Map<Role, readonly T[]>, role: Role, list: () => readonly T[]): readonly T[] {
    if (this.#depth > DEEPEST) return [];
    return remember(known, role, () => {
      // This ends the recursion for a role that depends on itself.
      known.set(role, []);
      this.#depth++;
      const all = list();
      this.#depth--;
      return all;
    });
  }

  #file({ role, site, isSure }: LoadedRole, folder: 'defaults' | 'vars'): Layer {
    const task = site && isType(site, 'task') ? site : undefined;
    return { table: this.#table(this.sources.definitions.inRoleFolder(role, folder, task)), isSure };
  }

  #entryVars({ site, isSure }: LoadedRole): Layer {
    if (!site) return EMPTY;
    const kinds = isType(site, 'task') && includeOf(site)?.kind === 'include_role' ? /^include-param/ : /-vars$/;
    return { ...this.#owned(site, kinds), isSure, level: 'role-vars' };
  }

  #params({ site, isSure }: LoadedRole): Layer {
    return site ? { ...this.#owned(site, /^role-param/), isSure } : EMPTY;
  }

  #owned(owner: VariableOwner, kinds?: RegExp): Layer {
    return { table: this.#table(this.sources.definitions.ownedBy(owner), kinds), isSure: true };
  }

  #table(variables: readonly Variable[], kinds?: RegExp): Table {
    if (variables.length === 0) return EMPTY.table;
    return remember(
      remember(this.#tables, variables, () => new Map<string, Table>()),
      kinds?.source ?? '',
      () => groupBy(kinds ? variables.filter(({ kind }) => kinds.test(kind)) : variables, ({ name }) => name),
    );
  }
}

const EMPTY: Layer = { table: new Map(), isSure: true };

function chainOn(callPath: CallPath): LoadedRole[] {
  return callPath.flatMap((item, index): LoadedRole[] => {
    const above = callPath[index - 1];
    const site = above && (!('type' in above) || above.type === 'task') ? above : undefined;
    return isType(item, 'role') ? [{ role: item, site, isSure: true }] : [];
  });
}

function asSure(layers: readonly Layer[], isSure: boolean): readonly Layer[] {
  return isSure ? layers : layers.map((layer) => ({ ...layer, isSure }));
}

/** Without the layers that are empty, or that a later one repeats. */
function filled(layers: readonly Layer[]): Layer[] {
  const later = new Map<Table, boolean>();
  const kept = layers.toReversed().filter(({ table, isSure }) => {
    if (table.size === 0 || later.get(table) === true || later.get(table) === isSure) return false;
    later.set(table, isSure);
    return true;
  });
  return kept.reverse();
}

/** The handlers of a role that another role imports are tied to that import before anything is put above it. */
function startOfHandlerParents(callPath: CallPath, chain: readonly LoadedRole[]): number {
  const called = chain.findLastIndex(isCalled);
  const [site, importer] = [chain[called]?.site, chain[called - 1]];
  const isImported = site && isType(site, 'task') && includeOf(site)?.kind === 'import_role';
  return isImported && importer ? callPath.indexOf(importer.role) : 0;
}

/** Ansible takes two entries for one role when their parameters, `vars`, `when` and `tags` are equal. */
function identityOf({ role, site }: LoadedRole): string {
  const entries = [...(site?.data ?? [])].filter(([key]) => key !== 'role' && key !== 'name');
  return JSON.stringify([role.path, toJsonObject(entries.sort(([a], [b]) => (a < b ? -1 : 1)))]);
}

/** The roles on a call path, and all that they depend on. */
export function ownersOn(items: readonly ContentItem[], calls: Calls): Role[] {
  const roles = new Set(items.filter((item) => isType(item, 'role')));
  for (const role of roles)
    for (const { target } of calls.at(role.dependencies)) if (target.type === 'role') roles.add(target);
  return unique(roles);
}
