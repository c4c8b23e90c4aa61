import type { Limits } from '../base/limits.js';
import type { Progress, Warn } from '../base/progress.js';
import type { Environment } from '../catalog/ansible-cfg.js';
import type { InstallCache } from '../catalog/sources/galaxy-install.js';
import type { Checkout } from '../source/fetch.js';

/** How to open a project: the caller's options, checked and with their defaults. */
export interface ProjectSettings {
  readonly checkout: Checkout;
  readonly limits: Limits;
  readonly config: string | undefined;
  readonly from: string | undefined;
  readonly exclude: readonly string[];
  readonly collectionsPaths: readonly string[];
  readonly index: string | undefined;
  /** Undefined when what the project declares is not to be installed. */
  readonly install: InstallCache | undefined;
  readonly rolesPaths: readonly string[];
  readonly externalQueries: readonly string[];
  readonly samples: string | undefined;
  /** Undefined for an isolated scan, which uses nothing of this machine. */
  readonly environment: Environment | undefined;
  readonly ansibleCore: string | undefined;
  readonly extraVars: readonly string[];
  readonly inventories: readonly string[];
  /** Undefined when every task is kept. */
  readonly tags: { readonly run: readonly string[]; readonly skip: readonly string[] } | undefined;
  readonly progress: Progress;
  readonly warn: Warn;
}
