import type { Mapping } from '../yaml/values.js';
import type { Written } from './task.js';

/** An entry of a play's `roles` or a role's `dependencies`. */
export interface RoleEntry extends Written {
  readonly name: string;
}

export interface Role {
  readonly type: 'role';
  readonly id: string;
  readonly path: string;
  readonly name: string;
  readonly metadata: Mapping | undefined;
  readonly dependencies: readonly RoleEntry[];
}
