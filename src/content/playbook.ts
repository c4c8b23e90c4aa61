import { memoized, unique } from '../base/maps.js';
import type { RoleEntry } from './role.js';
import { tasksIn, type Section, type Step, type Task, type Written } from './task.js';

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

export function playsOf({ entries }: Playbook): Play[] {
  return entries.filter((entry) => entry.type === 'play');
}

/** The lists of steps at a file's top: its own, or those of its plays' sections. */
export function stepListsOf(file: Playbook | TaskFile): (readonly Step[])[] {
  if (file.type === 'taskfile') return [file.steps];
  return playsOf(file).flatMap(({ sections }) => sections.map(({ steps }) => steps));
}

export const tasksOf = memoized((file: Playbook | TaskFile): readonly Task[] =>
  unique(tasksIn(stepListsOf(file).flat())),
);

/** Ansible loads a play's sections in another order than it runs them. */
export function stepsInLoadingOrder({ sections }: Play): Step[] {
  const stepsOf = (name: string): readonly Step[] => sections.find((section) => section.name === name)?.steps ?? [];
  return ['handlers', 'pre_tasks', 'post_tasks', 'tasks'].flatMap(stepsOf);
}

/** In the order of a run. */
export function childrenOf(parent: Play | Exclude<Step, Task>): (Step | Play['roles'][number])[] {
  const steps = (wanted: boolean): Step[] =>
    parent.sections.filter(({ name }) => (name === 'pre_tasks') === wanted).flatMap((section) => section.steps);
  return [...steps(true), ...(parent.type === 'play' ? parent.roles : []), ...steps(false)];
}
