/** Bounds on input, far above what real content needs. */
export interface Limits {
  /** Bytes in one file. */
  readonly fileSize: number;
  /** Levels of nesting in one YAML file. */
  readonly depth: number;
  /** Values that the aliases of one YAML file expand to. */
  readonly aliasExpansion: number;
}

export const DEFAULT_LIMITS: Limits = { fileSize: 16 * 2 ** 20, depth: 200, aliasExpansion: 1_000_000 };

/** Names a limit as the user would raise it. */
export function limitName(limit: keyof Limits, limits: Limits): string {
  return `the limit of ${limits[limit]} (--max-${limit.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)})`;
}
