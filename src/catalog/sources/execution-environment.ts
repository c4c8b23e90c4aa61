import { dirname, join, resolve } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import type { Files } from '../../source/files.js';
import type { Image } from '../../source/image-layers.js';
import { DEFAULT_PATHS } from '../job-path.js';
import { pythonPackageFolders } from '../python-paths.js';
import { foldersInImage, type CollectionSource } from './collection-source.js';

/** What a job finds in the image. AWX replaces the image's own collection path by one that ends in the defaults. */
export function collectionsInImage({ root, environment }: Image, given: string, files: Files): CollectionSource {
  const homes = [environment.HOME ?? '/root', '/home/runner', '/runner'];
  const inImage = (path: string): string => join(root, resolve('/', path.replace(/^~/, homes[0] ?? '')));
  const config = files.read(inImage(environment.ANSIBLE_CONFIG ?? '/etc/ansible/ansible.cfg')).text ?? '';
  const ownPathOf = (kind: string): string[] | undefined => {
    const variable = `ANSIBLE_${kind.toUpperCase()}_PATH`;
    const set =
      environment[variable] ??
      environment[`${variable}S`] ??
      new RegExp(`^${kind}_paths? *[=:] *(\\S+)`, 'm').exec(config)?.[1];
    return set?.split(':').filter(Boolean);
  };
  const image = { root, homes, ownPath: ownPathOf('collections') ?? [] };
  const foldersOf = (entries: readonly string[]): string[] => entries.flatMap((each) => foldersInImage(image, each));
  const prefixes = (environment.PATH?.split(':') ?? []).map((folder) => dirname(folder));
  const python = pythonPackageFolders(files, [...prefixes, '/usr/local', '/usr'].map(inImage));
  const releases = python.map(
    (folder) =>
      /^__version__ *= *['"](2\.\d+)/m.exec(files.read(join(folder, 'ansible', 'release.py')).text ?? '')?.[1],
  );
  const collections = [...foldersOf(DEFAULT_PATHS), ...python];
  const release = releases.find(Boolean);
  const hasCollections = (folder: string): boolean => files.isFolder(join(folder, 'ansible_collections'));
  if (!release && ![...collections, ...foldersOf(image.ownPath)].some(hasCollections)) {
    throw new PlaygraphError(
      `The image ${given} has neither ansible-core nor a collection. Give an execution environment.`,
    );
  }
  const roles = foldersOf(ownPathOf('roles') ?? ['~/.ansible/roles', '/usr/share/ansible/roles', '/etc/ansible/roles']);
  return { collections, image, roles, release, isComplete: true };
}
