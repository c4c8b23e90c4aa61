// At the end of a run AWX's callback lists every installed collection and imports it, with no guard. If that raises,
// the job stays green and stores no node, though no task need use the collection.
import { remember } from '../base/maps.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import type { Collection } from '../catalog/collection.js';
import { IGNORES_WRONG_NAME_FROM, type Release } from '../catalog/core-release.js';
import type { ManifestFault } from '../catalog/listed-manifest.js';
import type { FaultPlace } from '../catalog/routing-fault.js';
import type { ContentLoader } from '../content/loader.js';
import type { QuerySet } from './match-query.js';

export const LONGEST_VERSION = 32;

export type ListingCause =
  | ManifestFault
  | { readonly code: 'no-mapping' | 'version-too-long'; readonly line: number }
  | { readonly code: 'dotted-folder'; readonly line: null }
  | { readonly code: 'misnamed'; readonly line: number; readonly name: string }
  | { readonly code: 'query-file'; readonly line: number; readonly message: string };

/** What makes a job with this collection installed store nothing. */
export type ListingFault = ListingCause & FaultPlace;

/** The faults on any release. Each copy of a collection is listed, but only the first is imported. */
export function listingFaultsOf(installed: readonly Collection[]): ListingFault[] {
  const imported = new Map<string, Collection>();
  for (const each of installed) if (!isDotted(each.name)) remember(imported, each.name, () => each);
  const canImport = (name: string): boolean => imported.has(name) || name === 'ansible.builtin';
  return installed.flatMap((collection) => {
    const isLoaded = imported.get(collection.name) === collection && collection.name !== 'ansible.builtin';
    return [faultOfListing(collection, canImport), isLoaded ? collection.routingFault : undefined].filter(
      (fault) => fault !== undefined,
    );
  });
}

/** AWX stores and loads the query file of every collection before it looks at an event. */
export function queryFileFaultsOf(
  loader: ContentLoader,
  collections: CollectionSet,
  queries: QuerySet,
): ListingFault[] {
  return [...queries.files.values()].flatMap(({ collection, path, loadError }): ListingFault | [] => {
    const encoding = loader.document(path).problems.find(({ code }) => code === 'file-encoding');
    if (encoding) return { code: 'encoding', collection, path, line: encoding.line ?? 1 };
    // A file that is over one of our own limits may well load.
    if (loadError && loadError.code !== 'limit-exceeded')
      return { code: 'query-file', collection, path, line: loadError.line ?? 1, message: loadError.message };
    const home = collections.get(collection);
    if (!home || (home.listed.version?.length ?? 0) <= LONGEST_VERSION) return [];
    return {
      code: 'version-too-long',
      collection,
      path: home.listed.path,
      line: home.manifest?.lineOf('version') ?? 1,
    };
  });
}

/** Whether the callback takes a collection for another installed one, such as a fork for its original, and so never reads its queries. */
export function isListedAsAnother(collections: CollectionSet, name: string, release: Release): boolean {
  const listed = release < IGNORES_WRONG_NAME_FROM ? collections.get(name)?.listed.named?.name : undefined;
  return listed !== undefined && listed !== name && collections.get(listed) !== undefined;
}

const isDotted = (name: string): boolean => name.split('.').length !== 2;

function faultOfListing(
  { name: collection, path: folder, listed }: Collection,
  canImport: (name: string) => boolean,
): ListingFault | undefined {
  const { path, named, fault } = listed;
  if (fault) return { ...fault, collection, path };
  if (isDotted(collection)) {
    // Older releases import the name that the manifest gives, and a backup copy gives that of its original.
    const from = named && canImport(named.name) ? IGNORES_WRONG_NAME_FROM : undefined;
    return { code: 'dotted-folder', collection, path: folder, line: null, from };
  }
  if (!named || canImport(named.name)) return undefined;
  return { code: 'misnamed', collection, path, ...named, before: IGNORES_WRONG_NAME_FROM };
}
