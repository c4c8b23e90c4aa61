import { basename, isAbsolute, join, resolve } from 'node:path';
import { problem } from '../base/diagnostics.js';
import { nearestModelled, type Release } from '../catalog/core-release.js';
import { isRoleFolder } from '../content/role-layout.js';
import type { Workspace } from '../source/workspace.js';
import type { ProjectSettings } from './settings.js';

/** Warns of each given folder that holds nothing of its kind, and of a release that is not modelled. */
export function reportIdlePaths(
  { files, source, diagnostics }: Workspace,
  settings: Pick<ProjectSettings, 'collectionsPaths' | 'rolesPaths' | 'externalQueries'>,
  release: Release,
): void {
  const warn = (code: string, message: string): void =>
    diagnostics.add(source.root, problem('warning', code, null, message));
  const folders = (paths: readonly string[], holds: (folder: string) => boolean): string[] =>
    paths
      .filter((path) => files.isFolder(resolve(path)) && !holds(files.realPath(resolve(path))))
      // The config's paths are absolute, and no report holds a path of this machine.
      .map((path) => (isAbsolute(path) ? `…/${basename(path)}` : path));
  const subfolders = (folder: string): string[] => files.paths(folder).filter((path) => files.isFolder(path));

  const holdsCollection = (folder: string): boolean =>
    ['galaxy.yml', 'MANIFEST.json', 'oci-layout'].some((name) => files.isFile(join(folder, name))) ||
    subfolders(basename(folder) === 'ansible_collections' ? folder : join(folder, 'ansible_collections')).some(
      (namespace) => subfolders(namespace).length > 0,
    );
  for (const path of folders(settings.collectionsPaths, holdsCollection))
    warn(
      'path-empty',
      `--collections-path ${path} holds no collection. Give an ansible_collections folder, its parent, or one collection's folder.`,
    );
  const holdsRole = (folder: string): boolean => subfolders(folder).length > 0 && !isRoleFolder(files, folder);
  for (const path of folders(settings.rolesPaths, holdsRole))
    warn('path-empty', `--roles-path ${path} holds no role. Give the folder that contains the roles.`);
  for (const path of folders(settings.externalQueries, (folder) =>
    files.names(folder).some((name) => /^\w+\.\w+\..+\.yml$/.test(name)),
  ))
    warn('path-empty', `--external-queries ${path} holds no file named <namespace>.<name>.<version>.yml.`);

  const modelled = nearestModelled(release);
  if (modelled !== release)
    warn(
      'release-not-modelled',
      `ansible-core 2.${release} is not modelled, so the answers are those for 2.${modelled}.`,
    );
}
