import type { Mapping, Value } from '../yaml/values.js';

/** What a task, block, play or role entry has in common: a mapping written somewhere. */
export interface Written {
  /** The file's absolute path. */
  readonly path: string;
  readonly line: number;
  readonly data: Mapping;
}

export interface Task extends Written {
  readonly type: 'task';
  readonly id: string;
  /** The module's name as written. Null when the task names none. */
  readonly action: string | null;
  /** The `action` or `local_action` keyword, when the name was given through it. */
  readonly actionKeyword: string | undefined;
  /** Whether it is an include or an import. */
  readonly isCall: boolean;
  /** Why Ansible would refuse the task. */
  readonly fault: string | undefined;
}

export interface Block extends Written {
  readonly type: 'block';
  readonly id: string;
  readonly sections: readonly Section[];
}

export type Step = Task | Block;

/** A list of steps under one key, such as `rescue` or `pre_tasks`. */
export interface Section {
  readonly name: string;
  readonly steps: readonly Step[];
}

/** An entry of a play's `roles` or a role's `dependencies`. */
export interface RoleEntry extends Written {
  readonly name: string;
}

export interface Play extends Written {
  readonly type: 'play';
  readonly id: string;
  readonly roles: readonly RoleEntry[];
  readonly sections: readonly Section[];
}

export interface PlaybookImport extends Written {
  readonly type: 'import';
  readonly target: string;
}

interface ContentFile {
  readonly id: string;
  readonly path: string;
  readonly text: string;
}

export interface Playbook extends ContentFile {
  readonly type: 'playbook';
  readonly entries: readonly (Play | PlaybookImport)[];
}

export interface TaskFile extends ContentFile {
  readonly type: 'taskfile';
  readonly steps: readonly Step[];
}

export interface Role {
  readonly type: 'role';
  readonly id: string;
  readonly path: string;
  readonly name: string;
  readonly metadata: Mapping | undefined;
  readonly dependencies: readonly RoleEntry[];
}

export type Arguments = ReadonlyMap<string, Value>;

/** One step on the way to a task. */
export type Frame = Playbook | PlaybookImport | Play | RoleEntry | Role | TaskFile | Block | Task;

export function isType<T extends Extract<Frame, { type: string }>['type']>(
  frame: Frame,
  type: T,
): frame is Extract<Frame, { type: T }> {
  return 'type' in frame && frame.type === type;
}
