import type { Play, Playbook, PlaybookImport, TaskFile } from '../content/playbook.js';
import type { Role, RoleEntry } from '../content/role.js';
import type { Block, Task } from '../content/task.js';
import type { Mapping } from '../yaml/values.js';

export type Definition = Playbook | Play | Role | TaskFile | Block | Task;

/** What is loaded as a whole. */
export type Unit = Playbook | Role | TaskFile;

/**
 * A role as a call with `tasks_from` or `handlers_from` enters it. Its dependencies run, but not the `main` file that is
 * replaced. The file that takes its place has a call of its own, beside the one to the role.
 */
export interface EntryPoint {
  readonly type: 'entry-point';
  readonly role: Role;
  readonly replaces: readonly EdgeKind[];
}

/** What a call leads to. A role itself stands for its usual entry point. */
export type CallNode = Definition | EntryPoint;

export const nodeOf = ({ target, entryPoint }: Call): CallNode => entryPoint ?? target;

export const definitionOf = (node: CallNode): Definition => (node.type === 'entry-point' ? node.role : node);

/** Those of a role's calls of its own `main` files that are made at an entry point. */
export function mainsAt(entryPoint: EntryPoint | undefined, mains: readonly Call[]): readonly Call[] {
  return entryPoint ? mains.filter(({ kind }) => !entryPoint.replaces.includes(kind)) : mains;
}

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
  | 'reads'
  | 'module';

/** From one piece of content to another that it runs or holds. */
export interface Call {
  readonly kind: EdgeKind;
  readonly target: Definition;
  readonly possible?: boolean;
  /** The keywords that the call hands on. */
  readonly passes?: Mapping;
  /** On a call to a role that names another file than a `main`. Use `nodeOf` to follow a call. */
  readonly entryPoint?: EntryPoint;
  /** The `tasks_from` of such a call, for the graph's edge. */
  readonly tasksFrom?: string;
  /** On a `contains` call: the key that the step is listed under. */
  readonly section?: string;
}
