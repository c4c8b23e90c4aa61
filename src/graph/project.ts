import { resolve } from 'node:path';
import { Catalog } from '../catalog/catalog.js';
import { Core } from '../catalog/core.js';
import { NEWEST_RELEASE, parseRelease } from '../catalog/release.js';
import { readConfig, type Config } from '../content/config.js';
import { discover, type Inventory } from '../content/discover.js';
import { ContentStore } from '../content/store.js';
import { PlaygraphError } from '../source/errors.js';
import { Files } from '../source/files.js';
import { DEFAULT_LIMITS } from '../source/limits.js';
import { openSource, type TextSource } from '../source/source.js';
import { Workspace } from '../source/workspace.js';
import { onlyEntry } from './entry.js';

/** The options that every function shares. Paths are relative to the working directory. */
export interface SourceOptions {
  /** Searched first: `ansible_collections` folders or their parents. */
  readonly collectionsPaths?: readonly string[];
  readonly rolesPaths?: readonly string[];
  /** Folders of `<namespace>.<name>.<version>.yml` query files. */
  readonly externalQueries?: readonly string[];
  /** Use only the source and the paths given: nothing installed on the machine or set in its environment. */
  readonly isolated?: boolean;
  /** The ansible-core release to model, such as `2.16`. By default the newest known. */
  readonly ansibleCore?: string;
  /** Globs of files and folders to leave out, written as in `.gitignore`. */
  readonly exclude?: readonly string[];
  /** The config file. By default `.playgraph.yml` in the source's root. */
  readonly config?: string;
  /** Start at one playbook, task file or role, and leave out what it does not reach. */
  readonly from?: string;
}

/** A source that is ready to be linked. */
export interface Project {
  readonly catalog: Catalog;
  readonly inventory: Inventory;
  readonly config: Config;
  readonly externalQueries: readonly string[];
}

export function openProject(input: string | TextSource, options: SourceOptions): Project {
  const files = new Files(DEFAULT_LIMITS);
  const source = openSource(input, files);
  const config = readConfig(files, source, options.config);
  const workspace = new Workspace(source, files, [...(options.exclude ?? []), ...(config.exclude ?? [])]);

  const folders = (key: 'collectionsPaths' | 'rolesPaths' | 'externalQueries', flag: string): string[] =>
    [...(options[key] ?? []), ...(config[key] ?? [])].map((given) => {
      if (!files.isFolder(resolve(given)))
        throw new PlaygraphError(`${flag} ${given} is not a folder. Check the path.`);
      return files.realPath(resolve(given));
    });
  const externalQueries = folders('externalQueries', '--external-queries');
  for (const folder of externalQueries) workspace.name(folder, '@external-queries');
  const catalogOptions = {
    collectionsPaths: folders('collectionsPaths', '--collections-path'),
    rolesPaths: folders('rolesPaths', '--roles-path'),
    machine: options.isolated ? undefined : process.env,
  };

  const core = new Core(parseRelease(options.ansibleCore ?? config.ansibleCore ?? NEWEST_RELEASE));
  const store = new ContentStore(workspace, (name) => core.knows(name));
  const found = discover(store, options.from === undefined);
  const catalog = new Catalog(store, core, catalogOptions, found.collections);
  const inventory = options.from === undefined ? found : onlyEntry(catalog, found, options.from);
  return { catalog, inventory, config, externalQueries };
}

export function requireContent({ catalog, inventory }: Project): void {
  const { playbooks, roles, taskFiles } = inventory;
  const { source, diagnostics } = catalog.store.workspace;
  if (playbooks.length + roles.length + taskFiles.length > 0 || (catalog.ownCollections.length > 0 && !source.file))
    return;
  const problems = diagnostics.sorted();
  const cause = problems.find(({ severity }) => severity === 'error') ?? (source.file ? problems[0] : undefined);
  if (cause)
    throw new PlaygraphError(
      `No Ansible content could be read. ${cause.file}${cause.line ? `:${cause.line}` : ''}: ${cause.message}`,
    );
  throw new PlaygraphError(
    `${source.info.location} holds no Ansible content. Give a project, role or collection folder, a playbook or a task file.`,
  );
}
