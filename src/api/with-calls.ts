import type { Calls } from '../calls/calls.js';
import { followCalls } from '../calls/follow.js';
import type { TagSelection } from '../calls/tags/select.js';
import { requireContent } from '../project/fail-if-empty.js';
import { withProject, type Project } from '../project/open.js';
import type { ProjectSettings } from '../project/settings.js';
import type { Source, TextSource } from '../source/open.js';

/** Opens a source, follows its calls and applies the tags. `use` runs while fetched files are still there. */
export function withCalls<T>(
  source: string | TextSource | Source,
  settings: ProjectSettings,
  use: (project: Project, calls: Calls, selection: TagSelection | undefined) => Promise<T>,
): Promise<T> {
  return withProject(source, settings, 'content', async (project) => {
    requireContent(project);
    const calls = followCalls(project);
    const { tags } = settings;
    const selection = tags && (await import('../calls/tags/select.js')).selectByTags(project, calls, tags);
    // A job's tags are no part of the call.
    for (const { message } of (settings.job ? undefined : selection?.idle) ?? []) settings.warn(message);
    return use(project, calls, selection);
  });
}
