import { dirname } from 'node:path';
import { unique } from '../source/maps.js';
import type { Workspace } from '../source/workspace.js';
import type { Context } from './context.js';

/**
 * The folders in which Ansible looks for an included or imported task file, in order. `home` stands for its working
 * directory. In a role, an include tries the role's own folder before that of the file above it; an import does not.
 */
export function taskFolders(
  { files, source: { home } }: Workspace,
  context: Context,
  isImport: boolean,
  includingFile: string,
): string[] {
  const { baseFolder, role, includeFolders } = context;
  const last = context.foldersIncomplete ? [dirname(includingFile)] : [];
  if (!role) {
    const nested = includeFolders.flatMap((folder) => [
      files.resolve(baseFolder, folder),
      files.resolve(home, folder),
      baseFolder,
    ]);
    return unique([...nested, baseFolder, ...last]);
  }
  const part = context.handler ? 'handlers' : 'tasks';
  const around = (folder: string): string[] => [
    files.resolve(folder, part),
    files.resolve(folder, 'tasks'),
    files.resolve(home, part),
    folder,
    files.resolve(baseFolder, part),
    baseFolder,
  ];
  const nested: string[] = [];
  for (const folder of includeFolders) nested.push(...around(files.resolve(files.resolve(role.path, part), folder)));
  return unique([...(isImport ? [...nested, ...around(role.path)] : [...around(role.path), ...nested]), ...last]);
}

/** The folders in which Ansible looks for a role that no collection has. A dependency may lie beside its dependant. */
export function roleFolders(
  { files, source: { home } }: Workspace,
  context: Context,
  configured: readonly string[],
  dependant?: string,
): string[] {
  const { baseFolder } = context;
  // ansible-test makes each integration target a role that the others can call.
  const targets = /^.*[\\/]tests[\\/]integration[\\/]targets(?=[\\/]|$)/.exec(baseFolder) ?? [];
  return unique([
    files.resolve(baseFolder, 'roles'),
    ...configured,
    ...targets,
    ...(dependant ? [dirname(dependant)] : []),
    baseFolder,
    home,
  ]);
}
