import type { Limits } from '../base/limits.js';
import type { Progress } from '../base/progress.js';
import type { Environment } from '../catalog/ansible-cfg.js';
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
  /** Where to install what the project declares. Undefined when nothing is to be installed. */
  readonly installCache: string | undefined;
  readonly rolesPaths: readonly string[];
  readonly externalQueries: readonly string[];
  readonly samples: string | undefined;
  /** Undefined for an isolated scan, which uses nothing of this machine. */
  readonly environment: Environment | undefined;
  readonly ansibleCore: string | undefined;
  readonly extraVars: readonly string[];
  readonly inventories: readonly string[];
  readonly progress: Progress;
}
