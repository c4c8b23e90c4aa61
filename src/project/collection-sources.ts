import { join, resolve } from 'node:path';
import { PlaygraphError } from '../base/errors.js';
import type { Scratch } from '../base/scratch-folders.js';
import type { CollectionSource } from '../catalog/sources/collection-source.js';
import type { InstallOptions } from '../catalog/sources/galaxy-install.js';
import type { DeclaredRequirement } from '../content/requirements.js';
import type { Files } from '../source/files.js';
import type { Workspace } from '../source/workspace.js';

export function existingFolder(files: Files, flag: string, given: string): string {
  if (!files.isFolder(resolve(given))) throw new PlaygraphError(`${flag} ${given} is not a folder. Check the path.`);
  return files.realPath(resolve(given));
}

/** Opens each `--collections-path`, then the index. The code for the rarer kinds is loaded on demand. */
export async function openCollectionSources(
  paths: readonly string[],
  index: string | undefined,
  files: Files,
  scratch: Scratch,
  onProgress?: (message: string) => void,
): Promise<CollectionSource[]> {
  const sources: CollectionSource[] = [];
  for (const given of paths) {
    const path = resolve(given);
    if (files.isFolder(path) && !files.isFile(join(path, 'oci-layout'))) {
      sources.push({ collections: [files.realPath(path)] });
    } else {
      onProgress?.(`Unpacking ${given}`);
      sources.push(await (await import('../catalog/sources/collection-tarball.js')).openPacked(given, files, scratch));
    }
  }
  if (index !== undefined) sources.push((await import('../catalog/sources/read-index.js')).mountIndex(index, files));
  return sources;
}

/** Installs what is declared, apart from the collections that the project carries itself. */
export async function installDeclared(
  { files, source }: Workspace,
  declared: readonly DeclaredRequirement[],
  options: InstallOptions,
  scratch: Scratch,
): Promise<CollectionSource> {
  const isCarried = ({ type, name }: DeclaredRequirement): boolean =>
    type === 'collection' &&
    /^\w+\.\w+$/.test(name) &&
    files.isFolder(join(source.home, 'collections', 'ansible_collections', ...name.split('.')));
  const wanted = declared.filter((each) => !isCarried(each));
  if (wanted.length === 0) return { collections: [] };
  return (await import('../catalog/sources/galaxy-install.js')).install(wanted, source.home, files, options, scratch);
}
