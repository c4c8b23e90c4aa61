import { dirname } from 'node:path';
import type { Workspace } from '../../source/workspace.js';
import type { WalkContext } from '../walk-context.js';

/**
 * The folders in which Ansible looks for an included or imported task file, in order. `home` stands for its working
 * directory. In a role, an include tries the role's own folder before that of the file above it; an import does not.
 */
export function* taskFolders(
  { files, source: { home } }: Workspace,
  context: WalkContext,
  isImport: boolean,
  includingFile: string,
): Generator<string> {
  const { baseFolder, role, includeFolders } = context;
  const part = context.handler ? 'handlers' : 'tasks';
  if (role) {
    const nested = includeFolders.map((folder) => files.resolve(files.resolve(role.path, part), folder));
    for (const folder of isImport ? [...nested, role.path] : [role.path, ...nested]) {
      yield files.resolve(folder, part);
      yield* [
        files.resolve(folder, 'tasks'),
        files.resolve(home, part),
        folder,
        files.resolve(baseFolder, part),
        baseFolder,
      ];
    }
  } else {
    for (const folder of includeFolders)
      yield* [files.resolve(baseFolder, folder), files.resolve(home, folder), baseFolder];
    yield baseFolder;
  }
  if (context.foldersIncomplete) yield dirname(includingFile);
}
