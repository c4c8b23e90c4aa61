import { dirname, join, resolve } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import type { Files } from '../../source/files.js';
import type { Image } from '../../source/image-layers.js';
import { pythonPackageFolders } from '../python-paths.js';
import type { CollectionSource } from './collection-source.js';

/** What Ansible would find when it runs in the image. */
export function collectionsInImage({ root, environment }: Image, given: string, files: Files): CollectionSource {
  const homes = [environment.HOME ?? '/root', '/home/runner', '/runner'];
  const inImage = (path: string): string => join(root, resolve('/', path.replace(/^~/, homes[0] ?? '')));
  const config = files.read(inImage(environment.ANSIBLE_CONFIG ?? '/etc/ansible/ansible.cfg')).text ?? '';
  const folders = (kind: string): string[] => {
    const variable = `ANSIBLE_${kind.toUpperCase()}_PATH`;
    const set =
      environment[variable] ??
      environment[`${variable}S`] ??
      new RegExp(`^${kind}_paths? *[=:] *(\\S+)`, 'm').exec(config)?.[1];
    const standard = [
      ...homes.map((home) => `${home}/.ansible/${kind}`),
      `/usr/share/ansible/${kind}`,
      `/etc/ansible/${kind}`,
    ];
    return (set?.split(':') ?? standard).map(inImage);
  };
  const prefixes = (environment.PATH?.split(':') ?? []).map((folder) => dirname(folder));
  const python = pythonPackageFolders(files, [...prefixes, '/usr/local', '/usr'].map(inImage));
  const releases = python.map(
    (folder) =>
      /^__version__ *= *['"](2\.\d+)/m.exec(files.read(join(folder, 'ansible', 'release.py')).text ?? '')?.[1],
  );
  const collections = [...folders('collections'), ...python];
  const release = releases.find(Boolean);
  if (!release && !collections.some((folder) => files.isFolder(join(folder, 'ansible_collections')))) {
    throw new PlaygraphError(
      `The image ${given} has neither ansible-core nor a collection. Give an execution environment.`,
    );
  }
  return { collections, roles: folders('roles'), release, isComplete: true };
}
