import { remember } from '../../base/maps.js';
import { BUILT_IN } from '../../catalog/built-in/read.js';
import type { CollectionSource } from '../../catalog/sources/collection-source.js';
import type { CollectionIndex } from '../../catalog/sources/index-format.js';
import { mountIndex, readIndex } from '../../catalog/sources/read-index.js';
import type { JobSettings } from '../../project/settings.js';
import type { Files } from '../../source/files.js';
import type { Source } from '../../source/open.js';

/** Collections that the batch has opened, or an index, which each process reads for itself. */
export type OpenedCollections = CollectionSource | { readonly index: string };

/** What a process is sent beside the options, to scan a job template. */
export interface TemplateJob extends Omit<JobSettings, 'collections' | 'assumes'> {
  readonly source: Source;
  readonly collections: readonly OpenedCollections[];
}

/** A process keeps each index, because reading one takes longer than scanning most templates. */
const indexes = new Map<string, CollectionIndex>();

const isBuiltIn = (each: OpenedCollections): boolean => 'index' in each && each.index === BUILT_IN;

export function jobSettingsOf({ collections, openVars, inventoryVars }: Omit<TemplateJob, 'source'>): JobSettings {
  const mount = (path: string, files: Files): CollectionSource =>
    mountIndex(
      remember(indexes, path, () => readIndex(path)),
      path,
      files,
    );
  return {
    openVars,
    inventoryVars,
    assumes: collections.some(isBuiltIn),
    collections: (files) =>
      collections.filter((each) => !isBuiltIn(each)).map((each) => ('index' in each ? mount(each.index, files) : each)),
  };
}
