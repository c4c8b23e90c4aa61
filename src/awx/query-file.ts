import { problem, type Problem } from '../base/diagnostics.js';
import { onDemand } from '../base/package.js';
import type { ContentLoader } from '../content/loader.js';
import { asMapping, Sequence, toExactJson, type Mapping, type Value } from '../yaml/values.js';
import { NO_PROGRAM } from './jq/run.js';
import { isFalseInPython } from './python-values.js';
import { whyNotSafelyLoaded } from './safe-load.js';

const crypto = onDemand<typeof import('node:crypto')>('node:crypto');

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
  /** The jq program. Undefined when AWX skips the module, and `NO_PROGRAM` when the entry makes it raise. */
  readonly program: string | undefined;
  readonly data: Mapping | undefined;
}

export function readQueryFile(loader: ContentLoader, place: QueryFilePlace): QueryFile {
  const { value, text, problems } = loader.document(place.path);
  const mapping = asMapping(value);
  // Python merges an empty list as nothing.
  const isMergeable = mapping !== undefined || (value instanceof Sequence && value.items.length === 0);
  const shape =
    value === null
      ? 'The file holds no YAML document; write {} for no queries.'
      : 'A query file must map module names to queries.';
  const loadError =
    problems.find(({ severity }) => severity === 'error') ??
    (isMergeable ? undefined : problem('error', 'query-file-invalid', 1, shape)) ??
    // Most files have nothing that the two loaders could differ on, and need no second parse.
    (/[\t!&]|: +=(\s|$)|[|>][-+\d]*#|^(?![\s#]|\w+\.\w+\.[\w*]+:|---)./m.test(text)
      ? whyNotSafelyLoaded(text, loader.workspace.files.limits)
      : undefined);
  const entries: QueryEntry[] = [];
  const file = { ...place, entries, loadError };
  for (const [key, entry, line] of mapping?.located() ?? []) {
    const data = asMapping(entry);
    entries.push({ file, key, line, data, program: data ? programOf(data.get('query')) : NO_PROGRAM });
  }
  return file;
}

function programOf(query: Value | undefined): string | undefined {
  if (isFalseInPython(toExactJson(query))) return undefined;
  return typeof query === 'string' ? query : NO_PROGRAM;
}

/** A short checksum of a query file's text, whatever its line ends and comments. */
export function digestOfQueries(text: string): string {
  const meant = text
    .replaceAll('\r\n', '\n')
    .replace(/^\s*(#.*)?\n|(?<![ \t\r])[ \t\r]+$/gm, '')
    .trim();
  return shortDigestOf(meant);
}

export const shortDigestOf = (text: string): string =>
  crypto().createHash('sha256').update(text).digest('hex').slice(0, 16);

/** Splits `acme.cloud.1.2.0.yml`. */
export function parseExternalName(fileName: string): { collection: string; version: string } | undefined {
  const [, collection, version] = /^(\w+\.\w+)\.(.+)\.yml$/.exec(fileName) ?? [];
  return collection && version ? { collection, version } : undefined;
}

/** A module's FQCN, or its collection's wildcard. AWX matches nothing else. */
export function isValidKey(key: string): boolean {
  return /^\w+\.\w+\.(\w+|\*)$/.test(key);
}
