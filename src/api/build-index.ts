import { PlaygraphError } from '../base/errors.js';
import type { CollectionIndex } from '../catalog/sources/read-index.js';
import { recordIndex } from '../catalog/sources/write-index.js';
import { withProject, type SourceOptions } from '../project/open.js';
import type { TextSource } from '../source/open.js';

/** Records the collections that a scan of the source would see, so that a scan elsewhere needs none installed. */
export function buildIndex(source: string | TextSource = '.', options: SourceOptions = {}): Promise<CollectionIndex> {
  return withProject(source, options, 'collections', ({ catalog, release, externalQueries }) => {
    const index = recordIndex(catalog, release, externalQueries, options.onProgress);
    if (index.collections.length > 0) return index;
    throw new PlaygraphError('No collection was found. Give their place with --collections-path, or use --install.');
  });
}
