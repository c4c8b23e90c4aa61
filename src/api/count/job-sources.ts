import type { FinishedJob, JobSetup } from '../../awx/controller/finished-jobs.js';
import { PlaygraphError } from '../../base/errors.js';
import { groupBy, memoized } from '../../base/maps.js';
import { originOf } from '../controller/checkouts.js';
import { givenSourceOf } from '../controller/entries.js';
import type { JobSource } from './job-content.js';

export interface JobGroup {
  readonly source: JobSource;
  readonly jobs: readonly FinishedJob[];
}

/** Jobs by the content that they ran with. The groups of one checkout are neighbours, so that few are on the disk at once. */
export function jobGroupsOf(jobs: readonly FinishedJob[], projects: Readonly<Record<string, string>>): JobGroup[] {
  const sourceOf = memoized((setup: JobSetup): JobSource => ({ ...setup, origin: originOrCause(setup, projects) }));
  // A commit is the same whichever branch led to it.
  const checkoutOf = ({ origin }: JobSource): string =>
    JSON.stringify(typeof origin !== 'string' && origin.revision ? { ...origin, ref: undefined } : origin);
  const keyOf = memoized((setup: JobSetup) => JSON.stringify([checkoutOf(sourceOf(setup)), setup.environment]));
  const groups = Array.from(groupBy(jobs, ({ setup }) => keyOf(setup)).values(), (group) => ({
    source: sourceOf((group[0] as FinishedJob).setup),
    jobs: group,
  }));
  return [...groupBy(groups, ({ source }) => checkoutOf(source)).values()].flat();
}

function originOrCause({ project }: JobSetup, projects: Readonly<Record<string, string>>): JobSource['origin'] {
  if (!project) return 'Its project has been deleted.';
  try {
    return originOf(project, givenSourceOf(project, projects));
  } catch (error) {
    if (error instanceof PlaygraphError) return error.message;
    throw error;
  }
}
