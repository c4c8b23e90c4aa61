import { dirname } from 'node:path';
import { groupBy } from '../base/maps.js';
import { isWithin } from '../base/paths.js';
import type { Playbook, TaskFile } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import type { Project } from '../project/open.js';
import type { Calls } from './calls.js';
import { calledByPlaybook, calledByRole, calledByTaskFile } from './entry-points.js';
import { connectHandlers } from './notify.js';
import { reportDependencyCycles } from './role-dependency-cycles.js';
import { startOfPlaybook, startOfRole, startOfTaskFile, type Start } from './uncalled-context.js';
import { Walker } from './walker.js';

/** Walks from the playbooks, then from the roles that they do not reach, then from the task files that are left. */
export function followCalls({ catalog, discovered, variables }: Project): Calls {
  const { loader } = catalog;
  const walker = new Walker(catalog, variables);
  const { calls, locator } = walker;

  /** Content that other content calls must be read in its caller's context, so callers go first. */
  function walkAll<T extends Playbook | Role | TaskFile>(
    all: readonly T[],
    walked: ReadonlySet<T>,
    calledBy: (each: T) => string[],
    walk: (each: T) => void,
  ): void {
    const left = all.filter((each) => !walked.has(each));
    const called = new Set(left.flatMap(calledBy).map((path) => loader.workspace.identity(path)));
    const start = (each: T): void => {
      calls.starts.push(each);
      walk(each);
    };
    left.filter(({ path }) => !called.has(path)).forEach(start);
    for (const each of left) if (!walked.has(each)) start(each);
  }

  const places = groupBy(discovered.playbooks, (path) => loader.playbook(path));
  const startsOf = (playbook: Playbook): Start[] => {
    const paths = places.get(playbook) ?? [];
    // A link in a folder above the playbook is the way that it is meant to be run.
    const above = paths.filter((path) => isWithin(dirname(path), dirname(dirname(playbook.path))));
    return (above.length > 0 ? above : paths).map((path) => startOfPlaybook(catalog, path));
  };
  walkAll(
    [...places.keys()],
    calls.playbooks,
    (playbook) => startsOf(playbook).flatMap((start) => calledByPlaybook(locator, playbook, start)),
    (playbook) =>
      startsOf(playbook).forEach(({ scope, context }) => walker.run(scope, walker.playbook(playbook, context))),
  );

  // A role that is called only with `tasks_from` has not had its `main` walked.
  const finished = (role: Role): boolean => calls.bySite.get(role)?.some(({ kind }) => kind === 'tasks') ?? false;
  const roles = discovered.roles.map((path) => loader.role(path));
  const walkRole = (role: Role): void => {
    const { scope, context, collection } = startOfRole(catalog, role.path);
    walker.run(scope, walker.role(role, collection, context));
  };
  walkAll(roles, calls.roles, (role) => calledByRole(locator, loader, role, startOfRole(catalog, role.path)), walkRole);
  roles.filter((role) => !finished(role)).forEach(walkRole);

  walkAll(
    discovered.taskFiles.map((path) => loader.taskFile(path)),
    calls.taskFiles,
    (file) => calledByTaskFile(locator, file, startOfTaskFile(catalog, file.path)),
    (file) => {
      const { scope, context } = startOfTaskFile(catalog, file.path);
      walker.run(scope, walker.taskFile(file, context));
    },
  );

  // A broken file of variables stops a run as a broken task file does.
  for (const role of calls.roles) loader.roleVariables(role);
  connectHandlers(calls, loader.workspace.diagnostics);
  reportDependencyCycles(calls, loader.workspace.diagnostics);
  return calls;
}
