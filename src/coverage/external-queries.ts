// Red Hat's external queries lie on the controller, so no project and no image shows them.
import { externalFilesOf } from '../awx/choose-query-file.js';
import { unique } from '../base/maps.js';
import type { Project } from '../project/open.js';
import type { Coverage } from './types.js';

export function hasExternalQueries({ workspace, catalog, externalQueries }: Project): boolean {
  return externalFilesOf(workspace.files, catalog.rootScope.collections.inJob, externalQueries).size > 0;
}

/** The collections of uncovered modules that an external file which we have not seen could serve, most tasks first. */
export function mayHaveExternalQueries({ hasExternalQueries, modules, collections, source }: Coverage): string[] {
  if (hasExternalQueries) return [];
  const open = collections
    .filter(({ name, version, queryDigest }) => version !== null && !queryDigest && name !== source.collection)
    .map(({ name }) => name);
  const uncovered = modules.filter(({ reason, collection }) => reason === 'no-query' && open.includes(collection));
  return unique(uncovered.sort((a, b) => b.tasks - a.tasks).map(({ collection }) => collection));
}
