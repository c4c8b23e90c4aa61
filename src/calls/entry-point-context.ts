import { basename, dirname, join } from 'node:path';
import { isWithin, posixRelative, upwards } from '../base/paths.js';
import { searchList, type PluginScope } from '../catalog/plugin-scope.js';
import { roleAround } from '../content/role-layout.js';
import type { Project } from '../project/open.js';
import { collectionHolding } from './search/playbooks.js';
import { changed, withRole, type WalkContext } from './walk-context.js';

/** The context that content is read in when nothing calls it. */
export interface Start {
  readonly context: WalkContext;
  readonly scope: PluginScope;
  /** For a role: the collection that holds it. */
  readonly collection?: string;
}

export function startOfPlaybook(project: Project, path: string): Start {
  return startAt(project, dirname(path), path);
}

/** A role is read as if a playbook beside its `roles` folder called it. */
export function startOfRole(project: Project, path: string): Start {
  const { home } = project.workspace.source;
  const around = project.catalog.ownCollectionAround(path);
  const collection = around && isWithin(join(around.path, 'roles'), path) ? around.name : undefined;
  const rolesFolder = [...upwards(path, home)].find((folder) => folder !== home && basename(folder) === 'roles');
  const baseFolder = path === home ? home : dirname(rolesFolder ?? path);
  return { ...startBelow(project, baseFolder, path), collection };
}

export function startOfTaskFile(project: Project, path: string): Start {
  const { loader } = project;
  const { files, source } = loader.workspace;
  const around = roleAround(files, path, source.file ? undefined : source.home);
  if (!around) {
    const tasksFolder = [...upwards(dirname(path), source.home)].find(
      (up) => up !== source.home && basename(up) === 'tasks',
    );
    const start = startBelow(project, dirname(tasksFolder ?? path), path);
    const includeFolders = [posixRelative(start.context.baseFolder, dirname(path))];
    return { ...start, context: changed(start.context, { includeFolders, foldersIncomplete: true }) };
  }
  const { context, scope, collection } = startOfRole(project, around.role);
  return {
    scope: collection ? scope : scope.withPluginsOf(around.role),
    context: changed(withRole(context, loader.role(around.role), collection), {
      includeFolders: [posixRelative(around.folder, dirname(path))],
      foldersIncomplete: true,
      handler: basename(around.folder) === 'handlers' ? 'listed' : undefined,
    }),
  };
}

/** Which playbook calls this content is not known, so it may be any in a folder above. */
function startBelow(project: Project, baseFolder: string, path: string): Start {
  const { home } = project.workspace.source;
  const start = startAt(project, baseFolder, path, false);
  const above = isWithin(home, baseFolder) ? [...upwards(baseFolder, home)] : [];
  return { ...start, scope: above.reduce((scope, folder) => scope.withPlaybookFolder(folder), start.scope) };
}

function startAt(project: Project, baseFolder: string, path: string, isPlaybookKnown = true): Start {
  const scope = project.catalog.scopeAt(baseFolder, isPlaybookKnown);
  const defaultCollection = defaultCollectionOf(project, path) ?? collectionHolding(path, scope.collections);
  const { noLogBy } = scope.settings;
  const noLog = noLogBy === undefined ? undefined : { value: true, setBy: noLogBy };
  const search = searchList([], defaultCollection);
  return {
    scope,
    context: changed({ baseFolder, search, includeFolders: [] }, { defaultCollection, noLog, possible: false }),
  };
}

/**
 * Ansible searches the collection that a playbook lies in, once that is installed. A checkout that is also a project
 * is run in place, where only what is under `playbooks` is meant for the installed form.
 */
function defaultCollectionOf(project: Project, path: string): string | undefined {
  const around = project.catalog.ownCollectionAround(path);
  if (!around) return undefined;
  const isInstalled = basename(dirname(dirname(around.path))) === 'ansible_collections';
  const isProject = dirname(path) === around.path || project.workspace.files.isFile(join(around.path, 'ansible.cfg'));
  return isInstalled || !isProject || isWithin(join(around.path, 'playbooks'), path) ? around.name : undefined;
}
