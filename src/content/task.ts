import { redact } from '../base/redact.js';
import { asText, type Mapping, type Value } from '../yaml/values.js';
import { withoutSecrets } from './secret-text.js';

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
  readonly isInclude: boolean;
  /** Why Ansible would refuse the task. */
  readonly refusal: string | undefined;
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

export type Arguments = ReadonlyMap<string, Value>;

/** The steps and all that their blocks hold, in the order written. */
export function stepsIn(steps: readonly Step[], all: Step[] = []): Step[] {
  for (const step of steps) {
    all.push(step);
    if (step.type === 'block') for (const section of step.sections) stepsIn(section.steps, all);
  }
  return all;
}

export function tasksIn(steps: readonly Step[]): Task[] {
  return stepsIn(steps).filter((step) => step.type === 'task');
}

export function nameOf({ data }: Written): string | null {
  const name = asText(data.get('name'));
  return name === undefined ? null : redact(name);
}

/** A task's action as it may be shown. A templated one can hold anything. */
export function actionOf({ action }: Task): string | null {
  return action && redact(action.includes('=') ? withoutSecrets(action) : action);
}
