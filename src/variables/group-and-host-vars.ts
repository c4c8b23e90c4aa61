import { basename, dirname, join } from 'node:path';
import { groupBy, remember, unique } from '../base/maps.js';
import { matches, patternOfGlob } from '../base/wildcards.js';
import type { ContentLoader } from '../content/loader.js';
import { filesUnder } from '../content/role-layout.js';
import { isTemplate } from '../jinja/template.js';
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
  readonly #groups = new Map<string, string[]>();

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

  /**
   * The definitions that can be the strongest for a host of a play, the strongest first, and whether every host has one.
   * `folders` are those of the playbooks on the way.
   */
  strongest(
    name: string,
    hosts: readonly string[] | undefined,
    folders: readonly string[],
  ): { variables: Variable[]; isTotal: boolean } {
    const near = (this.#byName.get(name) ?? []).filter(
      ({ kind, target }) => !kind.startsWith('playbook') || folders.includes(target?.root ?? ''),
    );
    const ranked = near.toReversed().sort((a, b) => rankOf(b.kind) - rankOf(a.kind));
    const selected = ranked.length > 0 && hosts ? this.#select(hosts) : undefined;
    if (selected) {
      const winners = selected.map((host) => {
        const groups = this.#groupsOf(host);
        const depth = ({ target }: Variable): number =>
          (target?.type === 'host' ? [host] : groups).indexOf(target?.name ?? '');
        return ranked
          .filter((variable) => depth(variable) >= 0)
          .sort((a, b) => rankOf(b.kind) - rankOf(a.kind) || depth(b) - depth(a))[0];
      });
      return {
        variables: ranked.filter((variable) => winners.includes(variable)),
        isTotal: !winners.includes(undefined),
      };
    }
    const isForAll = ({ kind, target }: Variable): boolean =>
      target?.type === 'group' && target.name === 'all' && (kind.startsWith('playbook') || this.#roots <= 1);
    const floor = ranked.find(isForAll);
    const above = (variable: Variable): boolean =>
      !floor || variable === floor || (!isForAll(variable) && rankOf(variable.kind) >= rankOf(floor.kind));
    return { variables: ranked.filter(above), isTotal: floor !== undefined };
  }

  #groupsOf(host: string): string[] {
    return remember(this.#groups, host, () => this.#only?.groupsOf(host) ?? []);
  }

  /** The hosts that a play's patterns choose, if that can be told. */
  #select(patterns: readonly string[]): string[] | undefined {
    const terms = patterns.flatMap((each) => each.split(/[:,]/)).map((term) => term.trim());
    if (!this.#only || patterns.some((each) => isTemplate(each) || /[~[]/.test(each))) return undefined;
    const fits = (host: string, term: string): boolean =>
      [host, ...this.#groupsOf(host)].some((name) => matches(patternOfGlob(term), name));
    const chosen = unique([...this.#only.groups.values()].flatMap(({ hosts }) => [...hosts])).filter(
      (host) =>
        terms.some((term) => !/^[!&]/.test(term) && fits(host, term)) &&
        terms.every((term) => !/^[!&]/.test(term) || fits(host, term.slice(1)) === term.startsWith('&')),
    );
    return chosen.length > 0 ? chosen : undefined;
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
