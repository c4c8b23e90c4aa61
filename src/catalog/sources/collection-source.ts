import type { IndexedModule } from './index-format.js';

/** Collections and what comes with them, from a folder, tarball, image, index or install. */
export interface CollectionSource {
  /** Folders that hold `ansible_collections`, or are one collection. */
  readonly collections: readonly string[];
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
