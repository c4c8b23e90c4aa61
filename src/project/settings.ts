import type { Limits } from '../base/limits.js';
import type { Progress, Warn } from '../base/progress.js';
import type { Environment } from '../catalog/ansible-cfg.js';
import type { CollectionSource } from '../catalog/sources/collection-source.js';
import type { InstallCache } from '../catalog/sources/galaxy-install.js';
import type { Checkout } from '../source/fetch.js';
import type { Files } from '../source/files.js';
import type { Pulls } from '../source/registry/pull.js';
import type { Config } from './config-file.js';
import type { NeedSettings } from './need-rules.js';
import type { Filled } from './options/row.js';
import type { PROJECT } from './options/table.js';

/** What is known when the run is a controller's job. It starts in the project's root, which is on no collection path. */
export interface JobSettings {
  /** Collections that are opened once for many scans. They come after the `collectionsPaths`. */
  readonly collections: (files: Files) => readonly CollectionSource[];
  /** Whether the built-in index stands in for the job's image. */
  readonly assumes: boolean;
  /** The variables that the controller sets to values which can't be read. */
  readonly openVars: readonly string[];
  /** The variables of its inventory, whose hosts and groups may set them again. */
  readonly inventoryVars: readonly string[];
}

/** The options that are read through one of the fields below, and not as they were given. */
type Converted = keyof Checkout | 'limits' | 'install' | 'cacheDir' | 'refresh' | 'isolated' | `on${string}`;

/** How to open a project: the caller's options, checked and with their defaults. */
export interface ProjectSettings extends Omit<Filled<typeof PROJECT>, Converted> {
  readonly checkout: Checkout;
  readonly limits: Limits;
  /** Undefined when what the project declares is not to be installed. */
  readonly install: InstallCache | undefined;
  readonly pulls: Pulls;
  /** The flags of the cache that were given without `--install`, so that only an image can use them. */
  readonly cacheFlags: readonly string[];
  /** Undefined for an isolated scan, which uses nothing of this machine. */
  readonly environment: Environment | undefined;
  /** Whether the command only gives statuses, which the built-in index is enough for. */
  readonly mayAssume: boolean;
  readonly needs: NeedSettings;
  /** Undefined when every task is kept. */
  readonly tags: { readonly run: readonly string[]; readonly skip: readonly string[] } | undefined;
  readonly job?: JobSettings;
  /** For a collection that is given by its name: what the working directory has, in place of the source's own. */
  readonly around?: { readonly config: Config; readonly installed: CollectionSource };
  readonly progress: Progress;
  readonly warn: Warn;
}
