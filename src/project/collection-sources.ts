import { join, resolve } from 'node:path';
import { PlaygraphError } from '../base/errors.js';
import type { Environment } from '../catalog/ansible-cfg.js';
import type { SearchPaths } from '../catalog/catalog.js';
import type { CollectionSource } from '../catalog/sources/collection-source.js';
import type { DeclaredRequirement } from '../content/requirements.js';
import type { Fetcher } from '../source/fetch.js';
import type { Files } from '../source/files.js';

export function existingFolder(files: Files, flag: string, given: string): string {
  if (!files.isFolder(resolve(given))) throw new PlaygraphError(`${flag} ${given} is not a folder. Check the path.`);
  return files.realPath(resolve(given));
}

/** Opens each `--collections-path`, then the index. The code for the rarer kinds is loaded on demand. */
export async function openCollectionSources(
  paths: readonly string[],
  index: string | undefined,
  { files, scratch, progress }: Fetcher,
): Promise<CollectionSource[]> {
  const sources: CollectionSource[] = [];
  for (const given of paths) {
    const path = resolve(given);
    if (files.isFolder(path) && !files.isFile(join(path, 'oci-layout'))) {
      sources.push({ collections: [files.realPath(path)] });
    } else {
      progress(`Unpacking ${given}`);
      sources.push(await (await import('../catalog/sources/collection-tarball.js')).openPacked(given, files, scratch));
    }
  }
  if (index !== undefined) sources.push((await import('../catalog/sources/read-index.js')).mountIndex(index, files));
  return sources;
}

/** Installs what is declared, apart from the collections that the project carries itself. */
export async function installDeclared(
  home: string,
  declared: readonly DeclaredRequirement[],
  cache: string,
  fetcher: Fetcher,
): Promise<CollectionSource> {
  const isCarried = ({ type, name }: DeclaredRequirement): boolean =>
    type === 'collection' &&
    /^\w+\.\w+$/.test(name) &&
    fetcher.files.isFolder(join(home, 'collections', 'ansible_collections', ...name.split('.')));
  const wanted = declared.filter((each) => !isCarried(each));
  if (wanted.length === 0) return { collections: [] };
  return (await import('../catalog/sources/galaxy-install.js')).install(wanted, home, cache, fetcher);
}

export function searchPathsOf(
  sources: readonly CollectionSource[],
  installed: CollectionSource | undefined,
  rolesPaths: readonly string[],
  environment: Environment | undefined,
): SearchPaths {
  return {
    collectionsPaths: sources.flatMap((each) => each.collections),
    installedPaths: installed?.collections ?? [],
    rolesPaths: [...rolesPaths, ...[...sources, installed].flatMap((each) => each?.roles ?? [])],
    machine: sources.some((each) => each.isComplete) ? undefined : environment,
    docs: sources.flatMap((each) => [...(each.docs ?? [])]),
    digests: new Map(sources.flatMap((each) => [...(each.digests ?? [])])),
  };
}
