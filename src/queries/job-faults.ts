import { listingFaultsOf, queryFileFaultsOf, type ListingFault } from '../awx/listing.js';
import type { QuerySet } from '../awx/match-query.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import { PLATFORM_RELEASE, type Release } from '../catalog/core-release.js';
import { holdsOn } from '../catalog/routing-fault.js';
import type { Project } from '../project/open.js';

/** The releases that a job may run on. If none is given, what loses every job on the platform's default counts too. */
export function jobReleasesOf({ release, catalog }: Project): Release[] {
  return release === undefined ? [catalog.core.release, PLATFORM_RELEASE] : [catalog.core.release];
}

/** What makes a job of this project store no node, with these collections and their queries. */
export function faultsInJob(project: Project, collections: CollectionSet, queries: QuerySet): ListingFault[] {
  const { loader } = project;
  return [...listingFaultsOf(collections.installed()), ...queryFileFaultsOf(loader, collections, queries)].filter(
    (fault) => jobReleasesOf(project).some((release) => holdsOn(fault, release)),
  );
}
