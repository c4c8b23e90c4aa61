// What keeps a job from counting, whatever queries are written.
import { join } from 'node:path';
import { listingFaultsOf, type ListingFault } from '../../awx/listing.js';
import { unique } from '../../base/maps.js';
import { isWithin } from '../../base/paths.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { holdsOn } from '../../catalog/routing-fault.js';
import type { Project } from '../../project/open.js';
import { installedQueries } from '../../queries/installed-queries.js';
import { faultsInJob, jobReleasesOf } from '../../queries/job-faults.js';
import type { Judge } from '../../queries/judge/judge.js';
import { isWrittenName } from '../../queries/written/identify.js';
import { unreachedDetailsOf, whyModuleIsOutOfReach } from '../out-of-reach.js';
import { blockedBy, reportedFaultsOf } from '../listing-status.js';
import { mayGiveNodes, verdict, type Use } from '../module-status.js';
import type { Coverage, Verdict } from '../types.js';

/** `cover` writes its own collection anew, so a fault there does not last. */
export const outlastsCover = ({ workspace }: Project, { collection, path }: ListingFault): boolean =>
  !(isWrittenName(collection) && workspace.contains(path));

/** Whether only the written collection keeps a module's job from storing nodes. */
export const stopsUntilCover = (judge: Judge, { collections }: Use, { reason }: Verdict): boolean =>
  reason === 'listing-fails' && !judge.listingFaultsOf(collections).some((each) => outlastsCover(judge.project, each));

/** What is left in a job of the verdict that the written queries would give a module. */
export function inJobAfterCover(judge: Judge, { resolution, collections }: Use, planned: Verdict): Verdict {
  if (!mayGiveNodes(planned) && planned.reason !== 'listing-fails') return planned;
  const { project } = judge;
  const { loader, workspace } = project;
  const unreached = whyModuleIsOutOfReach(loader, collections, resolution);
  // The project's own `collections` folder comes on the path along with the written collection.
  const home = collections.get(splitFqcn(resolution.module ?? '')[0])?.path ?? '';
  if (unreached && !isWithin(join(workspace.source.home, 'collections'), home))
    return verdict('unknown', 'collection-missing', unreached);
  const fault = reportedFaultsOf(judge, collections).find((each) => outlastsCover(project, each));
  if (fault) return mayGiveNodes(planned) ? blockedBy(fault, workspace, planned.query) : planned;
  return mayGiveNodes(planned) ? planned : verdict('covered', null, null, planned.query);
}

/** Whether the folders that `cover` would put on the path of a job with these collections hold one that stops it. */
export function wouldStopJob(project: Project, collections: CollectionSet): boolean {
  const { loader, catalog, externalQueries } = project;
  const releases = jobReleasesOf(project);
  const faultsOf = ({ inJob }: CollectionSet): ListingFault[] =>
    faultsInJob(project, inJob, installedQueries(loader, inJob, externalQueries, releases));
  // A setting that is mended brings its other folders into reach as well.
  const unreached = collections
    .outOfReach()
    .flatMap(({ collection, cause }) => (cause.code === 'image-path' ? [] : collection));
  const coming = [
    ...faultsOf(catalog.rootScope.collections),
    ...listingFaultsOf(unreached).filter((fault) => releases.some((release) => holdsOn(fault, release))),
  ].filter((fault) => outlastsCover(project, fault));
  return coming.length > 0 && !faultsOf(collections).some((fault) => outlastsCover(project, fault));
}

/** What the user must still mend before a job counts, by the scan that follows the write. */
export function obstacleNotes({ tasks, diagnostics }: Pick<Coverage, 'tasks' | 'diagnostics'>): string[] {
  return unique([
    ...diagnostics
      .filter(({ code }) => code === 'listing-fails')
      .map(({ file, line, message }) => `${file}${line === null ? '' : `:${line}`}: ${message} Fix or remove it.`),
    ...unreachedDetailsOf(tasks),
  ]);
}
