import { dirname, join, resolve } from 'node:path';
import { unique } from '../source/maps.js';
import type { Context } from './context.js';

/**
 * The folders in which Ansible looks for an included or imported task file, in order. `home` stands for its working
 * directory. In a role, an include tries the role's own folder before that of the file above it; an import does not.
 */
export function taskFolders(context: Context, isImport: boolean, home: string, includingFile: string): string[] {
  const { baseFolder, role, includeFolders } = context;
  const last = context.foldersIncomplete ? [dirname(includingFile)] : [];
  if (!role) {
    const nested = includeFolders.flatMap((folder) => [resolve(baseFolder, folder), resolve(home, folder), baseFolder]);
    return unique([...nested, baseFolder, ...last]);
  }
  const part = context.handler ? 'handlers' : 'tasks';
  const around = (folder: string): string[] => [
    join(folder, part),
    join(folder, 'tasks'),
    join(home, part),
    folder,
    join(baseFolder, part),
    baseFolder,
  ];
  const nested = includeFolders.flatMap((folder) => around(resolve(role.path, part, folder)));
  return unique([...(isImport ? [...nested, ...around(role.path)] : [...around(role.path), ...nested]), ...last]);
}

/** The folders in which Ansible looks for a role that no collection has. A dependency may lie beside its dependant. */
export function roleFolders(
  context: Context,
  configured: readonly string[],
  home: string,
  dependant?: string,
): string[] {
  const { baseFolder } = context;
  // ansible-test makes each integration target a role that the others can call.
  const targets = /^.*[\\/]tests[\\/]integration[\\/]targets(?=[\\/]|$)/.exec(baseFolder) ?? [];
  return unique([
    join(baseFolder, 'roles'),
    ...configured,
    ...targets,
    ...(dependant ? [dirname(dependant)] : []),
    baseFolder,
    home,
  ]);
}
