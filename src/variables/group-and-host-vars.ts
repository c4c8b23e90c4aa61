import { basename, dirname, join } from 'node:path';
import { groupBy, remember, unique } from '../base/maps.js';
import type { ContentLoader } from '../content/loader.js';
import { filesUnder } from '../content/role-layout.js';
import type { Value } from '../yaml/values.js';
import { HostGroups } from './host-groups.js';
import { Inventory } from './inventory.js';
import { rankOf, variablesIn, type Variable, type VariableKind } from './precedence.js';

interface HostSources {
  /** The inventories that were named by an option or by `ansible.cfg`. They are used together. */
  readonly named: readonly string[];
  /** The files in the source that look like inventories, and the folders that hold `group_vars` or `host_vars`. */
  readonly found: readonly string[];
  readonly varsParents: readonly string[];
  readonly playbookFolders: ReadonlySet<string>;
}

/** The definitions of a name that can be the strongest for some host of a play. */
interface Strongest {
  /** The strongest first. */
  readonly variables: readonly Variable[];
  /** Their values, each once. */
  readonly values: readonly (Value | undefined)[];
  /** Whether every host has one. */
  readonly isTotal: boolean;
}

/** All the definitions of a name, the strongest first, and their places there by the group or host that each is for. */
interface Ranked {
  readonly variables: readonly Variable[];
  readonly byTarget: ReadonlyMap<string, readonly number[]>;
}

const NONE: Strongest = { variables: [], values: [], isTotal: false };

const NOT_INVENTORY = /^\.|~$|\.(orig|bak|cfg|retry|py[co]|md|txt|rst|swp)$|^(group|host)_vars$/;

/** The variables that depend on the host: those of inventories, `group_vars` and `host_vars`. */
export class HostVariables {
  readonly all: Variable[] = [];
  /** Whether one of the files is encrypted or broken. */
  hasUnreadable = false;
  /** The inventory, when it is known which one is used and what it holds. */
  readonly #only: Inventory | undefined;
  readonly #roots: number;
  readonly #byName: Map<string, Variable[]>;
  readonly #strongest = new Map<string, Strongest>();

  readonly #ranked = new Map<string, Ranked>();
  #groups: HostGroups | undefined;

  constructor(
    private readonly loader: ContentLoader,
    { named, found, varsParents, playbookFolders }: HostSources,
  ) {
    const { files } = loader.workspace;
    const folderOf = (path: string): string => (files.isFolder(path) ? path : dirname(path));
    const sets = named.length > 0 ? [named] : found.map((path) => [path]);
    const inventories = sets.map((paths) => {
      const inventory = new Inventory(loader, folderOf(paths[0] ?? ''));
      const inFolder = (folder: string): string[] =>
        files
          .names(folder)
          .filter((name) => !NOT_INVENTORY.test(name))
          .map((name) => join(folder, name));
      for (const path of paths.flatMap((each) => (files.isFolder(each) ? inFolder(each) : each)))
        if (files.isFile(path)) inventory.read(path);
      for (const variable of inventory.variables) this.all.push(variable);
      return inventory;
    });
    const beside = named.length > 0 ? named.map(folderOf) : varsParents;
    const roots = unique(beside).filter((folder) => !playbookFolders.has(folder));
    for (const folder of roots) this.#readFolders(folder, 'inventory');
    for (const folder of playbookFolders) this.#readFolders(folder, 'playbook');
    this.#roots =
      named.length > 0
        ? 1
        : Math.max(inventories.length, unique([...roots, ...inventories.map(({ root }) => root)]).length);
    this.#only = this.#roots === 1 && !inventories[0]?.isDynamic ? inventories[0] : undefined;
    this.#byName = groupBy(this.all, ({ name }) => name);
  }

  /** `folders` are those of the playbooks on the way. */
  strongest(name: string, hosts: readonly string[] | undefined, folders: readonly string[]): Strongest {
    if (!this.#byName.has(name)) return NONE;
    return remember(this.#strongest, JSON.stringify([name, hosts, folders]), () => {
      const ranked = remember(this.#ranked, JSON.stringify([name, folders]), () => this.#rank(name, folders));
      const groups = this.#only && hosts && (this.#groups ??= new HostGroups(this.#only));
      const selected = groups?.select(hosts ?? []);
      const found =
        groups && selected?.size ? strongestFor(selected, groups, ranked) : this.#strongestForAny(ranked.variables);
      return { ...found, values: unique(found.variables.map(({ value }) => value)) };
    });
  }

  #rank(name: string, folders: readonly string[]): Ranked {
    const variables = (this.#byName.get(name) ?? [])
      .filter(({ kind, target }) => !kind.startsWith('playbook') || folders.includes(target?.root ?? ''))
      .reverse()
      .sort((a, b) => rankOf(b.kind) - rankOf(a.kind));
    return { variables, byTarget: groupBy(variables.keys(), (index) => variables[index]?.target?.name ?? '') };
  }

  /** Where the hosts are not known, only what is set for all of them rules weaker definitions out. */
  #strongestForAny(ranked: readonly Variable[]): Omit<Strongest, 'values'> {
    const isForAll = ({ kind, target }: Variable): boolean =>
      target?.type === 'group' && target.name === 'all' && (kind.startsWith('playbook') || this.#roots <= 1);
    const floor = ranked.find(isForAll);
    const above = (variable: Variable): boolean =>
      !floor || variable === floor || (!isForAll(variable) && rankOf(variable.kind) >= rankOf(floor.kind));
    return { variables: ranked.filter(above), isTotal: floor !== undefined };
  }

  #readFolders(root: string, owner: 'inventory' | 'playbook'): void {
    const { workspace } = this.loader;
    for (const type of ['group', 'host'] as const) {
      const folder = join(root, `${type}_vars`);
      for (const path of workspace.files.list(root).has(`${type}_vars`)
        ? workspace.files.names(folder).map((name) => join(folder, name))
        : []) {
        const isFolder = workspace.files.isFolder(path);
        const name = isFolder ? basename(path) : basename(path).replace(/\.(ya?ml|json)$/, '');
        const kind = `${owner}-${type}_vars${type === 'group' && name === 'all' ? '-all' : ''}` as VariableKind;
        if (!isFolder && NOT_INVENTORY.test(basename(path))) continue;
        for (const file of isFolder ? filesUnder(workspace.files, path) : [path]) {
          if (workspace.isExcluded(file)) continue;
          for (const variable of variablesIn(this.loader.variables(file), file, kind, { target: { type, name, root } }))
            this.all.push(variable);
          this.hasUnreadable ||= this.loader.document(file).value === undefined;
        }
      }
    }
  }
}

function strongestFor(
  selected: ReadonlySet<string>,
  groups: HostGroups,
  { variables, byTarget }: Ranked,
): Omit<Strongest, 'values'> {
  const winnerOf = (host: string): number | undefined => {
    const order = groups.groupsOf(host);
    const candidates = unique([host, ...order.keys()]).flatMap((name) =>
      (byTarget.get(name) ?? []).flatMap((index) => {
        const { kind, target } = variables[index] as Variable;
        const applies = target?.type === 'host' ? name === host : order.has(name);
        return applies
          ? { index, rank: rankOf(kind), depth: target?.type === 'host' ? 0 : (order.get(name) ?? 0) }
          : [];
      }),
    );
    return candidates.sort((a, b) => b.rank - a.rank || b.depth - a.depth || a.index - b.index)[0]?.index;
  };
  // Only the hosts that some definition is for need a look, and those may be far fewer than the play's.
  const named = byTarget.size < selected.size ? [...byTarget.keys()].map((name) => groups.membersOf(name)) : undefined;
  const isFewer = named && named.reduce((sum, { size }) => sum + size, 0) < selected.size;
  const hosts = isFewer
    ? unique(named.flatMap((members) => [...members])).filter((host) => selected.has(host))
    : [...selected];
  const winners = hosts.flatMap((host) => winnerOf(host) ?? []);
  return {
    variables: unique(winners)
      .sort((a, b) => a - b)
      .map((index) => variables[index] as Variable),
    isTotal: winners.length === selected.size,
  };
}
