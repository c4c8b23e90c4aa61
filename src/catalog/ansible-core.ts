import { remember } from '../base/maps.js';
import { packageText } from '../base/package.js';
import type { Release } from './core-release.js';
import type { PluginHome, PluginType, Route } from './plugins.js';

interface TableSection {
  readonly names: string;
  readonly moved: Record<string, string>;
  readonly renamed: Record<string, string>;
  readonly removed: readonly string[];
}

type Table = Record<PluginType, TableSection> & { readonly onward: Record<string, string> };

/** What a name is from some release on. The table is that of 2.14. */
interface Change {
  readonly since: Release;
  readonly type: PluginType;
  readonly name: string;
  readonly isBuiltin: boolean;
  readonly route: Route | null;
}

/** The builtin plugins of one ansible-core release, and its routing of the names that moved to collections. */
export class AnsibleCore implements PluginHome {
  readonly #names: Record<PluginType, Set<string>>;
  readonly #table = JSON.parse(packageText('dist/catalog/core-table.json')) as Table;
  readonly #changes = JSON.parse(packageText('dist/catalog/core-changes.json')) as Change[];
  readonly #routes = new Map<PluginType, Map<string, Route>>();

  constructor(readonly release: Release) {
    const { modules, action } = this.#table;
    this.#names = { modules: new Set(modules.names.split(' ')), action: new Set(action.names.split(' ')) };
    for (const { since, type, name, isBuiltin } of this.#changes)
      if (release >= since) this.#set(type, name, isBuiltin);
  }

  route(type: PluginType, name: string): Route | undefined {
    const change = this.#changes.findLast(
      (each) => each.name === name && each.type === type && this.release >= each.since,
    );
    if (change) return change.route ?? undefined;
    // A builtin that is there has not moved, so a scan that meets only those never needs the thousands that did.
    if (this.#names[type].has(name)) return undefined;
    return remember(this.#routes, type, () => routesOf(this.#table[type])).get(name);
  }

  plugin(type: PluginType, name: string): null | undefined {
    // Ansible imports the part before a dot as a package, so `set_fact.set_fact` finds the plugin beside `set_fact`.
    const parts = name.split('.');
    return parts.length <= 2 && parts.every((part) => this.#names[type].has(part)) ? null : undefined;
  }

  pluginNames(type: PluginType): string[] {
    return [...this.#names[type]];
  }

  /** Where the target of one of the routes is known to have moved since. */
  movedOn(fqcn: string): string | undefined {
    return Object.hasOwn(this.#table.onward, fqcn) ? this.#table.onward[fqcn] : undefined;
  }

  /** Whether a short name means a module to any release. */
  knows(name: string): boolean {
    return (
      this.#names.modules.has(name) ||
      this.route('modules', name) !== undefined ||
      this.#changes.some((each) => each.name === name)
    );
  }

  #set(type: PluginType, name: string, present: boolean): void {
    if (present) this.#names[type].add(name);
    else this.#names[type].delete(name);
  }
}

function routesOf({ moved, renamed, removed }: TableSection): Map<string, Route> {
  const routes = new Map<string, Route>();
  for (const [collection, names] of Object.entries(moved)) {
    for (const name of names.split(' ')) routes.set(name, { redirect: `${collection}.${name}` });
  }
  for (const [name, redirect] of Object.entries(renamed)) routes.set(name, { redirect });
  for (const name of removed) routes.set(name, { tombstone: '' });
  return routes;
}
