// The name and version of the collection that `cover` writes.
import { digestOfQueries } from '../../awx/query-file.js';

/** A project's own collection has the longer name, so it wins over one that is built into an image. */
const BASE_NAMES = { project: 'playgraph.project_resource_reporting', shared: 'playgraph.shared_resource_reporting' };

export interface WrittenCollection {
  readonly name: string;
  readonly version: string;
}

export function isWrittenName(collection: string): boolean {
  return Object.values(BASE_NAMES).includes(collection.replace(/_z+$/, ''));
}

/** AWX merges query files by the length of their collections' names, and the last wins a key. */
export function nameAfter(rivals: readonly string[], use: keyof typeof BASE_NAMES, present?: string): string {
  const name = present ?? BASE_NAMES[use];
  const longest = Math.max(0, ...rivals.map(({ length }) => length));
  return name.length > longest ? name : `${name.replace(/_z+$/, '')}_z`.padEnd(longest + 1, 'z');
}

/** A controller keeps the first text that it sees for a name and version, so each text has a version of its own. */
export const versionOfQueries = (text: string): string => `1.0.0+${digestOfQueries(text)}`;
