import { embeddedFileOf } from '../awx/choose-query-file.js';
import type { QueryEntry, QueryFile } from '../awx/query-file.js';
import { listedAs } from '../catalog/built-in/read.js';
import type { Collection } from '../catalog/collection.js';

/** The text of every query of an assumed collection. It is never run. */
export const NOT_AT_HAND = 'empty # The built-in index holds no query.';

/** The query file of a collection that the built-in index stands in for. Its keys are the real ones. */
export function assumedQueryFile({ name, path }: Collection): QueryFile | undefined {
  const keys = listedAs(name)?.keys;
  const entries: QueryEntry[] = [];
  const file: QueryFile = {
    path: embeddedFileOf(path),
    collection: name,
    origin: 'embedded',
    version: null,
    entries,
    loadError: undefined,
  };
  for (const [key, line, hasQuery] of keys ?? [])
    entries.push({ file, key, line, program: hasQuery ? NOT_AT_HAND : undefined, data: undefined });
  return keys && file;
}
