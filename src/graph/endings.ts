// Where a run meets the modules and files that were asked about.
import { basename, dirname } from 'node:path';
import { memoized } from '../base/maps.js';
import { isWithin, posixRelative, upwards } from '../base/paths.js';
import type { Definition, Unit } from '../calls/call.js';
import type { Calls } from '../calls/calls.js';
import type { HostFiles } from '../calls/files/host-files.js';
import type { FileRead, Visit } from '../calls/visit.js';
import { configFilesFor } from '../catalog/ansible-cfg.js';
import { playsOf, tasksOf, type Playbook } from '../content/playbook.js';
import type { Project } from '../project/open.js';
import { Mentions } from './mentions.js';
import type { Targets } from './targets.js';

export interface Ending {
  /** The last piece of content on the way: the target itself, or what uses or reads it. */
  readonly at: Definition;
  readonly possible: boolean;
  /** The target's path, or its module's name. */
  readonly target: string;
  readonly module?: string;
  /** The files by which it is read, from the one that `at` names to the target. */
  readonly reads?: readonly FileRead[];
}

/** Ansible loads plugins from these folders of a role or beside a playbook, and which are used can't be told. */
const PLUGIN_FOLDER = /(^|\/)(\w+_plugins|module_utils|plugins\/(?!modules\/)\w+)\//;
/** What a run never reads of a role. */
const BESIDE_ROLE = /^(molecule|tests?|docs?|\.[^/]*)(\/|$)|^[^/]*$/;
const OF_OTHER_HOSTS = /\b(hostvars|delegate_to|local_action)\b/;

export class Endings {
  /** The files that are asked about. A folder is replaced by the files in it. */
  readonly #files = new Set<string>();
  /** Those that no walk has met, such as a script that a command line names. */
  readonly #unmet: string[];
  readonly #units = new Set<string>();
  readonly #mentions: Mentions;

  constructor(
    private readonly project: Project,
    private readonly calls: Calls,
    private readonly targets: Targets,
    visits: Iterable<Visit>,
    private readonly hostFiles: HostFiles,
  ) {
    const { files } = project.workspace;
    const met = new Set<string>();
    for (const { unit, reads = [] } of visits) {
      this.#units.add(unit.path);
      for (const { path } of reads) met.add(path);
    }
    for (const path of targets.paths)
      for (const each of files.isFolder(path) ? files.under(path, (name) => name === '.git') : [path])
        this.#files.add(project.workspace.identity(each));
    const others = [...targets.paths].filter((path) => !files.isFolder(path) && !this.#units.has(path));
    this.#unmet = others.filter((path) => !met.has(path));
    this.#mentions = new Mentions(files, others, new Set(Array.from(calls.roles, ({ path }) => path)), met);
  }

  /** Those that hold for every playbook which comes to a visit. */
  readonly ofVisit = memoized((visit: Visit): readonly Ending[] => {
    const { unit, reads = [] } = visit;
    const isTarget = this.#files.has(unit.path) || (unit.type === 'role' && this.#holds(unit.path));
    return [
      ...(isTarget ? [{ at: unit, possible: false, target: unit.path }] : []),
      ...this.#ofModules(unit),
      ...reads.filter(({ path }) => this.#files.has(path)).map((read) => endingOf(read, reads)),
      ...this.#guessed(unit).map((path) => looseEnding(unit, path)),
      ...(unit.type === 'role' ? [] : this.#mentions.in(visit, unit.path).map((path) => looseEnding(unit, path))),
      ...reads
        .filter(({ kind }) => kind !== 'other')
        .flatMap((read) => this.#mentions.in(visit, read.path).map((path) => looseEnding(read.reader, path))),
    ];
  });

  /** Those of the files that Ansible reads for a playbook without being told to. */
  ofPlaybook(playbook: Playbook, all: ReadonlySet<Visit>): Ending[] {
    const { workspace, catalog, variables, declared } = this.project;
    if (this.targets.paths.size === 0) return [];
    const plays = playsOf(playbook);
    const amongHosts = [...this.#files].filter((path) => plays.some((play) => this.hostFiles.isAmong(play, path)));
    const seesOthers = amongHosts.length > 0 && [...all].some(this.#namesOtherHosts);
    const ofHosts = amongHosts.length > 0 ? plays.flatMap((play) => this.hostFiles.ofPlay(play, seesOthers)) : [];
    const [config, ...otherConfigs] = configFilesFor(workspace, dirname(playbook.path), catalog.paths.machine);
    const { inventories, isInventoryNamed } = variables.hosts;
    const isInventory = (path: string): boolean =>
      inventories.some((each) => isWithin(each, path)) && !/[\\/](group|host)_vars[\\/]/.test(path);
    const ofRun = [...this.#files].flatMap((path): Ending[] => {
      const isGone = !workspace.files.kind(path);
      if (path === config || (isInventory(path) && isInventoryNamed && !isGone))
        return [looseEnding(playbook, path, false)];
      const mayBeRead =
        isInventory(path) ||
        otherConfigs.includes(path) ||
        declared.some((each) => each.path === path) ||
        (isGone && (amongHosts.includes(path) || basename(path) === 'ansible.cfg')) ||
        this.#isSharedPlugin(path);
      return mayBeRead ? [looseEnding(playbook, path)] : [];
    });
    return [...ofHosts.filter(({ path }) => this.#files.has(path)).map((read) => endingOf(read, [])), ...ofRun];
  }

  #holds(path: string): boolean {
    return [...upwards(path)].some((folder) => this.targets.paths.has(folder));
  }

  readonly #ofModules = memoized((unit: Unit): Ending[] =>
    (unit.type === 'role' ? [] : tasksOf(unit)).flatMap((task) =>
      this.calls.loadsOf(task).flatMap(({ resolution: { module, path } }): Ending[] => {
        const isFile = path !== null && this.#files.has(this.project.workspace.identity(path));
        if (module === null || !(isFile || this.targets.modules.has(module))) return [];
        return [{ at: task, possible: false, module, target: isFile ? this.project.workspace.identity(path) : module }];
      }),
    ),
  );

  /** The files that a unit may read in a way that was not followed, or may have read before they were deleted. */
  readonly #guessed = memoized((unit: Unit): string[] => {
    const { files } = this.project.workspace;
    if (unit.type !== 'role') {
      const besideIt = (path: string): boolean => !files.kind(path) && this.#isBesideGuess(unit, path);
      return this.#unmet.filter(besideIt);
    }
    return this.#unmet.filter((path) => {
      const inRole = isWithin(unit.path, path) ? posixRelative(unit.path, path) : '';
      return !BESIDE_ROLE.test(inRole) && (PLUGIN_FOLDER.test(inRole) || !files.kind(path));
    });
  });

  /** Whether a file lay among those that one of a unit's templated names could mean. */
  #isBesideGuess(unit: Unit, path: string): boolean {
    const folder = dirname(path);
    return this.calls.writtenIn(unit).some(({ possible, target }) => possible && dirname(target.path) === folder);
  }

  #isSharedPlugin(path: string): boolean {
    const isInRole = [...upwards(dirname(path))].some(
      (folder) => this.#units.has(folder) || basename(folder) === 'roles',
    );
    return !isInRole && PLUGIN_FOLDER.test(this.project.workspace.label(path)) && /\.(py|ps1|psm1|cs)$/.test(path);
  }

  readonly #namesOtherHosts = memoized(({ unit, reads = [] }: Visit): boolean =>
    [
      ...(unit.type === 'role' ? [] : [unit.path]),
      ...reads.flatMap(({ path, kind }) => (kind === 'other' ? [] : path)),
    ].some((path) => OF_OTHER_HOSTS.test(this.#mentions.textOf(path))),
  );
}

function endingOf(read: FileRead, all: readonly FileRead[]): Ending {
  const reads = new Set([read]);
  for (const { through, reader } of reads) {
    const above = all.filter((each) => each.reader === reader && each.path === through);
    const best = above.find(({ possible }) => !possible) ?? above[0];
    if (best) reads.add(best);
  }
  return { at: read.reader, possible: read.possible, target: read.path, reads: [...reads].reverse() };
}

function looseEnding(at: Definition, path: string, possible = true): Ending {
  return endingOf({ reader: at, path, kind: 'other', possible }, []);
}
