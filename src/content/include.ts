import { remember } from '../base/maps.js';
import { isTemplate } from '../jinja/template.js';
import { asMapping, asText, type Mapping } from '../yaml/values.js';
import { builtinName } from './keywords.js';
import { argumentsOf, loopKeyOf } from './module-args.js';
import type { Task } from './task.js';

/** What an include or import task asks for. */
export interface Include {
  readonly kind: 'include_tasks' | 'import_tasks' | 'include_role' | 'import_role';
  /** A file or a role, as written. */
  readonly target: string | undefined;
  readonly tasksFrom?: string;
  readonly handlersFrom?: string;
  /**
   * The keywords that reach the called tasks: all of an import's, but only those under `apply` of an include, whose
   * own keywords concern the include alone.
   */
  readonly passes: Mapping | undefined;
}

const INCLUDES = new Set(
  ['include', 'include_tasks', 'include_role', 'import_tasks', 'import_role'].flatMap((name) => [
    name,
    `ansible.builtin.${name}`,
    `ansible.legacy.${name}`,
  ]),
);

export function isInclude(action: string | null): boolean {
  return action !== null && INCLUDES.has(action);
}

export function includeOf(task: Task, underInclude = false): Include | undefined {
  if (!task.isInclude) return undefined;
  const known = underInclude ? UNDER_INCLUDE : ELSEWHERE;
  return known.get(task) ?? remember(known, task, () => readInclude(task, underInclude));
}

/** Whether a task is an include, which Ansible follows during the run, and not an import. */
export function isDynamic(task: Task): boolean {
  return includeOf(task)?.kind.startsWith('include') ?? false;
}

const [UNDER_INCLUDE, ELSEWHERE] = [new WeakMap<Task, Include>(), new WeakMap<Task, Include>()];

function readInclude(task: Task, underInclude: boolean): Include {
  const name = builtinName(task.action ?? '');
  const args = argumentsOf(task);
  const text = (key: string): string | undefined => asText(args.get(key));
  const target = name.endsWith('_role') ? (text('name') ?? text('role')) : (text('_raw_params') ?? text('file'));
  // The old `include` acts as an import unless something about it is known only during the run.
  const oldKind = underInclude || isTemplate(target) || loopKeyOf(task) ? 'include_tasks' : 'import_tasks';
  const kind = name === 'include' ? oldKind : (name as Include['kind']);
  const passes = kind.startsWith('import') ? task.data : asMapping(args.get('apply'));
  return { kind, target, tasksFrom: text('tasks_from'), handlersFrom: text('handlers_from'), passes };
}
