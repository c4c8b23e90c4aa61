import {
  chooseQueryFiles,
  chooseVersion,
  embeddedFileOf,
  externalFilesOf,
  type ExternalFile,
} from '../awx/choose-query-file.js';
import { isListedAsAnother } from '../awx/listing.js';
import { QuerySet } from '../awx/match-query.js';
import { readQueryFile, type QueryFile } from '../awx/query-file.js';
import { problem } from '../base/diagnostics.js';
import { unique } from '../base/maps.js';
import { builtInCatalogue } from '../catalog/built-in/read.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import type { Collection } from '../catalog/collection.js';
import type { Release } from '../catalog/core-release.js';
import type { ContentLoader } from '../content/loader.js';
import type { Workspace } from '../source/workspace.js';
import { assumedQueryFile } from './assumed-file.js';

/** The queries that AWX has for a job with these collections, with a diagnostic for what is wrong with their files. */
export function installedQueries(
  loader: ContentLoader,
  collections: CollectionSet,
  externalFolders: readonly string[],
  releases: readonly Release[],
): QuerySet {
  const { workspace } = loader;
  const { files, diagnostics } = workspace;
  const external = externalFilesOf(files, collections, externalFolders);
  const chosen = chooseQueryFiles(files, collections, external)
    .filter(({ collection }) => !releases.some((release) => isListedAsAnother(collections, collection, release)))
    .map((place) => readQueryFile(loader, place));
  for (const { path, collection, loadError } of chosen) {
    if (loadError) {
      const message = `${loadError.message} AWX can't load it, so every job with ${collection} installed loses its nodes.`;
      diagnostics.add(path, { ...loadError, code: 'query-file-invalid', message });
    }
    diagnostics.add(path, ...loader.document(path).problems.filter(({ severity }) => severity !== 'error'));
  }
  const queries = new QuerySet([...chosen, ...assumedFiles(loader, collections, external)], external);
  for (const [{ key, line, file }, winner] of queries.conflicts) {
    const message = `AWX takes the query for ${key} in ${workspace.label(winner.file.path)}, whose collection's name is longer or sorts later.`;
    // To replace a collection's own query is what such a file is written for.
    const isMeant = key.startsWith(`${file.collection}.`);
    diagnostics.add(file.path, problem(isMeant ? 'info' : 'warning', 'query-conflict', line, message));
  }
  for (const { name } of collections.all((_, path) => files.isFile(embeddedFileOf(path))))
    warnOfCopies(workspace, collections.copiesOf(name));
  return queries;
}

/** The query files of the collections that the built-in index stands in for. */
function assumedFiles(
  loader: ContentLoader,
  collections: CollectionSet,
  external: ReadonlyMap<string, readonly ExternalFile[]>,
): QueryFile[] {
  if (!collections.assumes) return [];
  const withQueries = Object.entries(builtInCatalogue().collections).flatMap(([name, { keys }]) => (keys ? name : []));
  return unique([...withQueries, ...external.keys()]).flatMap((name) => {
    const home = collections.get(name);
    if (!home?.isAssumed) return [];
    const fallback = chooseVersion(home.version, external.get(name) ?? []);
    return assumedQueryFile(home) ?? (fallback ? readQueryFile(loader, { ...fallback, origin: 'external' }) : []);
  });
}

/** AWX takes the text of the copy that Ansible loads, but stores it under the version of either. */
function warnOfCopies(workspace: Workspace, [first, ...others]: readonly Collection[]): void {
  const textOf = ({ path }: Collection): string | undefined => workspace.files.read(embeddedFileOf(path)).text;
  const other = first && others.find((each) => each.version !== first.version || textOf(each) !== textOf(first));
  if (!other) return;
  const message = `${first.name} is on the job's paths twice, as ${first.version} and ${other.version}. AWX may count with the queries of either. Remove one.`;
  workspace.diagnostics.add(first.path, problem('warning', 'collection-twice', null, message));
}
