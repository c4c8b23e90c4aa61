import type { Task } from '../content/task.js';
import type { Mapping, Value } from '../yaml/values.js';

/** The kinds of definition, from the weakest to the strongest. An argument spec declares a variable but gives it no value. */
const PRECEDENCE = [
  'argument-spec',
  'role-default',
  'inventory-group',
  'inventory-group_vars-all',
  'playbook-group_vars-all',
  'inventory-group_vars',
  'playbook-group_vars',
  'inventory-host',
  'inventory-host_vars',
  'playbook-host_vars',
  'play-vars',
  'vars_prompt',
  'vars_files',
  'role-vars',
  'block-vars',
  'task-vars',
  'include_vars',
  'set_fact',
  'register',
  'role-param',
  'include-param',
  'extra-vars',
  'loop',
] as const;

export type VariableKind = (typeof PRECEDENCE)[number];

/** `set_fact` and `register` share a level: the later one wins. */
const RANKS = new Map(PRECEDENCE.map((kind) => [kind, PRECEDENCE.indexOf(kind === 'register' ? 'set_fact' : kind)]));

export function rankOf(kind: VariableKind): number {
  return RANKS.get(kind) ?? 0;
}

export interface Variable {
  readonly name: string;
  readonly kind: VariableKind;
  readonly path: string;
  readonly line: number;
  /** Undefined when only a run can tell. */
  readonly value: Value | undefined;
  /** For one that holds whole files, the names in those. */
  readonly keys?: readonly string[];
  /** The task that sets it. */
  readonly task?: Task;
  /** For one that depends on the host: whom it is for, and the inventory or playbook folder that it belongs to. */
  readonly target?: { readonly type: 'group' | 'host'; readonly name: string; readonly root: string };
  /** Whether its file is one of several that a templated name could mean. */
  readonly possible?: boolean;
}

export function variablesIn(
  data: Mapping | undefined,
  path: string,
  kind: VariableKind,
  more?: Partial<Variable>,
): Variable[] {
  const variables: Variable[] = [];
  data?.eachLocated((name, value, line) =>
    variables.push(more ? { name, kind, path, line, value, ...more } : { name, kind, path, line, value }),
  );
  return variables;
}
