import type { Catalog } from '../catalog/catalog.js';
import type { Inventory } from '../content/discover.js';
import type { Playbook, Role, TaskFile } from '../content/model.js';
import type { Linked } from './linked.js';
import { linkHandlers } from './notify.js';
import { calledByPlaybook, calledByRole, calledByTaskFile } from './peek.js';
import { startOfPlaybook, startOfRole, startOfTaskFile } from './start.js';
import { Walker } from './walker.js';

/** Walks from the playbooks, then from the roles that they do not reach, then from the task files that are left. */
export function link(catalog: Catalog, inventory: Inventory): Linked {
  const { store } = catalog;
  const walker = new Walker(catalog);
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

  walkAll(
    inventory.playbooks.map((path) => store.playbook(path)),
    linked.playbooks,
    (playbook) => calledByPlaybook(locator, playbook, startOfPlaybook(catalog, playbook.path)),
    (playbook) => {
      const { scope, context } = startOfPlaybook(catalog, playbook.path);
      walker.run(scope, walker.playbook(playbook, context));
    },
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

  linkHandlers(linked, store.workspace.diagnostics);
  return linked;
}
