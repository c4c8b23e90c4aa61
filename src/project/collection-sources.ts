import { join, resolve } from 'node:path';
import { PlaygraphError } from '../base/errors.js';
import type { Environment } from '../catalog/ansible-cfg.js';
import type { SearchPaths } from '../catalog/catalog.js';
import type { CollectionSource } from '../catalog/sources/collection-source.js';
import type { InstallCache } from '../catalog/sources/galaxy-install.js';
import type { DeclaredRequirement } from '../content/requirements.js';
import type { Fetcher } from '../source/fetch.js';
import type { Files } from '../source/files.js';
import type { Source } from '../source/open.js';
import type { Pulls } from '../source/registry/pull.js';
import { isImageReference } from '../source/registry/reference.js';

export function existingFolder(files: Files, flag: string, given: string): string {
  if (!files.isFolder(resolve(given))) throw new PlaygraphError(`${flag} ${given} is not a folder. Check the path.`);
  return files.realPath(resolve(given));
}

/** Opens each `--collections-path`, then the index. The code for the rarer kinds is loaded on demand. */
export async function openCollectionSources(
  paths: readonly string[],
  index: string | undefined,
  fetcher: Fetcher,
  pulls: Pulls,
): Promise<CollectionSource[]> {
  const { files, progress } = fetcher;
  const sources: CollectionSource[] = [];
  for (const given of paths) {
    const path = resolve(given);
    if (isImageReference(given)) {
      sources.push(await (await import('../catalog/sources/named-image.js')).openNamedImage(given, pulls, fetcher));
    } else if (files.isFolder(path) && !files.isFile(join(path, 'oci-layout'))) {
      sources.push({ collections: [files.realPath(path)] });
    } else {
      progress(`Unpacking ${given}`);
      sources.push(await (await import('../catalog/sources/collection-tarball.js')).openPacked(given, fetcher));
    }
  }
  if (index === undefined) return sources;
  const { mountIndex, readIndex } = await import('../catalog/sources/read-index.js');
  sources.push(mountIndex(readIndex(index), index, files));
  return sources;
}

/** Installs what is declared, apart from the collections that the project carries itself. */
export async function installDeclared(
  source: Source,
  declared: readonly DeclaredRequirement[],
  cache: InstallCache,
  fetcher: Fetcher,
): Promise<CollectionSource> {
  const isCarried = ({ type, name }: DeclaredRequirement): boolean =>
    type === 'collection' &&
    /^\w+\.\w+$/.test(name) &&
    fetcher.files.isFolder(join(source.home, 'collections', 'ansible_collections', ...name.split('.')));
  const wanted = declared.filter((each) => !isCarried(each));
  if (declared.length === 0)
    fetcher.warn(
      '--install has no effect, since the project declares nothing. Add a collections/requirements.yml.',
      'option-unused',
    );
  if (wanted.length === 0) return { collections: [] };
  const { install } = await import('../catalog/sources/galaxy-install.js');
  // The image is built apart from what AWX installs for the project, so the two may give different versions.
  const layers: CollectionSource[] = [];
  for (const list of [wanted.filter((each) => !each.isForImage), wanted.filter((each) => each.isForImage)])
    if (list.length > 0) layers.push(await install(list, source, cache, fetcher));
  return { collections: layers.flatMap((each) => each.collections), roles: layers.flatMap((each) => each.roles ?? []) };
}

export function searchPathsOf(
  sources: readonly CollectionSource[],
  installed: CollectionSource | undefined,
  rolesPaths: readonly string[],
  environment: Environment | undefined,
): SearchPaths {
  const [given, complete] = [false, true].map((wanted) =>
    sources.filter(({ isComplete = false }) => isComplete === wanted),
  ) as [CollectionSource[], CollectionSource[]];
  return {
    collectionsPaths: given.flatMap((each) => each.collections),
    installedPaths: installed?.collections ?? [],
    rolesPaths: [...rolesPaths, ...(installed?.roles ?? [])],
    environment: {
      collections: complete.flatMap((each) => each.collections),
      roles: complete.flatMap((each) => each.roles ?? []),
      images: complete.flatMap((each) => each.image ?? []),
    },
    machine: sources.some((each) => each.isComplete) ? undefined : environment,
    docs: sources.flatMap((each) => [...(each.docs ?? [])]),
    digests: new Map(sources.flatMap((each) => [...(each.digests ?? [])])),
  };
}
