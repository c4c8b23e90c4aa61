// Where a walk starts: at what nothing else calls.
import { includeOf } from '../content/include.js';
import type { Playbook, TaskFile } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import { tasksIn } from '../content/task.js';
import { withKnownFolders } from '../content/templated-path.js';
import { isTemplate } from '../jinja/template.js';
import type { Project } from '../project/open.js';
import type { Workspace } from '../source/workspace.js';
import type { Start } from './entry-point-context.js';
import { findRole } from './search/roles.js';
import type { Located } from './search/target.js';
import { findTaskFile } from './search/task-files.js';
import type { TargetFinder } from './target-finder.js';
import { withCaller, withRole } from './walk-context.js';

type Unit = Playbook | Role | TaskFile;

/** Content that other content calls must be read in its caller's context, so those that none of the others calls go first. */
export function* entryPoints<T extends Unit>(
  workspace: Workspace,
  all: readonly T[],
  walked: ReadonlySet<T>,
  calledBy: (each: T) => string[],
): Generator<T> {
  const left = all.filter((each) => !walked.has(each));
  const called = new Set(left.flatMap(calledBy).map((path) => workspace.identity(path)));
  yield* left.filter(({ path }) => !called.has(path));
  for (const each of left) if (!walked.has(each)) yield each;
}

/**
 * A templated name has no certain target, so it does not decide what is an entry point. A playbook that is only
 * possibly imported therefore also gets the links that it has when run alone, though a task's contexts omit that way.
 */
function hasVariable(name: string): boolean {
  return isTemplate(withKnownFolders(name, '.', '.'));
}

function certainPaths({ targets, templated }: Located): string[] {
  return templated ? [] : targets.map(({ path }) => path);
}

/** What a playbook calls for certain, one step deep. The name of its import is the same whoever imports it in turn. */
export function calledByPlaybook(finder: TargetFinder, playbook: Playbook, { context, scope }: Start): string[] {
  const within = withCaller(context, playbook);
  return playbook.entries.flatMap((entry) =>
    entry.type === 'import' ? certainPaths(finder.playbook(entry, withCaller(within, entry), scope)) : [],
  );
}

export function calledByRole(project: Project, role: Role, start: Start): string[] {
  const context = withRole(start.context, role, start.collection);
  const main = project.loader.mainOf(role, 'tasks');
  return [
    ...role.dependencies
      .filter(({ name }) => !hasVariable(name))
      .flatMap(({ name }) => certainPaths(findRole(project, name, context, start.scope, role))),
    ...(main ? calledByTaskFile(project, main, { ...start, context }) : []),
  ];
}

export function calledByTaskFile(project: Project, file: TaskFile, { context, scope }: Start): string[] {
  return tasksIn(file.steps)
    .filter(({ isInclude }) => isInclude)
    .flatMap((task) => {
      const { kind, target } = includeOf(task) ?? {};
      if (!kind || !target || hasVariable(target)) return [];
      if (kind.endsWith('_role')) return certainPaths(findRole(project, target, context, scope));
      return certainPaths(findTaskFile(project.loader, target, context, kind === 'import_tasks', file.path));
    });
}
