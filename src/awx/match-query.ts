import type { ExternalFile } from './choose-query-file.js';
import type { QueryEntry, QueryFile } from './query-file.js';

export interface Match {
  readonly entry: QueryEntry;
  readonly program: string;
  readonly match: 'exact' | 'wildcard';
}

/** The one map that AWX makes of the query files of all installed collections. */
export class QuerySet {
  /** The file chosen for each collection that has one. */
  readonly files = new Map<string, QueryFile>();
  /** The pairs of entries that have one key and different programs, the one that loses first. */
  readonly conflicts: [QueryEntry, QueryEntry][] = [];
  readonly #entries = new Map<string, QueryEntry>();

  /** The files merge in the order of a PostgreSQL `jsonb` object's keys, and the last wins. */
  constructor(
    files: readonly QueryFile[],
    readonly external: ReadonlyMap<string, readonly ExternalFile[]>,
  ) {
    const inOrder = files.toSorted(({ collection: a }, { collection: b }) => a.length - b.length || (a < b ? -1 : 1));
    for (const file of inOrder) {
      this.files.set(file.collection, file);
      for (const entry of file.entries) {
        const rival = this.#entries.get(entry.key);
        if (rival && rival.program !== entry.program) this.conflicts.push([rival, entry]);
        this.#entries.set(entry.key, entry);
      }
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

  /** The file whose entry for a key AWX takes. */
  fileOf(key: string): QueryFile | undefined {
    return this.#entries.get(key)?.file;
  }

  has(key: string): boolean {
    return this.#entries.has(key);
  }
}
