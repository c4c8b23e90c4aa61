import type { Play, Playbook, PlaybookImport, TaskFile } from '../content/playbook.js';
import type { Role, RoleEntry } from '../content/role.js';
import type { Block, Task } from '../content/task.js';
import type { Mapping } from '../yaml/values.js';

export type Definition = Playbook | Play | Role | TaskFile | Block | Task;

/** Where a call is written. A role calls its own `main` files. */
export type CallSite = PlaybookImport | RoleEntry | Task | Role;

export type EdgeKind =
  | 'contains'
  | 'import_playbook'
  | 'role'
  | 'dependency'
  | 'tasks'
  | 'handlers'
  | 'import_role'
  | 'include_role'
  | 'tasks_from'
  | 'handlers_from'
  | 'import_tasks'
  | 'include_tasks'
  | 'notify'
  | 'variable'
  | 'module';

/** From one piece of content to another that it runs or holds. */
export interface Call {
  readonly kind: EdgeKind;
  readonly target: Definition;
  readonly possible?: boolean;
  /** The keywords that the call hands on. */
  readonly passes?: Mapping;
  /** On a call to a role: it runs this entry point and not `main`. */
  readonly tasksFrom?: string;
  /** On a `contains` call: the key that the step is listed under. */
  readonly section?: string;
}
