import { join } from 'node:path';
import { noteRead } from '../base/reads.js';
import { Scratch } from '../base/scratch-folders.js';
import { AnsibleCore } from '../catalog/ansible-core.js';
import { BUILT_IN } from '../catalog/built-in/read.js';
import { Catalog } from '../catalog/catalog.js';
import { NEWEST_RELEASE, parseRelease } from '../catalog/core-release.js';
import { discover, type Discovered } from '../content/discover.js';
import { ContentLoader } from '../content/loader.js';
import { readRequirements, type DeclaredRequirement } from '../content/requirements.js';
import { Files } from '../source/files.js';
import { openSource, type Source, type TextSource } from '../source/open.js';
import { Workspace } from '../source/workspace.js';
import { assumesCollections } from './built-in-index.js';
import { existingFolder, installDeclared, openCollectionSources, searchPathsOf } from './collection-sources.js';
import { readConfig, type Config } from './config-file.js';
import { reportIdlePaths } from './idle-paths.js';
import { needRulesOf, type NeedRule } from './need-rules.js';
import { givenIn, takenBy } from './options/row.js';
import { SHARED_WITH_CONFIG } from './options/table.js';
import type { ProjectSettings } from './settings.js';
import { startingFrom } from './start-from.js';
import { ProjectVariables } from './variables.js';

/** A source with its config, its catalog and its variables: the one value that the later stages take. */
export interface Project {
  readonly workspace: Workspace;
  readonly loader: ContentLoader;
  readonly catalog: Catalog;
  /** The playbooks, roles and task files to start from. */
  readonly discovered: Discovered;
  readonly config: Config;
  readonly needRules: readonly NeedRule[];
  readonly declared: readonly DeclaredRequirement[];
  readonly externalQueries: readonly string[];
  readonly samples: string | undefined;
  readonly variables: ProjectVariables;
  /** Whether all of the source is read, and not only what one file or role reaches. */
  readonly isWhole: boolean;
  /** Whether some of its files were cloned or unpacked, and are gone once the work is done. */
  readonly isTemporary: boolean;
  /** The release, if an option, an image, an index or the config gave one. */
  readonly release: string | undefined;
}

/** How much of the source a use reads: all its content, or only the collections that it has and sees. */
type Extent = 'content' | 'collections';

/** Opens a source. Hold the result with `using`, which removes whatever was cloned or unpacked for it. */
export async function openProject(
  input: string | TextSource | Source,
  settings: ProjectSettings,
  extent: Extent,
): Promise<Project & Disposable> {
  const scratch = new Scratch();
  try {
    return { ...(await readProject(input, settings, extent, scratch)), [Symbol.dispose]: () => scratch.remove() };
  } catch (error) {
    scratch.remove();
    throw error;
  }
}

async function readProject(
  input: string | TextSource | Source,
  given: ProjectSettings,
  extent: Extent,
  scratch: Scratch,
): Promise<Project> {
  const { progress, warn, from, install, job } = given;
  const files = new Files(given.limits);
  const fetcher = { files, scratch, progress, warn };
  const isOpen = typeof input === 'object' && input !== null && 'info' in input;
  const source = isOpen ? input : await openSource(input, given.checkout, fetcher);
  const config = given.around?.config ?? readConfig(files, source, given.config);
  const settings = withConfig(given, config);
  const workspace = new Workspace(source, files, settings.exclude);
  for (const { line, written } of config.outside) workspace.reportOutside(config.path, line, written);

  const ofJob = job?.collections(files) ?? [];
  // A job's real image stands in place of what the project says of it.
  const hasImage = ofJob.some(({ isComplete }) => isComplete);
  const assumes = assumesCollections(settings, given, hasImage);
  const index = hasImage || settings.index === BUILT_IN ? undefined : settings.index;
  const sources = [...(await openCollectionSources(settings.collectionsPaths, index, fetcher)), ...ofJob];
  const release = settings.ansibleCore ?? sources.find((each) => each.release)?.release ?? config.ansibleCore;
  const core = new AnsibleCore(parseRelease(release ?? NEWEST_RELEASE));
  const loader = new ContentLoader(workspace, (name) => core.knows(name));
  const declared = readRequirements(loader).filter(({ isForImage }) => !(hasImage && isForImage));
  const installed = given.around?.installed ?? (install && (await installDeclared(source, declared, install, fetcher)));

  const externalQueries = [
    ...settings.externalQueries.map((path) => existingFolder(files, '--external-queries', path)),
    ...sources.flatMap((each) => each.externalQueries ?? []),
  ];
  for (const folder of externalQueries) workspace.name(folder, '@external-queries');
  const rolesPaths = settings.rolesPaths.map((path) => existingFolder(files, '--roles-path', path));
  const paths = {
    ...searchPathsOf(sources, installed, rolesPaths, settings.environment),
    ...(settings.index === BUILT_IN && assumes && { machine: undefined }),
    isFromRoot: job !== undefined,
    assumes,
  };

  reportIdlePaths(workspace, settings, core.release);

  progress(`Reading ${source.info.location}`);
  const found = discover(loader, extent === 'content' && from === undefined);
  const catalog = new Catalog(loader, core, paths, job ? [] : found.collections);
  const discovered = from === undefined ? found : startingFrom(from, loader, found, job !== undefined);
  noteData(settings, found, externalQueries);
  return {
    workspace,
    loader,
    catalog,
    discovered,
    config,
    needRules: needRulesOf(settings.needs, config),
    declared,
    externalQueries,
    release,
    variables: new ProjectVariables(
      loader,
      catalog,
      { ...found, playbooks: discovered.playbooks },
      settings,
      config.provided,
    ),
    isWhole: from === undefined && source.file === undefined,
    isTemporary: scratch.isUsed,
    samples: settings.samples && existingFolder(files, '--samples', settings.samples),
  };
}

/** These are read only as far as a run needs them, but they are its inputs all the same. */
function noteData(settings: ProjectSettings, found: Discovered, externalQueries: readonly string[]): void {
  const places = [
    ...settings.inventories,
    ...settings.extraVars.filter((each) => each.startsWith('@')).map((each) => each.slice(1)),
    ...(settings.samples === undefined ? [] : [settings.samples]),
    ...externalQueries,
    ...found.inventories,
    ...found.varsParents.flatMap((folder) => [join(folder, 'group_vars'), join(folder, 'host_vars')]),
  ];
  for (const place of places) noteRead('data', place);
}

/** The config adds to the caller's lists, and fills in what the caller left out. */
function withConfig(settings: ProjectSettings, config: Config): ProjectSettings {
  const merged: Record<string, unknown> = takenBy(SHARED_WITH_CONFIG, settings);
  for (const [key, value] of givenIn(takenBy(SHARED_WITH_CONFIG, config)))
    merged[key] = Array.isArray(value) ? [merged[key], value].flat() : (merged[key] ?? value);
  return { ...settings, ...merged };
}
