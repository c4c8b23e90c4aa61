import { basename, dirname, extname, join } from 'node:path';
import { problem } from '../base/diagnostics.js';
import { isScratch } from '../base/scratch-folders.js';
import type { Workspace } from '../source/workspace.js';
import type { FileKind } from './file-kind.js';
import { folderKindOf } from './kind-from-place.js';
import { couldBeTasks, readsLikeAnsible } from './kind-from-shape.js';
import type { ContentLoader } from './loader.js';
import { isRoleFolder } from './role-layout.js';

/** What is written in the source, by absolute path. */
export interface Discovered {
  readonly playbooks: string[];
  readonly taskFiles: string[];
  readonly roles: string[];
  /** Folders with a `galaxy.yml` or `MANIFEST.json`. */
  readonly collections: string[];
  /** The files that are named or placed as inventories of hosts, and the folders with `group_vars` or `host_vars`. */
  readonly inventories: string[];
  readonly varsParents: string[];
  /** Each YAML file that was looked at, with its kind. */
  readonly files: Map<string, FileKind>;
}

const CONTENT_NAME = /\.(ya?ml|json)$|^[^.]*$/i;
const TOOL_FOLDERS = /^(node_modules|__pycache__|\.(git|hg|svn|ansible|cache|tox|nox|direnv|terraform))$/;

/** Without `readsFiles` only the roles and collections are found, and no YAML is read. */
export function discover(loader: ContentLoader, readsFiles: boolean): Discovered {
  const { workspace } = loader;
  const { files, source, diagnostics } = workspace;
  const discovered: Discovered = {
    playbooks: [],
    taskFiles: [],
    roles: [],
    collections: [],
    inventories: [],
    varsParents: [],
    files: new Map(),
  };

  const addFile = (path: string): void => {
    const kind = loader.kindOf(path);
    discovered.files.set(path, kind);
    if (kind === 'playbook') discovered.playbooks.push(path);
    if (kind === 'tasks') discovered.taskFiles.push(path);
  };

  const found = new Map<string, 'file' | 'link'>();
  const addFolder = (folder: string): void => {
    const failure = files.listFailure(folder);
    if (failure)
      diagnostics.add(folder, problem('error', 'file-unreadable', null, `This folder can't be read: ${failure}.`));
    if (isCollectionFolder(workspace, folder)) discovered.collections.push(folder);
    if (isRoleFolder(files, folder)) discovered.roles.push(folder);
    addHostFiles(loader, folder, discovered);
    files.list(folder).forEach((kind, name) => {
      if (kind !== 'folder' && !(readsFiles && CONTENT_NAME.test(name))) return;
      const path = files.entry(folder, name, kind);
      if (workspace.isExcluded(path)) return;
      if (kind === 'folder') {
        if (!isInstalled(workspace, path)) addFolder(path);
      } else if (kind === 'file' || (workspace.identity(path) === path && !files.isFolder(path))) {
        if (couldBeContent(workspace, path)) found.set(path, 'file');
      } else if (kind === 'link' && /\.ya?ml$/.test(name) && files.isFile(path)) {
        found.set(path, 'link');
      }
    });
  };

  if (source.file === undefined) {
    addFolder(source.root);
    for (const [path, kind] of found) {
      if (kind === 'file') addFile(path);
      // A link within the source is left to the file that it points at. But Ansible takes a playbook's folder from
      // the link, so that is another way to run it.
      else if (loader.kindOf(path) === 'playbook') discovered.playbooks.push(path);
    }
  } else {
    addFile(source.file);
    addHostFiles(loader, source.root, discovered);
    // A list that the user points at is meant as tasks, even if none of its modules is known.
    const isList = couldBeTasks(loader.document(source.file).value);
    if (isList && loader.kindOf(source.file) === 'other') discovered.taskFiles.push(source.file);
    if (isCollectionFolder(workspace, source.home)) discovered.collections.push(source.home);
  }
  return discovered;
}

const INVENTORY_NAME = /^(hosts|inventory)([.-]\w+)?(\.(ini|ya?ml))?$/;

function addHostFiles(loader: ContentLoader, folder: string, discovered: Discovered): void {
  const { workspace } = loader;
  const entries = workspace.files.list(folder);
  if (entries.has('group_vars') || entries.has('host_vars')) discovered.varsParents.push(folder);
  const isKeptForThem = /^inventor(y|ies)$/.test(basename(folder));
  for (const name of entries.keys()) {
    if (!(INVENTORY_NAME.test(name) || isKeptForThem) || !/^(\.(ini|ya?ml))?$/.test(extname(name))) continue;
    const path = join(folder, name);
    if (folderKindOf(workspace, path) !== 'anywhere' || workspace.isExcluded(path)) continue;
    const head = workspace.files.head(path);
    if (/^(\[[\w:.-]+\]|\s+(hosts|children):\s*$|plugin:|[\w.-]+ +\w+=)/m.test(head) && !readsLikeAnsible(head))
      discovered.inventories.push(path);
  }
}

function isCollectionFolder({ files }: Workspace, folder: string): boolean {
  const entries = files.list(folder);
  return entries.has('galaxy.yml') || entries.has('MANIFEST.json');
}

/** Whether a tool such as ansible-galaxy filled a folder. Its tasks are reported only if the source calls them. */
export function isInstalled({ files }: Workspace, folder: string): boolean {
  const name = basename(folder);
  if (TOOL_FOLDERS.test(name) || isScratch(name)) return true;
  if (name === 'ansible_collections') return basename(dirname(folder)) === 'collections';
  const entries = files.list(folder);
  if (entries.has('pyvenv.cfg') || entries.has('CACHEDIR.TAG')) return true;
  return entries.has('MANIFEST.json') && basename(dirname(dirname(folder))) === 'ansible_collections';
}

function couldBeContent(workspace: Workspace, path: string): boolean {
  const extension = extname(path).toLowerCase();
  if (extension === '.yml' || extension === '.yaml') return true;
  if ((extension !== '' && extension !== '.json') || basename(path).startsWith('.')) return false;
  const head = workspace.files.head(path);
  const amongTasks = folderKindOf(workspace, path).endsWith('tasks');
  return (
    readsLikeAnsible(head) || (amongTasks && /^(- +[\w.]+:|\[\s*\{)/m.test(head)) || /^\[\s*\{.*"hosts"\s*:/s.test(head)
  );
}
