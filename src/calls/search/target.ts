import { basename, join } from 'node:path';
import { remember, unique } from '../../base/maps.js';
import { isWithin, posixRelative } from '../../base/paths.js';
import { matches, saysSomething } from '../../base/wildcards.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { PluginScope } from '../../catalog/plugin-scope.js';
import { isFqcn, splitFqcn } from '../../catalog/plugins.js';
import { keepsEntryFolders } from '../../catalog/release.js';
import { isCorePrefix } from '../../catalog/resolve-module.js';
import { couldBeTasks } from '../../content/file-shape.js';
import { unquote } from '../../content/key-value.js';
import type { FileKind } from '../../content/loader.js';
import { filesUnder, isRoleFolder, roleFile } from '../../content/role-layout.js';
import type { Role } from '../../content/role.js';
import { expand, withKnownFolders } from '../../content/templated-path.js';
import { isTemplate, patternOf } from '../../jinja/template.js';
import type { Files } from '../../source/files.js';
import type { Workspace } from '../../source/workspace.js';
import { asText, dig } from '../../yaml/values.js';
import type { WalkContext } from '../walk-context.js';
import { roleFolders } from './roles.js';
import { taskFolders } from './task-files.js';

export interface Target {
  readonly path: string;
  /** The collection that it was found through. */
  readonly collection?: string;
  /** The path as the include gives it, with any template filled in. */
  readonly written?: string;
}

/** What a name stands for: one target, or for a templated name all that could match. */
export interface Located {
  readonly targets: readonly Target[];
  readonly templated: boolean;
  readonly missingCollection?: string;
  /** Whether the name leads out of a fetched source. */
  readonly isOutside?: boolean;
}

const certain = (target: Target | undefined): Located => ({ targets: target ? [target] : [], templated: false });
const possible = (targets: readonly Target[]): Located => ({ targets, templated: true });

const nowhere = (name: string, leavesSource: boolean): Located => ({
  ...certain(undefined),
  isOutside: leavesSource && /^[/~]|\.\.\//.test(name),
});

/** Finds playbooks, roles and task files by Ansible's search order for each. */
export class Locator {
  readonly #workspace: Workspace;
  readonly #files: Files;

  constructor(private readonly catalog: Catalog) {
    this.#workspace = catalog.loader.workspace;
    this.#files = this.#workspace.files;
  }

  playbook(written: string, context: WalkContext, scope: PluginScope, importingFile: string): Located {
    const inCollection = isFqcn(written) ? this.#collectionPlaybook(written, scope) : undefined;
    if (inCollection) return certain(inCollection);
    const located = this.#file(
      withKnownFolders(written, context.baseFolder, context.role?.path),
      [context.baseFolder],
      'playbook',
      importingFile,
    );
    const looksQualified = isFqcn(written) && !/\.ya?ml$/.test(written);
    return looksQualified ? this.#noteMissingCollection(located, written, scope) : located;
  }

  taskFile(written: string, context: WalkContext, isImport: boolean, includingFile: string): Located {
    const folders = taskFolders(this.#workspace, context, isImport, includingFile);
    return this.#file(
      withKnownFolders(unquote(written), context.baseFolder, context.role?.path),
      folders,
      'tasks',
      includingFile,
      context.role,
    );
  }

  role(written: string, context: WalkContext, scope: PluginScope, dependant?: Role): Located {
    const name = withKnownFolders(written, context.baseFolder, context.role?.path);
    const configured = [...this.catalog.options.rolesPaths, ...scope.settings.roles];
    const folders = roleFolders(this.#workspace, context, configured, dependant?.path);
    const [collections, short] = /^\w+\.\w+\.[^/]+$/.test(name)
      ? [[splitFqcn(name)[0]], splitFqcn(name)[1].replace(/\.(?![^{]*\}\})/g, '/')]
      : [context.search, name];
    const places = [
      ...collections.flatMap((collection) => {
        const home = scope.collections.get(collection);
        return home ? [{ folder: join(home.path, 'roles'), name: short, collection }] : [];
      }),
      ...folders.map((folder) => ({ folder, name, collection: undefined })),
    ].filter(({ folder, name: path }) => {
      if (this.#workspace.source.boundary === undefined) return true;
      const role = this.#files.resolve(folder, path);
      return this.#workspace.permits(role) || configured.some((each) => isWithin(each, role));
    });
    const found = isTemplate(name)
      ? possible(this.#possibleRoles(places))
      : certain(this.#firstRole(places) ?? this.#sourceRole(name));
    for (const { path, collection } of found.targets) {
      if (!collection && !this.#workspace.contains(path)) this.#workspace.name(path, `@roles/${basename(path)}`);
    }
    if (isFqcn(name)) return this.#noteMissingCollection(found, name, scope);
    return found.targets.length > 0 || found.templated ? found : nowhere(name, places.length < folders.length);
  }

  /** The file that `tasks_from` or `handlers_from` names. */
  roleEntry(role: Role, folder: string, written: string): Located {
    const name = keepsEntryFolders(this.catalog.core.release) ? written : written.replace(/^.*\/(?![^{]*\}\})/, '');
    if (!isTemplate(name)) {
      const path = roleFile(this.#files, role.path, folder, name);
      // Ansible refuses an entry point outside the role's folder.
      const isInside = isWithin(join(role.path, folder), join(role.path, folder, name));
      return isInside && path
        ? certain({ path })
        : nowhere(name, !this.#workspace.permits(join(role.path, folder, name), role.path));
    }
    const [root, pattern] = [join(role.path, folder), patternOf(name)];
    const fits = (file: string): boolean => matches(pattern, file) || matches(pattern, file.replace(/\.\w+$/, ''));
    const paths = filesUnder(this.#files, root).filter(
      (path) => fits(posixRelative(root, path)) && this.#is('tasks', path),
    );
    return possible(paths.map((path) => ({ path })));
  }

  #file(name: string, folders: Iterable<string>, kind: FileKind, from: string, role?: Role): Located {
    const permits = (path: string): boolean => this.#workspace.permits(path, from);
    if (!isTemplate(name)) {
      let leavesSource = false;
      for (const folder of folders) {
        const path = this.#files.resolve(folder, name);
        if (!permits(path)) leavesSource = true;
        else if (this.#files.isFile(path)) return certain({ path, written: name });
      }
      return nowhere(name, leavesSource);
    }
    const pattern = patternOf(name);
    if (!saysSomething(pattern)) return possible([]);
    // Each value of the variable finds its own first folder. Those outside a role are only Ansible's last resort.
    const byName = new Map<string, Target>();
    for (const folder of new Set(folders)) {
      if (role && !isWithin(role.path, folder) && byName.size > 0) continue;
      for (const path of expand(this.#workspace, folder, pattern)) {
        const written = posixRelative(folder, path);
        const isOwn = path === from || (role && path === roleFile(this.#files, role.path, 'tasks'));
        const fits = !isOwn && /\.(ya?ml|json)$/.test(path) && permits(path) && this.#is(kind, path);
        if (fits && !byName.has(written)) byName.set(written, { path, written });
      }
    }
    return possible([...byName.values()]);
  }

  #is(kind: FileKind, path: string): boolean {
    const { loader } = this.catalog;
    if (!this.#files.isFile(path) || this.#workspace.isExcluded(path)) return false;
    // A list whose modules only the caller's `collections` or `library` explains was not taken for tasks on its own.
    return (
      loader.kindOf(path) === kind ||
      (kind === 'tasks' &&
        loader.kindOf(path) === 'other' &&
        !/requirements\.\w+$/.test(path) &&
        couldBeTasks(loader.document(path).value))
    );
  }

  #firstRole(places: readonly RolePlace[]): Target | undefined {
    for (const { folder, name, collection } of places) {
      const path = this.#files.resolve(folder, name);
      if (this.#files.isFolder(path)) return { path, collection };
    }
    return undefined;
  }

  #possibleRoles(places: readonly RolePlace[]): Target[] {
    const [byName, patterns] = [new Map<string, Target>(), new Map<string, string>()];
    for (const { folder, name, collection } of places) {
      const pattern = remember(patterns, name, () => patternOf(name));
      if (!collection && !saysSomething(pattern)) continue;
      for (const path of expand(this.#workspace, folder, pattern).filter((each) => isRoleFolder(this.#files, each))) {
        const key = posixRelative(folder, path);
        if (!byName.has(key)) byName.set(key, { path, collection });
      }
    }
    return [...byName.values()];
  }

  /** A role's own test playbooks call it by a name that Molecule or the CI script makes it known by. */
  #sourceRole(name: string): Target | undefined {
    const { home } = this.#workspace.source;
    if (!isRoleFolder(this.#files, home)) return undefined;
    const role = this.catalog.loader.role(home);
    const names = unique([
      role.name,
      role.name.replace(/^ansible[-_](role[-_])?/, ''),
      asText(dig(role.metadata, 'galaxy_info', 'role_name')),
    ]);
    return names.includes(name) || names.includes(name.replace(/^[\w-]+\./, '')) ? { path: home } : undefined;
  }

  #collectionPlaybook(fqcn: string, scope: PluginScope): Target | undefined {
    const [collection, rest] = splitFqcn(fqcn);
    const home = scope.collections.get(collection);
    if (!home) return undefined;
    const [, stem = rest, extension] = /^(.+)(\.ya?ml)$/.exec(rest) ?? [];
    const paths = (extension ? [extension] : ['', '.yml', '.yaml']).map(
      (each) => join(home.path, 'playbooks', ...stem.split('.')) + each,
    );
    const path = paths.find((each) => this.#files.isFile(each));
    return path === undefined ? undefined : { path, collection };
  }

  #noteMissingCollection(located: Located, fqcn: string, scope: PluginScope): Located {
    const [collection] = splitFqcn(fqcn);
    const isMissing = located.targets.length === 0 && !isCorePrefix(collection) && !scope.collections.get(collection);
    return isMissing ? { ...located, missingCollection: collection } : located;
  }
}

interface RolePlace {
  readonly folder: string;
  readonly name: string;
  readonly collection: string | undefined;
}
