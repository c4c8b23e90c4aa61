import { chooseQueryFiles, externalFilesOf } from '../awx/choose-query-file.js';
import { QuerySet } from '../awx/match-query.js';
import { readQueryFile } from '../awx/query-file.js';
import { problem } from '../base/diagnostics.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import type { ContentLoader } from '../content/loader.js';

/** The queries that AWX has for a job with these collections, with a diagnostic for what is wrong with their files. */
export function installedQueries(
  loader: ContentLoader,
  collections: CollectionSet,
  externalFolders: readonly string[],
): QuerySet {
  const { workspace } = loader;
  const { files, diagnostics } = workspace;
  const external = externalFilesOf(files, collections, externalFolders);
  const chosen = chooseQueryFiles(files, collections, external).map((place) => readQueryFile(loader, place));
  for (const { path, collection, loadError } of chosen) {
    if (loadError) {
      const message = `${loadError.message} AWX can't load it, so every job with ${collection} installed loses its nodes.`;
      diagnostics.add(path, { ...loadError, code: 'query-file-invalid', message });
    }
    diagnostics.add(path, ...loader.document(path).problems.filter(({ severity }) => severity !== 'error'));
  }
  const queries = new QuerySet(chosen, external);
  for (const [rival, { key, line, file }] of queries.conflicts) {
    const message = `${workspace.label(rival.file.path)} has another query for ${key}, and AWX may take either.`;
    diagnostics.add(file.path, problem('warning', 'query-conflict', line, message));
  }
  return queries;
}
