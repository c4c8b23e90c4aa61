import type { Calls } from '../../calls/calls.js';
import { folderKindOf } from '../../content/kind-from-place.js';
import type { Workspace } from '../../source/workspace.js';

/** Whether a file is one that tasks copy to a host and nothing here calls. It runs there, beside other files. */
export function runsElsewhere(workspace: Workspace, calls: Calls, path: string): boolean {
  return folderKindOf(workspace, path) === 'payload' && calls.starts.some((start) => start.path === path);
}
