import { basename, dirname, join } from 'node:path';
import { groupBy, remember, unique } from '../base/maps.js';
import { isWithin } from '../base/paths.js';
import { HOLE, matches, patternOfGlob, type Pattern } from '../base/wildcards.js';
import type { ContentLoader } from '../content/loader.js';
import { filesUnder } from '../content/role-layout.js';
import { isTemplate } from '../jinja/template.js';
import type { Value } from '../yaml/values.js';
import { HostGroups } from './host-groups.js';
import { Inventory } from './inventory.js';
import { rankOf, variablesIn, type Variable, type VariableKind } from './precedence.js';
import type { SetAtRun } from './set-at-run.js';

interface HostSources {
  /** The inventories that were named by an option or by `ansible.cfg`. They are used together. */
  readonly named: readonly string[];
  /** The files in the source that look like inventories, and the folders that hold `group_vars` or `host_vars`. */
  readonly found: readonly string[];
  readonly varsParents: readonly string[];
  readonly playbookFolders: ReadonlySet<string>;
  readonly atRun: () => Pick<SetAtRun, 'joined' | 'added'>;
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
  /** The inventories that a run may use, and the folders beside them that may hold `group_vars`. */
  readonly inventories: readonly string[];
  readonly inventoryRoots: readonly string[];
  /** Whether it is known that a run uses those. */
  readonly isInventoryNamed: boolean;
  /** The inventory, when it is known which one is used and what it holds. */
  readonly #only: Inventory | undefined;
  readonly #roots: number;
  readonly #byName: Map<string, Variable[]>;
  readonly #strongest = new Map<string, Strongest>();

  readonly #ranked = new Map<string, Ranked>();
  readonly #atRun: HostSources['atRun'];
  readonly #inventoryFolders: ReadonlySet<string>;
  readonly #read: Set<string>;
  #groups: HostGroups | undefined;
  #changing: { count: number; joined: Pattern[]; added: Pattern[] } | undefined;

  constructor(
    private readonly loader: ContentLoader,
    { named, found, varsParents, playbookFolders, atRun }: HostSources,
  ) {
    this.#atRun = atRun;
    const { files } = loader.workspace;
    const folderOf = (path: string): string => (files.isFolder(path) ? path : dirname(path));
    const sets = named.length > 0 ? [named] : found.map((path) => [path]);
    const inventories = sets.map((paths) => {
      const inventory = new Inventory(loader, folderOf(paths[0] ?? ''));
      const inFolder = (folder: string): string[] =>
        files.paths(folder).filter((path) => !NOT_INVENTORY.test(basename(path)));
      for (const path of paths.flatMap((each) => (files.isFolder(each) ? inFolder(each) : each)))
        if (files.isFile(path)) inventory.read(path);
      for (const variable of inventory.variables) this.all.push(variable);
      return inventory;
    });
    const beside = named.length > 0 ? named.map(folderOf) : varsParents;
    const roots = unique(beside).filter((folder) => !playbookFolders.has(folder));
    for (const folder of roots) this.#readFolders(folder, 'inventory');
    for (const folder of playbookFolders) this.#readFolders(folder, 'playbook');
    this.#read = new Set(playbookFolders);
    this.#inventoryFolders = new Set(named.length > 0 ? beside : inventories.map(({ root }) => root));
    this.#roots =
      named.length > 0
        ? 1
        : Math.max(inventories.length, unique([...roots, ...inventories.map(({ root }) => root)]).length);
    this.#only = this.#roots === 1 && !inventories[0]?.isDynamic ? inventories[0] : undefined;
    this.#byName = groupBy(this.all, ({ name }) => name);
    this.inventories = sets.flat();
    this.inventoryRoots = unique([...roots, ...this.#inventoryFolders]);
    this.isInventoryNamed = named.length > 0;
  }

  /** `folder` is that of the playbook which holds the play. The `group_vars` beside one that imports it don't count. */
  strongest(name: string, hosts: readonly string[] | undefined, folder: string | undefined): Strongest {
    if (folder !== undefined) this.addPlaybookFolder(folder);
    if (!this.#byName.has(name)) return NONE;
    const { joined } = this.#changed();
    return remember(this.#strongest, JSON.stringify([name, hosts, folder]), () => {
      const ranked = remember(this.#ranked, JSON.stringify([name, folder]), () => this.#rank(name, folder));
      const selected = hosts && this.#select(hosts);
      const found =
        this.#groups && selected
          ? withJoined(strongestFor(selected, this.#groups, ranked), ranked, joined)
          : this.#strongestForAny(ranked.variables);
      return { ...found, values: unique(found.variables.map(({ value }) => value)) };
    });
  }

  /** For a playbook that was not among those to start from. */
  addPlaybookFolder(folder: string): void {
    if (this.#read.has(folder)) return;
    this.#read.add(folder);
    const count = this.all.length;
    this.#readFolders(folder, 'playbook');
    for (const variable of this.all.slice(count)) remember(this.#byName, variable.name, () => []).push(variable);
  }

  /** A play's hosts with all their groups. Undefined if that is not known, or a task may change it. */
  namesFor(hosts: readonly string[]): Set<string> | undefined {
    const selected = this.#select(hosts);
    if (!selected || this.#changed().joined.length > 0) return undefined;
    return new Set([...selected].flatMap((host) => [host, ...(this.#groups?.groupsOf(host).keys() ?? [])]));
  }

  /** Whether each host of a play was in an earlier one. */
  isWithin(hosts: readonly string[], earlier: readonly string[]): boolean {
    const [own, other] = [this.#select(hosts), this.#select(earlier)];
    if (own && other) return [...own].every((host) => other.has(host));
    const { joined, added } = this.#changed();
    if (hosts.join() === earlier.join()) return hosts.join() === 'localhost' || !mentions(hosts, [...joined, ...added]);
    // The implicit localhost is not in `all`.
    return earlier.join() === 'all' && !mentions(hosts, [...added, 'localhost', '127.0.0.1']);
  }

  /** The hosts of a play, if they are known and no task changes them. */
  #select(hosts: readonly string[]): ReadonlySet<string> | undefined {
    const { joined, added } = this.#changed();
    const selected = mentions(hosts, [...joined, ...added]) ? undefined : this.#groups?.select(hosts);
    return selected?.size ? selected : undefined;
  }

  #changed(): { joined: Pattern[]; added: Pattern[] } {
    const { joined, added } = this.#atRun();
    if (this.#changing?.count === joined.size + added.size) return this.#changing;
    this.#strongest.clear();
    const groups = this.#only && (this.#groups ??= new HostGroups(this.#only));
    const widened = (names: ReadonlySet<Pattern>): Pattern[] => groups?.withParents(names) ?? [...names];
    const count = joined.size + added.size;
    this.#changing = { count, joined: widened(joined).filter((name) => name !== 'all'), added: widened(added) };
    return this.#changing;
  }

  #rank(name: string, folder: string | undefined): Ranked {
    const variables = (this.#byName.get(name) ?? [])
      .flatMap((variable): Variable | Variable[] => {
        const { kind, target } = variable;
        if (!kind.startsWith('playbook') || target?.root === folder) return variable;
        // A folder may hold both a playbook and the inventory, which need not be in the source.
        const asInventory = { ...variable, kind: kind.replace('playbook', 'inventory') as VariableKind };
        if (this.#inventoryFolders.has(target?.root ?? '')) return asInventory;
        const isAbove = folder !== undefined && isWithin(target?.root ?? '', folder);
        return this.#inventoryFolders.size === 0 && isAbove ? { ...asInventory, possible: true } : [];
      })
      .reverse()
      .sort((a, b) => rankOf(b.kind) - rankOf(a.kind));
    return { variables, byTarget: groupBy(variables.keys(), (index) => variables[index]?.target?.name ?? '') };
  }

  /** Where the hosts are not known, only what is set for all of them rules weaker definitions out. */
  #strongestForAny(ranked: readonly Variable[]): Omit<Strongest, 'values'> {
    const isForAll = ({ kind, target, possible }: Variable): boolean =>
      !possible &&
      target?.type === 'group' &&
      target.name === 'all' &&
      (kind.startsWith('playbook') || this.#roots <= 1);
    const forAll = ranked.find(isForAll);
    const above = (variable: Variable): boolean =>
      !forAll || variable === forAll || (!isForAll(variable) && rankOf(variable.kind) >= rankOf(forAll.kind));
    return { variables: ranked.filter(above), isTotal: forAll !== undefined };
  }

  #readFolders(root: string, owner: 'inventory' | 'playbook'): void {
    const { workspace } = this.loader;
    for (const type of ['group', 'host'] as const) {
      const folder = join(root, `${type}_vars`);
      if (!workspace.files.list(root).has(`${type}_vars`)) continue;
      for (const path of workspace.files.paths(folder)) {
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

/** Whether a play's patterns can mean one of some groups or hosts. */
function mentions(hosts: readonly string[], names: readonly Pattern[]): boolean {
  if (names.length === 0) return false;
  if (hosts.some((each) => isTemplate(each) || /[~[]/.test(each))) return true;
  const terms = hosts.flatMap((each) => each.split(/[:,]/)).map((term) => term.trim().replace(/^[!&]/, ''));
  return terms.some((term) =>
    names.some((name) => {
      if (!term.includes('*')) return name.includes(HOLE) ? term !== 'all' && matches(name, term) : name === term;
      return name.includes(HOLE) || name === 'all' || matches(patternOfGlob(term), name);
    }),
  );
}

/** A host may have joined a group while the playbook ran, and that group's variables may then be the strongest. */
function withJoined(
  found: Omit<Strongest, 'values'>,
  { variables }: Ranked,
  joined: readonly Pattern[],
): Omit<Strongest, 'values'> {
  if (joined.length === 0) return found;
  const weakest = found.isTotal ? Math.min(...found.variables.map(({ kind }) => rankOf(kind))) : 0;
  const own = new Set(found.variables);
  const mayWin = ({ kind, target }: Variable): boolean =>
    target?.type === 'group' &&
    target.name !== 'all' &&
    rankOf(kind) >= weakest &&
    joined.some((name) => matches(name, target.name));
  return { ...found, variables: variables.filter((variable) => own.has(variable) || mayWin(variable)) };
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
