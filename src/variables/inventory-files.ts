// Which files Ansible reads of an inventory folder, and of `group_vars` and `host_vars`.
import { basename, extname, join } from 'node:path';
import { unique } from '../base/maps.js';
import type { Release } from '../catalog/core-release.js';
import type { Files } from '../source/files.js';

/** In the order in which Ansible tries them. */
export const YAML_EXTENSIONS = ['', '.yml', '.yaml', '.json'];

const IGNORED_EXTENSIONS = '.pyc .pyo .swp .bak ~ .rpm .md .txt .rst .orig .cfg .retry'.split(' ');

/** The default of the setting `inventory_ignore_extensions`. */
export function ignoredExtensionsIn(release: Release): readonly string[] {
  return release < 19 ? [...IGNORED_EXTENSIONS, '.ini'] : IGNORED_EXTENSIONS;
}

/** The files of an inventory, in the order of `InventoryManager.parse_source`. One that is named itself is never ignored. */
export function inventoryFiles(files: Files, source: string, ignoredExtensions: readonly string[]): string[] {
  const isIgnored = (name: string): boolean =>
    /^\.|^(host_vars|group_vars|vars_plugins)$/.test(name) || ignoredExtensions.some((end) => name.endsWith(end));
  return filesAt(files, source, (path) => !isIgnored(basename(path)));
}

/**
 * For each name in a `group_vars` or `host_vars` folder, its files in loading order. `DataLoader.find_vars_files` takes
 * only the first that exists of `web`, `web.yml`, `web.yaml` and `web.json`, and any of them may be a folder.
 */
export function varsFilesByName(files: Files, folder: string): Map<string, string[]> {
  const isRead = (path: string): boolean =>
    !isHidden(basename(path)) && (files.isFolder(path) ? [''] : YAML_EXTENSIONS).includes(extname(path));
  const names = files.names(folder).filter((name) => !isHidden(name));
  return new Map(
    unique(names.map((name) => name.replace(/\.(ya?ml|json)$/, ''))).map((name) => {
      const first = YAML_EXTENSIONS.map((end) => join(folder, name + end)).find((path) => files.kind(path));
      return [name, first === undefined ? [] : filesAt(files, first, isRead)];
    }),
  );
}

/** Whether an entry of `group_vars` or `host_vars` looks like a note or a backup. A host may still be named so. */
export function looksLikeNoHost(name: string): boolean {
  return IGNORED_EXTENSIONS.some((end) => name.endsWith(end));
}

function isHidden(name: string): boolean {
  return name.startsWith('.') || name.endsWith('~');
}

/** A file, or those under a folder. Ansible follows links to folders. Each is entered once here, so that a cycle ends. */
function filesAt(files: Files, path: string, isRead: (path: string) => boolean, entered = new Set<string>()): string[] {
  if (!files.isFolder(path)) return files.isFile(path) ? [path] : [];
  if (entered.has(files.realPath(path))) return [];
  entered.add(files.realPath(path));
  return files
    .paths(path)
    .filter(isRead)
    .flatMap((each) => filesAt(files, each, isRead, entered));
}
