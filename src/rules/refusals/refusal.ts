import type { Keywords } from '../../catalog/core-keywords.js';
import type { Release } from '../../catalog/core-release.js';

/** Why Ansible's loader stops at a line. */
export interface Refusal {
  readonly line: number;
  /** The keyword, option or name at fault, or nothing for a whole file. */
  readonly key: string;
  /** What is refused, as the object of "Ansible refuses", and then any advice. */
  readonly what: string;
  /** Whether `invalid_task_attribute_failed = False` makes a warning of it. */
  readonly isTaskAttribute?: boolean;
}

/** The loader of one release. */
export interface Loading {
  readonly release: Release;
  readonly keywords: Keywords;
}
