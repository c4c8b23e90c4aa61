import { join } from 'node:path';
import type { SemVer } from 'semver';
import { groupBy } from '../base/maps.js';
import { childOf } from '../base/paths.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import { parseVersion } from '../catalog/versions.js';
import type { Files } from '../source/files.js';
import {
  EMBEDDED_FILE,
  EXTERNAL_COLLECTION,
  EXTERNAL_FOLDER,
  parseExternalName,
  type QueryFilePlace,
} from './query-file.js';

const NORMAL_VERSION = /^(0|[1-9]\d*)(\.(0|[1-9]\d*))*((a|b|rc)\d+)?(\.post\d+)?(\.dev\d+)?$/;

/** The external files at hand, by the collection that each is for. */
export function externalFilesOf(
  files: Files,
  collections: CollectionSet,
  given: readonly string[],
): Map<string, ExternalFile[]> {
  const installed = collections.get(EXTERNAL_COLLECTION);
  const folders = [...given, ...(installed ? [join(installed.path, ...EXTERNAL_FOLDER)] : [])];
  return groupBy(
    folders.flatMap((folder) => externalFilesIn(files, folder)),
    (file) => file.collection,
  );
}

/** One file for each installed collection. An embedded file hides every external one, even for the modules that it leaves out. */
export function chooseQueryFiles(
  files: Files,
  collections: CollectionSet,
  external: ReadonlyMap<string, readonly ExternalFile[]>,
): QueryFilePlace[] {
  const hasQueries = (name: string, path: string): boolean => external.has(name) || files.isFile(embeddedFileOf(path));
  return collections.all(hasQueries).flatMap((collection): QueryFilePlace | [] => {
    const path = embeddedFileOf(collection.path);
    if (files.isFile(path)) return { path, collection: collection.name, origin: 'embedded', version: null };
    const candidates = external.get(collection.name);
    const chosen = candidates && chooseVersion(collection.listedVersion, candidates);
    return chosen ? { ...chosen, origin: 'external' } : [];
  });
}

/** The installed version's own file, else the highest with the same major that is not above it. */
export function chooseVersion<T extends { readonly version: string }>(
  installed: string | null,
  files: readonly T[],
): T | undefined {
  const wanted = installed === null || files.length === 0 ? undefined : parseVersion(installed);
  if (!wanted) return undefined;
  const exact = files.find(({ version }) => version === installed);
  if (exact) return exact;
  let best: { file: T; version: SemVer } | undefined;
  for (const file of files) {
    const version = parseVersion(file.version);
    if (version?.major !== wanted.major || version.compare(wanted) > 0) continue;
    if (!best || version.compare(best.version) > 0) best = { file, version };
  }
  // AWX opens a fallback by its version's PEP 440 normal form, so it never finds `1.0.0-rc1`.
  return best && NORMAL_VERSION.test(best.file.version) ? best.file : undefined;
}

export interface ExternalFile {
  readonly collection: string;
  readonly version: string;
  readonly path: string;
}

export const embeddedFileOf = (collection: string): string => EMBEDDED_FILE.reduce(childOf, collection);

function externalFilesIn(files: Files, folder: string): ExternalFile[] {
  return files.names(folder).flatMap((name) => {
    const parsed = parseExternalName(name);
    return parsed ? { ...parsed, path: join(folder, name) } : [];
  });
}
