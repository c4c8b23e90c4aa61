import { dirname, join } from 'node:path';
import { cachedFor } from '../../base/maps.js';
import { isWithin, posixRelative } from '../../base/paths.js';
import { textSearch } from '../../base/wildcard-index.js';
import { keepsEntryFolders, type Release } from '../../catalog/core-release.js';
import { unquote } from '../../content/key-value.js';
import type { ContentLoader } from '../../content/loader.js';
import { filesUnder, roleFile } from '../../content/role-layout.js';
import type { Role } from '../../content/role.js';
import { withKnownFolders } from '../../content/templated-path.js';
import { isTemplate, patternOf } from '../../jinja/template.js';
import type { Files } from '../../source/files.js';
import type { Workspace } from '../../source/workspace.js';
import type { WalkContext } from '../walk-context.js';
import { couldBe, findInFolders } from './in-folders.js';
import { anyOf, certain, nowhere, type Located } from './target.js';

/** The target of an `include_tasks` or `import_tasks`. */
export function findTaskFile(
  loader: ContentLoader,
  written: string,
  context: WalkContext,
  isImport: boolean,
  includingFile: string,
): Located {
  const folders = taskFolders(loader.workspace, context, isImport, includingFile);
  const name = withKnownFolders(unquote(written), context.baseFolder, context.role?.path);
  return findInFolders(loader, name, folders, 'tasks', includingFile, context.role);
}

/** What an `include_tasks` finds in the roles that an `include_role` or `import_role` above it named. */
export function findInIncludingRoles(
  loader: ContentLoader,
  name: string,
  roles: readonly string[],
  { handler }: WalkContext,
  includingFile: string,
): Located {
  const folders = roles.flatMap((role) => [join(role, handler ? 'handlers' : 'tasks'), join(role, 'tasks'), role]);
  return findInFolders(loader, unquote(name), folders, 'tasks', includingFile);
}

/** The file in a role's folder that `tasks_from` or `handlers_from` names. */
export function findRoleEntryPoint(
  loader: ContentLoader,
  role: Role,
  folder: string,
  written: string,
  release: Release,
): Located {
  const { workspace } = loader;
  const root = join(role.path, folder);
  const name = keepsEntryFolders(release) ? written : written.replace(/^.*\/(?![^{]*\}\})/, '');
  if (!isTemplate(name)) {
    const path = roleFile(workspace.files, role.path, folder, name);
    // Ansible refuses an entry point outside the role's folder.
    const isInside = isWithin(root, join(root, name));
    return isInside && path ? certain({ path }) : nowhere(name, !workspace.permits(join(root, name), role.path));
  }
  const paths = entryPointsIn(
    workspace.files,
    root,
  )(patternOf(name)).filter(({ path }) => couldBe(loader, 'tasks', path));
  return anyOf(paths.map(({ path }) => ({ path })));
}

const entryPointsIn = cachedFor((files: Files, root: string) => {
  const all = filesUnder(files, root).map((path) => ({ path, name: posixRelative(root, path) }));
  return textSearch(all, ({ name }) => [name, name.replace(/\.\w+$/, '')]);
});

/**
 * The folders in which Ansible looks for an included or imported task file, in order. `home` stands for its working
 * directory. In a role, an include tries the role's own folder before that of the file above it; an import does not.
 */
function* taskFolders(
  { files, source: { home } }: Workspace,
  context: WalkContext,
  isImport: boolean,
  includingFile: string,
): Generator<string> {
  const { baseFolder, role, includeFolders } = context;
  const part = context.handler ? 'handlers' : 'tasks';
  if (role) {
    const nested = includeFolders.map((folder) => files.resolve(files.resolve(role.path, part), folder));
    for (const folder of isImport ? [...nested, role.path] : [role.path, ...nested]) {
      yield files.resolve(folder, part);
      yield* [
        files.resolve(folder, 'tasks'),
        files.resolve(home, part),
        folder,
        files.resolve(baseFolder, part),
        baseFolder,
      ];
    }
  } else {
    for (const folder of includeFolders)
      yield* [files.resolve(baseFolder, folder), files.resolve(home, folder), baseFolder];
    yield baseFolder;
  }
  if (context.foldersIncomplete) yield dirname(includingFile);
}
