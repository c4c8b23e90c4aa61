// What the callback's list of installed collections means for a module that has a query.
import type { ListingFault } from '../awx/listing.js';
import type { QueryFile } from '../awx/query-file.js';
import { problem } from '../base/diagnostics.js';
import { redact } from '../base/redact.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import { isRunAsItIs } from '../catalog/listed-manifest.js';
import type { Judge } from '../queries/judge/judge.js';
import { frozenQueriesInWords, listingFaultAtItsPlace, listingFaultInWords } from '../report/sentences/jobs.js';
import type { Workspace } from '../source/workspace.js';
import type { QueryReference, Verdict } from './types.js';

/** What makes a job store no node. A status names only the first, so each also gets a warning. */
export function reportedFaultsOf(judge: Judge, collections: CollectionSet): readonly ListingFault[] {
  const faults = judge.listingFaultsOf(collections);
  const { diagnostics } = judge.project.workspace;
  // A query file that can't be loaded has been reported where it was read.
  for (const fault of faults.filter(({ code }) => code !== 'query-file'))
    diagnostics.add(fault.path, problem('warning', 'listing-fails', fault.line, listingFaultAtItsPlace(fault)));
  return faults;
}

export function blockedBy(fault: ListingFault, workspace: Workspace, query: QueryReference | null): Verdict {
  const detail = redact(listingFaultInWords(fault, (path) => workspace.label(path)));
  return { status: 'blocked', reason: 'listing-fails', detail, query };
}

/** Warns if the project holds this query file, and no edit of it would ever reach a controller. */
export function warnIfUnversioned(workspace: Workspace, collections: CollectionSet, file: QueryFile): void {
  const home = file.origin === 'embedded' ? collections.get(file.collection) : undefined;
  if (!home || !workspace.contains(home.path) || !isRunAsItIs(home.path)) return;
  const message = frozenQueriesInWords(home);
  if (message) workspace.diagnostics.add(home.listed.path, problem('warning', 'collection-unversioned', null, message));
}
