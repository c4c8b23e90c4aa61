import { join, resolve } from 'node:path';
import type { IndexedModule } from './index-format.js';

/** An unpacked image, in which a project's `ansible.cfg` may name further folders. */
export interface ImagePaths {
  readonly root: string;
  /** What `~` may mean in a job. */
  readonly homes: readonly string[];
  /** The entries of the image's own collection path, which AWX replaces. */
  readonly ownPath: readonly string[];
}

/** The folders that an entry of a path may mean. None lies outside the image. */
export function foldersInImage({ root, homes }: Omit<ImagePaths, 'ownPath'>, entry: string): string[] {
  const paths = entry.startsWith('~') ? homes.map((home) => home + entry.slice(1)) : [entry];
  return paths.map((path) => join(root, resolve('/', path)));
}

/** Collections and what comes with them, from a folder, tarball, image, index or install. */
export interface CollectionSource {
  /** Folders that hold `ansible_collections`, or are one collection. */
  readonly collections: readonly string[];
  readonly image?: ImagePaths;
  readonly roles?: readonly string[];
  readonly externalQueries?: readonly string[];
  /** The ansible-core that they are run with. */
  readonly release?: string;
  /** Whether this is all that the job has, so that nothing of this machine may fill a gap. */
  readonly isComplete?: boolean;
  /** By the path of a module's file, what an index recorded in its place. */
  readonly docs?: ReadonlyMap<string, IndexedModule>;
  /** By a collection's folder, the digest that an index recorded. */
  readonly digests?: ReadonlyMap<string, string>;
}
