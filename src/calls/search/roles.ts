import { basename, dirname, join } from 'node:path';
import { cachedFor, haveSameItems, remember, unique } from '../../base/maps.js';
import { isWithin, posixRelative, upwards } from '../../base/paths.js';
import { saysSomething } from '../../base/wildcards.js';
import { namesUnderTest } from '../../catalog/molecule.js';
import type { PluginScope } from '../../catalog/plugin-scope.js';
import { isFqcn, splitFqcn } from '../../catalog/plugins.js';
import { isRoleFolder } from '../../content/role-layout.js';
import type { Role } from '../../content/role.js';
import { expand, withKnownFolders } from '../../content/templated-path.js';
import { isTemplate, patternOf } from '../../jinja/template.js';
import type { Project } from '../../project/open.js';
import type { Files } from '../../source/files.js';
import type { Workspace } from '../../source/workspace.js';
import type { WalkContext } from '../walk-context.js';
import { anyOf, certain, nowhere, withMissingCollection, type Located, type Target } from './target.js';

/** The role that a name means, by Ansible's search order: collections first, then folders. */
export function findRole(
  project: Pick<Project, 'workspace' | 'loader' | 'catalog'>,
  written: string,
  context: WalkContext,
  scope: PluginScope,
  dependant?: Role,
): Located {
  // An empty name would lead to the folder that holds the roles.
  if (written === '') return certain(undefined);
  const name = withKnownFolders(written, context.baseFolder, context.role?.path);
  // Many plays of one folder call the same roles.
  const earlier = remember(searchesIn(scope, context.baseFolder), name, () => []);
  const same = earlier.find((each) => each.dependant === dependant && haveSameItems(each.search, context.search));
  if (same) return same.located;
  const located = searchRole(project, name, context, scope, dependant);
  if (earlier.length < MOST_REMEMBERED) earlier.push({ search: context.search, dependant, located });
  return located;
}

/** The searches that are kept for one name. They are compared one by one, so the list must stay short. */
const MOST_REMEMBERED = 8;
const searchesIn = cachedFor<
  PluginScope,
  string,
  Map<string, { search: readonly string[]; dependant: Role | undefined; located: Located }[]>
>(() => new Map());

function searchRole(
  project: Pick<Project, 'workspace' | 'loader' | 'catalog'>,
  name: string,
  context: WalkContext,
  scope: PluginScope,
  dependant: Role | undefined,
): Located {
  const { workspace, catalog } = project;
  const configured = [...catalog.paths.rolesPaths, ...scope.settings.roles, ...catalog.paths.environment.roles];
  const folders = roleFolders(workspace, context, configured, dependant?.path);
  const [collections, short] = /^\w+\.\w+\.[^/]+$/.test(name)
    ? [[splitFqcn(name)[0]], splitFqcn(name)[1].replace(/\.(?![^{]*\}\})/g, '/')]
    : [context.search, name];
  const inFolders = folders.map((folder) => ({ folder, name, collection: undefined }));
  const places = [
    ...collections.flatMap((collection) => {
      const home = scope.collections.get(collection);
      return home ? [{ folder: join(home.path, 'roles'), name: short, collection }] : [];
    }),
    ...inFolders.slice(0, 1),
    ...placeUnderTest(project, name, context, scope),
    ...inFolders.slice(1),
  ].filter(({ folder, name: path }) => {
    if (workspace.source.boundary === undefined) return true;
    const role = workspace.files.resolve(folder, path);
    return workspace.permits(role) || configured.some((each) => isWithin(each, role));
  });
  const found = isTemplate(name)
    ? anyOf(possibleRoles(workspace, places))
    : certain(firstRole(workspace.files, places));
  for (const { path, collection } of found.targets) {
    if (!collection && !workspace.contains(path)) workspace.name(path, `@roles/${basename(path)}`);
  }
  if (isFqcn(name)) return withMissingCollection(found, name, scope.collections);
  return found.targets.length > 0 || found.templated ? found : nowhere(name, places.length < folders.length);
}

function firstRole(files: Files, places: readonly RolePlace[]): Target | undefined {
  for (const { folder, name, collection } of places) {
    const path = files.resolve(folder, name);
    if (files.isFolder(path)) return { path, collection };
  }
  return undefined;
}

function possibleRoles(workspace: Workspace, places: readonly RolePlace[]): Target[] {
  const [byName, patterns] = [new Map<string, Target>(), new Map<string, string>()];
  for (const { folder, name, collection } of places) {
    const pattern = remember(patterns, name, () => patternOf(name));
    if (!collection && !saysSomething(pattern)) continue;
    for (const path of expand(workspace, folder, pattern).filter((each) => isRoleFolder(workspace.files, each))) {
      const key = posixRelative(folder, path);
      if (!byName.has(key)) byName.set(key, { path, collection });
    }
  }
  return [...byName.values()];
}

/**
 * The role under test, if this is one of its names. Molecule makes it known to a scenario, and so does by custom
 * whatever runs the playbook in its `tests` folder that `ansible-galaxy init` writes.
 */
function placeUnderTest(
  { workspace, loader, catalog }: Pick<Project, 'workspace' | 'loader' | 'catalog'>,
  name: string,
  { baseFolder }: WalkContext,
  scope: PluginScope,
): RolePlace[] {
  const { files, source } = workspace;
  const tests = baseFolder.includes('tests')
    ? [...upwards(baseFolder, source.home)].filter((folder) => basename(folder) === 'tests')
    : [];
  const tested = tests.map(dirname).find((folder) => isWithin(source.home, folder) && isRoleFolder(files, folder));
  const path = catalog.scenarioOf(scope)?.project ?? tested;
  if (path === undefined || !isRoleFolder(files, path)) return [];
  const folder = dirname(path);
  if (namesUnderTest(loader.role(path)).includes(name))
    return [{ folder, name: basename(path), collection: undefined }];
  // The custom is to put the role's parent folder on the roles path, so its neighbours in the source are found too.
  return path === tested && path !== source.home ? [{ folder, name, collection: undefined }] : [];
}

/** The folders in which Ansible looks for a role that no collection has. A dependency may lie beside its dependant. */
function roleFolders(
  { files, source: { home } }: Workspace,
  context: WalkContext,
  configured: readonly string[],
  dependant?: string,
): string[] {
  const { baseFolder } = context;
  // ansible-test makes each integration target a role that the others can call.
  const targets =
    (baseFolder.includes('targets') && /^.*[\\/]tests[\\/]integration[\\/]targets(?=[\\/]|$)/.exec(baseFolder)) || [];
  return unique([
    files.resolve(baseFolder, 'roles'),
    ...configured,
    ...targets,
    ...(dependant ? [dirname(dependant)] : []),
    baseFolder,
    home,
  ]);
}

interface RolePlace {
  readonly folder: string;
  readonly name: string;
  readonly collection: string | undefined;
}
