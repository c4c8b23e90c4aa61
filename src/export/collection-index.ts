import type { CollectionIndex } from '../catalog/index-file.js';
import { recordIndex } from '../catalog/record.js';
import { withProject, type SourceOptions } from '../graph/project.js';
import { PlaygraphError } from '../source/errors.js';
import type { TextSource } from '../source/source.js';

/** Records the collections that a scan of the source would see, so that a scan elsewhere needs none installed. */
export function buildIndex(source: string | TextSource = '.', options: SourceOptions = {}): Promise<CollectionIndex> {
  return withProject(source, options, 'collections', ({ catalog, release, externalQueries }) => {
    const index = recordIndex(catalog, release, externalQueries, options.onProgress);
    if (index.collections.length > 0) return index;
    throw new PlaygraphError('No collection was found. Give their place with --collections-path, or use --install.');
  });
}
