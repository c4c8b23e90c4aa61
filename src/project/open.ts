import { PlaygraphError } from '../base/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../base/limits.js';
import { Scratch } from '../base/scratch-folders.js';
import { AnsibleCore } from '../catalog/ansible-core.js';
import { Catalog } from '../catalog/catalog.js';
import { NEWEST_RELEASE, parseRelease } from '../catalog/release.js';
import type { InstallOptions } from '../catalog/sources/galaxy-install.js';
import { discover, type Discovered } from '../content/discover.js';
import { ContentLoader } from '../content/loader.js';
import { readRequirements, type DeclaredRequirement } from '../content/requirements.js';
import type { FetchOptions } from '../source/fetch.js';
import { Files } from '../source/files.js';
import { openSource, type Source, type TextSource } from '../source/open.js';
import { Workspace } from '../source/workspace.js';
import { existingFolder, installDeclared, openCollectionSources } from './collection-sources.js';
import { readConfig, type Config } from './config.js';
import { onlyEntry } from './start-from.js';
import { ProjectVariables, type VariableOptions } from './variables.js';

/** The options that every function shares. Paths are relative to the working directory. */
export interface SourceOptions extends FetchOptions, InstallOptions, VariableOptions {
  /** Searched first: `ansible_collections` folders or their parents, collection tarballs, or a saved image. */
  readonly collectionsPaths?: readonly string[];
  /** An index file, used in place of the collections on this machine. */
  readonly index?: string;
  readonly rolesPaths?: readonly string[];
  /** Folders of `<namespace>.<name>.<version>.yml` query files. */
  readonly externalQueries?: readonly string[];
  /** Use only the source and the paths given: nothing installed on the machine or set in its environment. */
  readonly isolated?: boolean;
  /** The ansible-core release to model, such as `2.16`. By default an image's, else the newest known. */
  readonly ansibleCore?: string;
  /** Globs of files and folders to leave out, written as in `.gitignore`. */
  readonly exclude?: readonly string[];
  /** The config file. By default `.playgraph.yml` in the source's root. */
  readonly config?: string;
  /** Start at one playbook, task file or role, and leave out what it does not reach. */
  readonly from?: string;
  /** A folder of real module results, named by module. They outrank the docs as evidence on a query. */
  readonly samples?: string;
  readonly limits?: Partial<Limits>;
}

/** A source that is ready to be linked. */
export interface Project {
  readonly catalog: Catalog;
  readonly discovered: Discovered;
  readonly config: Config;
  readonly declared: readonly DeclaredRequirement[];
  readonly externalQueries: readonly string[];
  readonly samples: string | undefined;
  readonly variables: ProjectVariables;
  /** Whether some of its files were cloned or unpacked, and are gone once the work is done. */
  readonly isTemporary: boolean;
  /** The release, if an option, an image, an index or the config gave one. */
  readonly release: string | undefined;
}

/** How much of the source a command needs: all its content, or only the collections that it has and sees. */
type Need = 'content' | 'collections';

/** Opens a source for the time of some work. Whatever was cloned or unpacked for it is removed afterwards. */
export async function withProject<T>(
  input: string | TextSource | Source,
  options: SourceOptions,
  need: Need,
  work: (project: Project) => T | Promise<T>,
): Promise<T> {
  const scratch = new Scratch();
  try {
    return await work(await openProject(input, options, need, scratch));
  } finally {
    scratch.remove();
  }
}

export function filesFor({ limits = {} }: SourceOptions): Files {
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  return new Files({ ...DEFAULT_LIMITS, ...Object.fromEntries(given) });
}

const LIST_OPTION =
  /^(collectionsPaths|rolesPaths|externalQueries|exclude|extraVars|inventories|exempt|only|skip|rules)$/;

/** A program without types may give one text, which would be read letter by letter. */
function requireLists(options: SourceOptions): void {
  for (const [key, value] of Object.entries(options)) {
    if (LIST_OPTION.test(key) && value !== undefined && value !== null && !Array.isArray(value))
      throw new PlaygraphError(`The option ${key} takes a list. Put its value in [ ].`);
  }
}

async function openProject(
  input: string | TextSource | Source,
  options: SourceOptions,
  need: Need,
  scratch: Scratch,
): Promise<Project> {
  requireLists(options);
  const files = filesFor(options);
  const source =
    typeof input === 'object' && 'info' in input ? input : await openSource(input, files, options, scratch);
  const config = readConfig(files, source, options.config);
  const all = (key: 'collectionsPaths' | 'rolesPaths' | 'externalQueries' | 'exclude'): string[] => [
    ...(options[key] ?? []),
    ...(config[key] ?? []),
  ];
  const workspace = new Workspace(source, files, all('exclude'));
  for (const { path, line, written } of config.outside ?? []) workspace.reportOutside(path, line, written);

  const sources = await openCollectionSources(
    all('collectionsPaths'),
    options.index ?? config.index,
    files,
    scratch,
    options.onProgress,
  );
  const release = options.ansibleCore ?? sources.find((each) => each.release)?.release ?? config.ansibleCore;
  const core = new AnsibleCore(parseRelease(release ?? NEWEST_RELEASE));
  const loader = new ContentLoader(workspace, (name) => core.knows(name));
  const declared = readRequirements(loader);
  const installed = options.install ? await installDeclared(workspace, declared, options, scratch) : undefined;

  const externalQueries = [
    ...all('externalQueries').map((path) => existingFolder(files, '--external-queries', path)),
    ...sources.flatMap((each) => each.externalQueries ?? []),
  ];
  for (const folder of externalQueries) workspace.name(folder, '@external-queries');
  const catalogOptions = {
    collectionsPaths: sources.flatMap((each) => each.collections),
    installedPaths: installed?.collections ?? [],
    rolesPaths: [
      ...all('rolesPaths').map((path) => existingFolder(files, '--roles-path', path)),
      ...[...sources, installed].flatMap((each) => each?.roles ?? []),
    ],
    machine: options.isolated || sources.some((each) => each.isComplete) ? undefined : process.env,
    docs: sources.flatMap((each) => [...(each.docs ?? [])]),
    digests: new Map(sources.flatMap((each) => [...(each.digests ?? [])])),
  };

  options.onProgress?.(`Reading ${source.info.location}`);
  const found = discover(loader, need === 'content' && options.from === undefined);
  const catalog = new Catalog(loader, core, catalogOptions, found.collections);
  const discovered = options.from === undefined ? found : onlyEntry(catalog, found, options.from);
  const samples = options.samples ?? config.samples;
  return {
    catalog,
    discovered,
    config,
    declared,
    externalQueries,
    release,
    variables: new ProjectVariables(
      catalog,
      options.from === undefined ? found : { ...found, playbooks: discovered.playbooks },
      options,
    ),
    isTemporary: scratch.isUsed,
    samples: samples && existingFolder(files, '--samples', samples),
  };
}

export function requireContent({ catalog, discovered }: Project): void {
  const { playbooks, roles, taskFiles } = discovered;
  const { source, diagnostics } = catalog.loader.workspace;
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
