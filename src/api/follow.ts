import type { Calls } from '../calls/calls.js';
import { followCalls } from '../calls/follow.js';
import type { TagSelection } from '../calls/tags/select.js';
import { requireContent } from '../project/fail-if-empty.js';
import type { Project } from '../project/open.js';
import type { ProjectSettings } from '../project/settings.js';
import { argumentRequestOf } from '../queries/shipped/task-rules.js';

/** A project whose calls have been followed. */
export interface Followed {
  readonly project: Project;
  /** Every call, whatever the tags. */
  readonly calls: Calls;
  /** The calls that run with the given tags. Without tags these are all of them. */
  readonly selected: Calls;
  readonly selection: TagSelection | undefined;
}

/**
 * Follows the calls of a project that must have some content, and applies the tags. Only statuses rest on the tasks'
 * arguments and manifests, so a caller that gives none can spare reading them.
 */
export async function follow(
  project: Project,
  { tags, job, warn }: ProjectSettings,
  { forStatuses = true } = {},
): Promise<Followed> {
  requireContent(project);
  const calls = followCalls(project, ({ module }) => (forStatuses && module ? argumentRequestOf(module) : undefined));
  const selection = tags && (await import('../calls/tags/select.js')).selectByTags(project, calls, tags);
  // The user did not type a job template's tags, so one that selects nothing is not their mistake.
  if (!job) for (const { message } of selection?.idle ?? []) warn(message);
  return { project, calls, selected: selection?.calls ?? calls, selection };
}
