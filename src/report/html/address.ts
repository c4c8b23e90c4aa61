// The page's script uses this too.
import type { Query } from './data.js';

/** The address of a view. An empty value is no filter. */
export function addressOf(query: Query): string {
  const pairs = Object.entries(query).flatMap(([key, values]) =>
    [values].flat().flatMap((value) => (value ? [[key, value] as [string, string]] : [])),
  );
  return `#${new URLSearchParams(pairs).toString()}`;
}
