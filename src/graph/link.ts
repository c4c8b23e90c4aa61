import { dirname } from 'node:path';
import type { Playbook, Role, TaskFile } from '../content/model.js';
import { groupBy } from '../source/maps.js';
import { isWithin } from '../source/paths.js';
import { reportDependencyCycles } from './cycles.js';
import type { Linked } from './linked.js';
import { linkHandlers } from './notify.js';
import { calledByPlaybook, calledByRole, calledByTaskFile } from './peek.js';
import type { Project } from './project.js';
import { startOfPlaybook, startOfRole, startOfTaskFile, type Start } from './start.js';
import { Walker } from './walker.js';

/** Walks from the playbooks, then from the roles that they do not reach, then from the task files that are left. */
export function link({ catalog, inventory, variables }: Project): Linked {
  const { store } = catalog;
  const walker = new Walker(catalog, variables);
  const { linked, locator } = walker;

  /** Content that other content calls must be read in its caller's context, so callers go first. */
  function walkAll<T extends Playbook | Role | TaskFile>(
    all: readonly T[],
    walked: ReadonlySet<T>,
    calledBy: (each: T) => string[],
    walk: (each: T) => void,
  ): void {
    const left = all.filter((each) => !walked.has(each));
    const called = new Set(left.flatMap(calledBy).map((path) => store.workspace.identity(path)));
    const start = (each: T): void => {
      linked.starts.push(each);
      walk(each);
    };
    left.filter(({ path }) => !called.has(path)).forEach(start);
    for (const each of left) if (!walked.has(each)) start(each);
  }

  const places = groupBy(inventory.playbooks, (path) => store.playbook(path));
  const startsOf = (playbook: Playbook): Start[] => {
    const paths = places.get(playbook) ?? [];
    // A link in a folder above the playbook is the way that it is meant to be run.
    const above = paths.filter((path) => isWithin(dirname(path), dirname(dirname(playbook.path))));
    return (above.length > 0 ? above : paths).map((path) => startOfPlaybook(catalog, path));
  };
  walkAll(
    [...places.keys()],
    linked.playbooks,
    (playbook) => startsOf(playbook).flatMap((start) => calledByPlaybook(locator, playbook, start)),
    (playbook) =>
      startsOf(playbook).forEach(({ scope, context }) => walker.run(scope, walker.playbook(playbook, context))),
  );

  // A role that is called only with `tasks_from` has not had its `main` walked.
  const finished = (role: Role): boolean => linked.links.get(role)?.some(({ kind }) => kind === 'tasks') ?? false;
  const roles = inventory.roles.map((path) => store.role(path));
  const walkRole = (role: Role): void => {
    const { scope, context, collection } = startOfRole(catalog, role.path);
    walker.run(scope, walker.role(role, collection, context));
  };
  walkAll(roles, linked.roles, (role) => calledByRole(locator, store, role, startOfRole(catalog, role.path)), walkRole);
  roles.filter((role) => !finished(role)).forEach(walkRole);

  walkAll(
    inventory.taskFiles.map((path) => store.taskFile(path)),
    linked.taskFiles,
    (file) => calledByTaskFile(locator, file, startOfTaskFile(catalog, file.path)),
    (file) => {
      const { scope, context } = startOfTaskFile(catalog, file.path);
      walker.run(scope, walker.taskFile(file, context));
    },
  );

  // A broken file of variables stops a run as a broken task file does.
  for (const role of linked.roles) store.roleVariables(role);
  linkHandlers(linked, store.workspace.diagnostics);
  reportDependencyCycles(linked, store.workspace.diagnostics);
  return linked;
}
