import { problem, type Problem } from '../base/diagnostics.js';
import type { ContentLoader } from '../content/loader.js';
import { asMapping, asText, type Mapping } from '../yaml/values.js';

export const EMBEDDED_FILE = ['extensions', 'audit', 'event_query.yml'];
export const EXTERNAL_FOLDER = ['extensions', 'audit', 'external_queries'];
export const EXTERNAL_COLLECTION = 'redhat.indirect_accounting';

export interface QueryFilePlace {
  readonly path: string;
  /** The collection that it was chosen for. */
  readonly collection: string;
  readonly origin: 'embedded' | 'external';
  /** The version in an external file's name. */
  readonly version: string | null;
}

export interface QueryFile extends QueryFilePlace {
  readonly entries: readonly QueryEntry[];
  /** Why AWX can't load it. */
  readonly loadError: Problem | undefined;
}

export interface QueryEntry {
  readonly file: QueryFile;
  readonly key: string;
  readonly line: number;
  /** The jq program. Undefined when the entry has no `query`. */
  readonly program: string | undefined;
  readonly data: Mapping | undefined;
}

export function readQueryFile(loader: ContentLoader, place: QueryFilePlace): QueryFile {
  const { value, problems } = loader.document(place.path);
  const mapping = asMapping(value);
  const shape = mapping
    ? undefined
    : problem('error', 'query-file-invalid', 1, 'A query file must map module names to queries.');
  const entries: QueryEntry[] = [];
  const loadError =
    problems.find(({ severity }) => severity === 'error') ??
    (loader.document(place.path).text === '' ? undefined : shape);
  const file = { ...place, entries, loadError };
  for (const [key, entry, line] of mapping?.located() ?? []) {
    const data = asMapping(entry);
    entries.push({
      file,
      key,
      line,
      data,
      program: data?.has('query') ? (asText(data.get('query')) ?? '') : undefined,
    });
  }
  return file;
}

/** Splits `acme.cloud.1.2.0.yml`. */
export function parseExternalName(fileName: string): { collection: string; version: string } | undefined {
  const [, collection, version] = /^(\w+\.\w+)\.(.+)\.yml$/.exec(fileName) ?? [];
  return collection && version ? { collection, version } : undefined;
}

/** A module's FQCN, or its collection's wildcard. AWX matches nothing else. */
export function isValidKey(key: string): boolean {
  return /^\w+\.\w+\.(\w+|\*)$/.test(key);
}
