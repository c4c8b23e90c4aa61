import { join } from 'node:path';
import { problem } from '../base/diagnostics.js';
import { groupBy } from '../base/maps.js';
import { childOf } from '../base/paths.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import type { Collection } from '../catalog/collection.js';
import type { ContentLoader } from '../content/loader.js';
import { chooseVersion } from './choose-query-file.js';
import {
  EMBEDDED_FILE,
  EXTERNAL_COLLECTION,
  EXTERNAL_FOLDER,
  parseExternalName,
  readQueryFile,
  type QueryEntry,
  type QueryFile,
} from './query-file.js';

export interface Match {
  readonly entry: QueryEntry;
  readonly program: string;
  readonly match: 'exact' | 'wildcard';
}

interface ExternalFile {
  readonly collection: string;
  readonly version: string;
  readonly path: string;
}

const embeddedFileOf = (collection: string): string => EMBEDDED_FILE.reduce(childOf, collection);

/** The one map that AWX makes of the query files of all installed collections. */
export class QuerySet {
  /** The file chosen for each collection that has one. */
  readonly files = new Map<string, QueryFile>();
  readonly external: ReadonlyMap<string, readonly ExternalFile[]>;
  readonly #entries = new Map<string, QueryEntry>();

  constructor(
    private readonly loader: ContentLoader,
    collections: CollectionSet,
    externalFolders: readonly string[],
  ) {
    const installed = collections.get(EXTERNAL_COLLECTION);
    const folders = [...externalFolders, ...(installed ? [join(installed.path, ...EXTERNAL_FOLDER)] : [])];
    this.external = groupBy(
      folders.flatMap((folder) => externalFilesIn(loader, folder)),
      (file) => file.collection,
    );
    const hasQueries = (name: string, path: string): boolean =>
      this.external.has(name) || loader.workspace.files.isFile(embeddedFileOf(path));
    for (const collection of collections.all(hasQueries)) {
      const file = this.#choose(collection);
      if (file) this.add(file);
    }
  }

  /** The query that AWX runs on events with this `resolved_action`. An exact key without a query hides the wildcard. */
  find(action: string | null): Match | undefined {
    const parts = action?.split('.') ?? [];
    if (action === null || parts.length !== 3) return undefined;
    const exact = this.#entries.get(action);
    const entry = exact ?? this.#entries.get(`${parts[0]}.${parts[1]}.*`);
    return entry?.program === undefined
      ? undefined
      : { entry, program: entry.program, match: exact ? 'exact' : 'wildcard' };
  }

  has(key: string): boolean {
    return this.#entries.has(key);
  }

  /** Which of two files with one key wins is not defined in AWX. The key's own collection is taken here. */
  add(file: QueryFile): void {
    const { workspace } = this.loader;
    this.files.set(file.collection, file);
    if (file.loadError) {
      const message = `${file.loadError.message} AWX can't load it, so every job with ${file.collection} installed loses its nodes.`;
      workspace.diagnostics.add(file.path, { ...file.loadError, code: 'query-file-invalid', message });
    }
    workspace.diagnostics.add(
      file.path,
      ...this.loader.document(file.path).problems.filter(({ severity }) => severity !== 'error'),
    );
    for (const entry of file.entries) {
      const rival = this.#entries.get(entry.key);
      if (rival && rival.program !== entry.program) {
        const message = `${workspace.label(rival.file.path)} has another query for ${entry.key}, and AWX may take either.`;
        workspace.diagnostics.add(file.path, problem('warning', 'query-conflict', entry.line, message));
      }
      if (!rival || !entry.key.startsWith(`${rival.file.collection}.`)) this.#entries.set(entry.key, entry);
    }
  }

  /** An embedded file hides every external one, even for the modules that it leaves out. */
  #choose(collection: Collection): QueryFile | undefined {
    const { loader } = this;
    const path = embeddedFileOf(collection.path);
    if (loader.workspace.files.isFile(path)) {
      return readQueryFile(loader, { path, collection: collection.name, origin: 'embedded', version: null });
    }
    const candidates = this.external.get(collection.name);
    const chosen = candidates && chooseVersion(collection.version, candidates);
    return chosen && readQueryFile(loader, { ...chosen, origin: 'external' });
  }
}

function externalFilesIn({ workspace }: ContentLoader, folder: string): ExternalFile[] {
  return workspace.files.names(folder).flatMap((name) => {
    const parsed = parseExternalName(name);
    return parsed ? { ...parsed, path: join(folder, name) } : [];
  });
}
