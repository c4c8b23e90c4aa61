import { join, resolve } from 'node:path';
import type { InstallOptions } from '../catalog/install.js';
import type { Supply } from '../catalog/supply.js';
import type { Declared } from '../content/requirements.js';
import { PlaygraphError } from '../source/errors.js';
import type { Files } from '../source/files.js';
import type { Scratch } from '../source/scratch.js';
import type { Workspace } from '../source/workspace.js';

export function existingFolder(files: Files, flag: string, given: string): string {
  if (!files.isFolder(resolve(given))) throw new PlaygraphError(`${flag} ${given} is not a folder. Check the path.`);
  return files.realPath(resolve(given));
}

/** Opens each `--collections-path`, then the index. The code for the rarer kinds is loaded on demand. */
export async function openSupplies(
  paths: readonly string[],
  index: string | undefined,
  files: Files,
  scratch: Scratch,
  onProgress?: (message: string) => void,
): Promise<Supply[]> {
  const supplies: Supply[] = [];
  for (const given of paths) {
    const path = resolve(given);
    if (files.isFolder(path) && !files.isFile(join(path, 'oci-layout'))) {
      supplies.push({ collections: [files.realPath(path)] });
    } else {
      onProgress?.(`Unpacking ${given}`);
      supplies.push(await (await import('../catalog/packed.js')).openPacked(given, files, scratch));
    }
  }
  if (index !== undefined) supplies.push((await import('../catalog/index-file.js')).mountIndex(index, files));
  return supplies;
}

/** Installs what is declared, apart from the collections that the project carries itself. */
export async function installDeclared(
  { files, source }: Workspace,
  declared: readonly Declared[],
  options: InstallOptions,
  scratch: Scratch,
): Promise<Supply> {
  const isCarried = ({ type, name }: Declared): boolean =>
    type === 'collection' &&
    /^\w+\.\w+$/.test(name) &&
    files.isFolder(join(source.home, 'collections', 'ansible_collections', ...name.split('.')));
  const wanted = declared.filter((each) => !isCarried(each));
  if (wanted.length === 0) return { collections: [] };
  return (await import('../catalog/install.js')).install(wanted, source.home, files, options, scratch);
}
