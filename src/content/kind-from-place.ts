import { basename, dirname } from 'node:path';
import { cachedFor } from '../base/maps.js';
import { upwards } from '../base/paths.js';
import type { Workspace } from '../source/workspace.js';
import { isRoleFolder } from './role-layout.js';

/** What the folders above a file say of it. A `payload` is copied or rendered by tasks, and may be anything. */
type FolderKind = 'role-tasks' | 'tasks' | 'variables' | 'payload' | 'anywhere';

export function folderKindOf(workspace: Workspace, path: string): FolderKind {
  return kindOfFolder(workspace, dirname(path));
}

const kindOfFolder = cachedFor(({ files, source }: Workspace, parent: string): FolderKind => {
  for (const folder of upwards(parent, source.home)) {
    const name = basename(folder);
    const inRole = (): boolean => isRoleFolder(files, dirname(folder));
    if (name === 'tasks' || name === 'handlers') return inRole() ? 'role-tasks' : 'tasks';
    if (folder === source.home) break;
    if (name === 'group_vars' || name === 'host_vars' || name === 'vars') return 'variables';
    if ((name === 'defaults' || name === 'meta') && inRole()) return 'variables';
    if (name === 'files' || name === 'templates') return 'payload';
  }
  return 'anywhere';
});
