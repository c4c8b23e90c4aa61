import { basename, dirname, join } from 'node:path';
import { problem } from '../base/diagnostics.js';
import { remember, unique } from '../base/maps.js';
import { isWithin } from '../base/paths.js';
import type { ContentLoader } from '../content/loader.js';
import type { NoLogOptions } from '../content/secret-values.js';
import type { Workspace } from '../source/workspace.js';
import { asText } from '../yaml/values.js';
import { configFilesFor, readAnsibleCfg, type AnsibleCfg, type Environment } from './ansible-cfg.js';
import type { AnsibleCore } from './ansible-core.js';
import { AssumedCollection } from './built-in/assumed-collection.js';
import { listedAs } from './built-in/read.js';
import { CollectionSet, type CollectionPlace, type JobView } from './collection-set.js';
import { Collection, readManifest } from './collection.js';
import { jobPathOf, type JobPath, type UnreachedFolder } from './job-path.js';
import { NeedReader } from './modules/need/read-need.js';
import { NoLogReader } from './modules/no-log-options.js';
import { DocsReader } from './modules/read-docs.js';
import { ResultReader } from './modules/results/read-result.js';
import { scenarioAt, withScenarioPaths, type Scenario } from './molecule.js';
import { PluginScope, type ScopeParts } from './plugin-scope.js';
import { pythonPath } from './python-paths.js';
import { foldersInImage, type ImagePaths } from './sources/collection-source.js';
import type { IndexedModule } from './sources/index-format.js';

/** Where collections and roles are looked for, beside the places that the project itself gives. */
export interface SearchPaths {
  readonly collectionsPaths: readonly string[];
  /** What `--install` got. As in a run, collections beside the playbook go before these. */
  readonly installedPaths: readonly string[];
  readonly rolesPaths: readonly string[];
  /** What an image or an index holds. As in a job it comes last, so an older copy there never hides the project's own. */
  readonly environment: {
    readonly collections: readonly string[];
    readonly roles: readonly string[];
    readonly images: readonly ImagePaths[];
  };
  /** Undefined for an isolated scan, which uses nothing of this machine. */
  readonly machine: Environment | undefined;
  /** What an index recorded in place of files. */
  readonly docs: readonly [string, IndexedModule][];
  readonly digests: ReadonlyMap<string, string>;
  /** Whether every run is known to start in the root, so that no other `ansible.cfg` applies. */
  readonly isFromRoot?: boolean;
  /** Whether the built-in index stands in for a collection that is not found. */
  readonly assumes?: boolean;
}

/** Everything that names can resolve to, and the scopes in which runs see it. */
export class Catalog {
  /** The collections whose source this is, outermost first. */
  readonly ownCollections: readonly Collection[];
  readonly docs: DocsReader;
  readonly needs: NeedReader;
  readonly noLog: NoLogReader;
  readonly results: ResultReader;
  readonly #workspace: Workspace;
  readonly #collections = new Map<string, Collection>();
  readonly #checkouts = new Map<string, Collection | undefined>();
  readonly #sets = new Map<string, CollectionSet>();
  readonly #settings = new Map<string, AnsibleCfg>();
  readonly #scenarios = new Map<AnsibleCfg, Scenario>();
  readonly #jobPaths = new Map<AnsibleCfg, JobPath>();
  readonly #scopes = new Map<string, PluginScope>();
  readonly #starts = new Map<string, PluginScope>();
  #pythonFolders: string[] | undefined;

  constructor(
    private readonly loader: ContentLoader,
    readonly core: AnsibleCore,
    readonly paths: SearchPaths,
    collectionFolders: readonly string[],
  ) {
    this.#workspace = loader.workspace;
    const { files } = loader.workspace;
    const indexed = new Map(paths.docs);
    this.docs = new DocsReader(files, indexed);
    this.needs = new NeedReader(files, this.docs, indexed);
    this.results = new ResultReader(files, indexed);
    this.noLog = new NoLogReader(files, indexed);
    this.ownCollections = collectionFolders.flatMap((folder) => this.#ownCollection(folder) ?? []);
  }

  /** The options that a module marks `no_log`, for a name that is looked up from the source's root. */
  noLogOptionsOf(action: string, search: readonly string[] = []): NoLogOptions {
    const { rootScope } = this;
    return this.noLog.of(action, rootScope.resolve(action, search), rootScope.collections);
  }

  /** The collection that the source is, if it is one. */
  get sourceCollection(): Collection | undefined {
    return this.ownCollections.find(({ path }) => path === this.#workspace.source.home);
  }

  /** What a run from the source's root sees. */
  get rootScope(): PluginScope {
    return this.scopeAt(this.#workspace.source.home);
  }

  ownCollectionAround(path: string): Collection | undefined {
    return this.ownCollections.findLast((collection) => isWithin(collection.path, path));
  }

  /**
   * What a run sees when it starts with a playbook in this folder. Where the playbook is not known, it may also lie in
   * the root, beside the root's `collections`.
   */
  scopeAt(folder: string, isPlaybookKnown = false): PluginScope {
    return remember(this.#starts, `${isPlaybookKnown}${folder}`, () => {
      const workspace = this.#workspace;
      const { home } = workspace.source;
      const configs = configFilesFor(workspace, this.paths.isFromRoot ? home : folder, this.paths.machine);
      const scenario = scenarioAt(workspace, folder);
      const key = [...configs, ...(scenario ? [scenario.project, scenario.folder] : [])].join('\0');
      const settings = remember(this.#settings, key, () => {
        const { machine } = this.paths;
        const ofProject = readAnsibleCfg(workspace, configs, machine, this.core.release);
        return scenario ? withScenarioPaths(workspace, scenario, ofProject, machine) : ofProject;
      });
      if (scenario) this.#scenarios.set(settings, scenario);
      else
        remember(this.#jobPaths, settings, () =>
          jobPathOf(workspace, configs, settings.collections, this.paths.machine),
        );
      const playbookFolders = unique(isPlaybookKnown ? [folder] : [folder, home]).filter((each) =>
        workspace.files.isFolder(join(each, 'collections', 'ansible_collections')),
      );
      const checkout = this.ownCollectionAround(folder) ?? (scenario && this.#collectionUnderTest(scenario));
      return this.scope({ key, settings, checkout, playbookFolders, pluginFolders: [] }).withPlaybookFolder(folder);
    });
  }

  /** The Molecule scenario that a run was started by. */
  scenarioOf({ settings }: PluginScope): Scenario | undefined {
    return this.#scenarios.get(settings);
  }

  /** Molecule installs the collection that it runs in, or whose role it runs in, also when that is above the source. */
  #collectionUnderTest({ project }: Scenario): Collection | undefined {
    if (!this.paths.machine || this.#workspace.source.boundary !== undefined) return undefined;
    return this.#checkout(basename(dirname(project)) === 'roles' ? dirname(dirname(project)) : project);
  }

  /** Equal parts give the same scope, so that what is resolved in it is resolved once. */
  scope(parts: ScopeParts): PluginScope {
    const key = [parts.key, parts.checkout?.path, ...parts.playbookFolders, '', ...parts.pluginFolders].join('\n');
    return remember(this.#scopes, key, () => new PluginScope(this.#workspace, this, parts, this.#setFor(parts)));
  }

  #setFor({ settings, checkout, playbookFolders }: ScopeParts): CollectionSet {
    const { files, source } = this.#workspace;
    const { machine, collectionsPaths } = this.paths;
    const roots = (folders: readonly string[]): string[] =>
      folders
        .map((folder) => (basename(folder) === 'ansible_collections' ? folder : join(folder, 'ansible_collections')))
        .filter((folder) => files.isFolder(folder));
    const python = machine && settings.scansPythonPath ? (this.#pythonFolders ??= pythonPath(files, machine)) : [];
    const own = this.sourceCollection;
    // A checkout inside an ansible_collections folder is run with its siblings.
    const siblings =
      own && machine && source.boundary === undefined
        ? [join(own.path, '..', '..')].filter((up) => basename(up) === 'ansible_collections')
        : [];
    const job = this.#jobPathOf(settings);
    const given = [
      ...[checkout, own].filter((each) => each !== undefined),
      ...collectionsPaths.flatMap(
        (folder): CollectionPlace | CollectionPlace[] => this.#checkout(folder) ?? roots([folder]),
      ),
    ];
    const reached: CollectionPlace[] = unique([
      ...given,
      ...roots(playbookFolders.map((folder) => join(folder, 'collections'))),
      // The checkouts of one repository are developed together.
      ...(checkout ? this.ownCollections : []),
      ...roots([
        ...this.paths.installedPaths,
        ...siblings,
        ...job.folders,
        ...python,
        ...this.paths.environment.collections,
      ]),
    ]);
    const unreached = job.unreached
      .flatMap((each) => roots([each.folder]).map((folder) => ({ ...each, folder })))
      .filter(({ folder }) => !reached.includes(folder));
    // A checkout in some subfolder is on none of Ansible's paths, and only stands in for what is not installed.
    const standIns = this.ownCollections.filter((each) => !given.includes(each));
    const mayStandIn = ({ path }: Collection): boolean => !unreached.some(({ folder }) => isWithin(folder, path));
    const assume = this.paths.assumes ? (name: string) => this.#assumed(name, unreached) : undefined;
    const inJob = this.#setOf([...reached, ...standIns.filter(mayStandIn)], { standIns, assume });
    if (unreached.length === 0) return inJob;
    const local = unreached.filter(({ isLocal }) => isLocal).map(({ folder }) => folder);
    return this.#setOf([...reached, ...local, ...standIns], { unreached, inJob, assume });
  }

  /** A copy that the project has where a run does not look is a fault to report, which an assumption would hide. */
  #assumed(name: string, unreached: readonly UnreachedFolder[]): Collection | undefined {
    const { files, source } = this.#workspace;
    const listed = listedAs(name);
    const roots = [join(source.home, 'collections', 'ansible_collections'), ...unreached.map(({ folder }) => folder)];
    if (!listed || roots.some((root) => files.isFolder(join(root, ...name.split('.'))))) return undefined;
    return remember(this.#collections, name, () => new AssumedCollection(this.loader, name, listed));
  }

  /** Molecule sets the path of a scenario, which no job runs. */
  #jobPathOf(settings: AnsibleCfg): { folders: readonly string[]; unreached: readonly UnreachedFolder[] } {
    const { images } = this.paths.environment;
    const { folders = settings.collections, inImage = [], unreached = [] } = this.#jobPaths.get(settings) ?? {};
    const ofImages = images.flatMap((image) =>
      image.ownPath.flatMap((written) =>
        foldersInImage(image, written).map((folder): UnreachedFolder => {
          return { folder, cause: { code: 'image-path', written }, isLocal: true };
        }),
      ),
    );
    return {
      folders: [...folders, ...images.flatMap((image) => inImage.flatMap((entry) => foldersInImage(image, entry)))],
      unreached: [...unreached, ...ofImages],
    };
  }

  #setOf(all: readonly CollectionPlace[], job: JobView): CollectionSet {
    const { files } = this.#workspace;
    const places = unique(all);
    const paths = places.map((place) => (typeof place === 'string' ? place : place.path));
    const key = JSON.stringify([paths, job.unreached, job.standIns?.length]);
    return remember(
      this.#sets,
      key,
      () => new CollectionSet(files, places, (name, path) => this.#open(name, path), job),
    );
  }

  #open(name: string, path: string): Collection {
    return remember(this.#collections, `${name}\0${path}`, () => new Collection(this.loader, name, path));
  }

  /** A `--collections-path` may also be one collection's own folder. */
  #checkout(folder: string): Collection | undefined {
    if (this.#workspace.files.isFolder(join(folder, 'ansible_collections'))) return undefined;
    return remember(this.#checkouts, folder, () => this.#ownCollection(folder));
  }

  #ownCollection(folder: string): Collection | undefined {
    const workspace = this.#workspace;
    const galaxy = join(folder, 'galaxy.yml');
    // A playbook that installs Galaxy may be called galaxy.yml too.
    const isManifest = workspace.files.isFile(galaxy) && this.loader.kindOf(galaxy) === 'other';
    if (!isManifest && !workspace.files.isFile(join(folder, 'MANIFEST.json'))) return undefined;
    const manifest = readManifest(this.loader, folder);
    const name = ['namespace', 'name'].map((key) => asText(manifest?.get(key)) ?? '').join('.');
    if (/^\w+\.\w+$/.test(name)) return this.#open(name, folder);
    if (isManifest && folder === workspace.source.home) {
      const message = 'It gives no valid namespace and name, so the source was not read as a collection.';
      workspace.diagnostics.add(galaxy, problem('warning', 'collection-invalid', null, message));
    }
    return undefined;
  }
}
