// What a definition calls for certain, one step deep. It decides only which definitions a walk starts from.
import { includeOf } from '../content/include.js';
import type { ContentLoader } from '../content/loader.js';
import type { Playbook, TaskFile } from '../content/playbook.js';
import { roleFile } from '../content/role-layout.js';
import type { Role } from '../content/role.js';
import { tasksIn } from '../content/task.js';
import type { Located, Locator } from './search/target.js';
import type { Start } from './uncalled-context.js';
import { withRole } from './walk-context.js';

function certainPaths({ targets, templated }: Located): string[] {
  return templated ? [] : targets.map(({ path }) => path);
}

export function calledByPlaybook(locator: Locator, { entries, path }: Playbook, { context, scope }: Start): string[] {
  return entries.flatMap((entry) =>
    entry.type === 'import' ? certainPaths(locator.playbook(entry.target, context, scope, path)) : [],
  );
}

export function calledByRole(locator: Locator, loader: ContentLoader, role: Role, start: Start): string[] {
  const context = withRole(start.context, role, start.collection);
  const main = roleFile(loader.workspace.files, role.path, 'tasks');
  const isRead = main !== undefined && !loader.workspace.isExcluded(main);
  return [
    ...role.dependencies.flatMap(({ name }) => certainPaths(locator.role(name, context, start.scope, role))),
    ...(isRead ? calledByTaskFile(locator, loader.taskFile(main), { ...start, context }) : []),
  ];
}

export function calledByTaskFile(locator: Locator, file: TaskFile, { context, scope }: Start): string[] {
  return tasksIn(file.steps)
    .filter(({ isInclude }) => isInclude)
    .flatMap((task) => {
      const { kind, target } = includeOf(task) ?? {};
      if (!kind || !target) return [];
      if (kind.endsWith('_role')) return certainPaths(locator.role(target, context, scope));
      return certainPaths(locator.taskFile(target, context, kind === 'import_tasks', file.path));
    });
}
