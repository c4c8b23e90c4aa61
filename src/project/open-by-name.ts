// A source may be the name of a collection that a scan of the working directory would see.
import { existsSync, lstatSync } from 'node:fs';
import { join } from 'node:path';
import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import type { Collection } from '../catalog/collection.js';
import { ARCHIVE_EXTENSION } from '../source/archive/kind.js';
import type { Source, TextSource } from '../source/open.js';
import { openProject, type Project } from './open.js';
import type { ProjectSettings } from './settings.js';

/** A file or folder of that name goes first, and a misspelt `site.yml` is still reported as a missing file. */
export function isCollectionName(input: unknown): boolean {
  return (
    typeof input === 'string' &&
    /^\w{1,100}\.(?!(ya?ml|json|jq)$)\w{1,100}$/.test(input) &&
    !ARCHIVE_EXTENSION.test(input) &&
    lstatSync(input, { throwIfNoEntry: false }) === undefined
  );
}

export function collectionNamed(name: string, { catalog }: Project): Collection {
  const { collections } = catalog.rootScope;
  const collection = collections.get(name);
  if (collection) return collection;
  const names = collections.all().map((each) => each.name);
  throw new PlaygraphError(
    `${name} is not installed, and no file or folder has that name.${didYouMean(name, names)} Give its folder, URL or archive, or its place with --collections-path.`,
  );
}

/** Opens all the content of a source, or of the collection that it names. Hold the result with `using`. */
export async function openContent(
  input: string | TextSource,
  settings: ProjectSettings,
): Promise<Project & Disposable> {
  if (typeof input !== 'string' || !isCollectionName(input)) return openProject(input, settings, 'content');
  if (settings.checkout.ref !== undefined || settings.checkout.subdir !== undefined)
    throw new PlaygraphError(
      `--ref and --subdir need a folder or a URL, and there is no folder ${input}. For an installed collection, leave them out.`,
    );
  const here = await openProject('.', { ...settings, from: undefined }, 'collections');
  try {
    const project = await openProject(sourceNamed(input, here), { ...settings, around: aroundOf(here) }, 'content');
    // The collection may lie in what was unpacked for the working directory.
    const dispose = (): void => [project, here].forEach((each) => each[Symbol.dispose]());
    return { ...project, isTemporary: project.isTemporary || here.isTemporary, [Symbol.dispose]: dispose };
  } catch (error) {
    here[Symbol.dispose]();
    throw error;
  }
}

function sourceNamed(name: string, here: Project): Source {
  const { path } = collectionNamed(name, here);
  if (!existsSync(path))
    throw new PlaygraphError(
      `${name} is known only from an index, which lacks most of its files. Give its folder, URL or archive, or its place with --collections-path.`,
    );
  const root = here.workspace.files.realPath(path);
  return { info: { kind: 'directory', location: name, commit: null }, root, home: root };
}

/** The collection calls others that the working directory sees. The config's keys about the project's own files don't apply. */
function aroundOf({ workspace, catalog, config }: Project): ProjectSettings['around'] {
  const { installedPaths, rolesPaths } = catalog.paths;
  const { collections, roles } = catalog.rootScope.settings;
  return {
    config: { ...config, accept: undefined, exclude: undefined },
    installed: {
      collections: [join(workspace.source.home, 'collections'), ...installedPaths, ...collections],
      roles: [...rolesPaths, ...roles],
    },
  };
}
