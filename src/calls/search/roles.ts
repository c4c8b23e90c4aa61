import { dirname } from 'node:path';
import { unique } from '../../base/maps.js';
import type { Workspace } from '../../source/workspace.js';
import type { WalkContext } from '../walk-context.js';

/** The folders in which Ansible looks for a role that no collection has. A dependency may lie beside its dependant. */
export function roleFolders(
  { files, source: { home } }: Workspace,
  context: WalkContext,
  configured: readonly string[],
  dependant?: string,
): string[] {
  const { baseFolder } = context;
  // ansible-test makes each integration target a role that the others can call.
  const targets =
    (baseFolder.includes('targets') && /^.*[\\/]tests[\\/]integration[\\/]targets(?=[\\/]|$)/.exec(baseFolder)) || [];
  return unique([
    files.resolve(baseFolder, 'roles'),
    ...configured,
    ...targets,
    ...(dependant ? [dirname(dependant)] : []),
    baseFolder,
    home,
  ]);
}
