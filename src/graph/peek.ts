// What a definition calls for certain, one step deep. It decides only which definitions a walk starts from.
import { callOf } from '../content/calls.js';
import type { Playbook, Role, TaskFile } from '../content/model.js';
import { roleFile } from '../content/role-layout.js';
import { tasksIn } from '../content/steps.js';
import type { ContentStore } from '../content/store.js';
import { withRole } from './context.js';
import type { Located, Locator } from './locate.js';
import type { Start } from './start.js';

function certainPaths({ targets, templated }: Located): string[] {
  return templated ? [] : targets.map(({ path }) => path);
}

export function calledByPlaybook(locator: Locator, { entries, path }: Playbook, { context, scope }: Start): string[] {
  return entries.flatMap((entry) =>
    entry.type === 'import' ? certainPaths(locator.playbook(entry.target, context, scope, path)) : [],
  );
}

export function calledByRole(locator: Locator, store: ContentStore, role: Role, start: Start): string[] {
  const context = withRole(start.context, role, start.collection);
  const main = roleFile(store.workspace.files, role.path, 'tasks');
  const isRead = main !== undefined && !store.workspace.isExcluded(main);
  return [
    ...role.dependencies.flatMap(({ name }) => certainPaths(locator.role(name, context, start.scope, role))),
    ...(isRead ? calledByTaskFile(locator, store.taskFile(main), { ...start, context }) : []),
  ];
}

export function calledByTaskFile(locator: Locator, file: TaskFile, { context, scope }: Start): string[] {
  return tasksIn(file.steps)
    .filter(({ isCall }) => isCall)
    .flatMap((task) => {
      const { kind, target } = callOf(task) ?? {};
      if (!kind || !target) return [];
      if (kind.endsWith('_role')) return certainPaths(locator.role(target, context, scope));
      return certainPaths(locator.taskFile(target, context, kind === 'import_tasks', file.path));
    });
}
