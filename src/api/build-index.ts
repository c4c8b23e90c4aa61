import { PlaygraphError } from '../base/errors.js';
import type { CollectionIndex } from '../catalog/sources/index-format.js';
import { recordIndex } from '../catalog/sources/write-index.js';
import { openProject } from '../project/open.js';
import { writtenPlace } from '../queries/written/place.js';
import { outOfReachInWords } from '../report/sentences/jobs.js';
import type { TextSource } from '../source/open.js';
import { settingsOf, type SourceOptions } from './options.js';

/** Records the collections that a scan of the source would see, so that a scan elsewhere needs none installed. */
export async function buildIndex(
  source: string | TextSource = '.',
  options: SourceOptions = {},
): Promise<CollectionIndex> {
  const settings = settingsOf('index', options);
  using project = await openProject(source, settings, 'collections');
  const { workspace, loader, catalog, release, externalQueries } = project;
  const index = recordIndex(workspace, catalog, release, externalQueries, settings.progress);
  for (const { collection, cause } of catalog.rootScope.collections.outOfReach().slice(0, 1))
    settings.warn(
      `Collections that a job would not find are left out, such as ${collection.name}: ${outOfReachInWords(cause, (path) => workspace.label(path))}`,
    );
  // With a copy of what `cover` wrote in the index, a scan would not notice that the project has lost it.
  const { copies } = await writtenPlace(loader, undefined);
  const collections = index.collections.filter(({ name }) => !copies.some((copy) => copy.name === name));
  if (collections.length > 0) return { ...index, collections };
  throw new PlaygraphError('No collection was found. Give their place with --collections-path, or use --install.');
}
