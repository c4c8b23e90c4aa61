/** Bounds on input, far above what real content needs. */
export interface Limits {
  /** Bytes in one file. */
  readonly fileSize: number;
  /** Levels of nesting in one YAML file. */
  readonly depth: number;
  /** Values that the aliases of one YAML file expand to. A long text counts as several. */
  readonly aliasExpansion: number;
  /** Entries in one archive or image layer. */
  readonly archiveEntries: number;
  /** Bytes that one archive or image layer unpacks to. */
  readonly archiveSize: number;
  /** Calls that templated names only could mean, in one project. */
  readonly possibleCalls: number;
}

export const DEFAULT_LIMITS: Limits = {
  fileSize: 16 * 2 ** 20,
  depth: 200,
  aliasExpansion: 1_000_000,
  archiveEntries: 250_000,
  archiveSize: 4 * 2 ** 30,
  possibleCalls: 100_000,
};

export function flagOfLimit(limit: keyof Limits): string {
  return `--max-${kebabCase(limit)}`;
}

export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** Names a limit as the user would raise it. */
export function limitName(limit: keyof Limits, limits: Limits): string {
  return `the limit of ${limits[limit]} (${flagOfLimit(limit)})`;
}
