import { dirname, join, posix, resolve } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import { unique } from '../../base/maps.js';
import type { Files } from '../../source/files.js';
import type { Image, Wanted } from '../../source/image-files.js';
import { DEFAULT_PATHS } from '../job-path.js';
import { pythonPackageFolders } from '../python-paths.js';
import { sectionOf } from '../read-ini.js';
import { foldersInImage, type CollectionSource } from './collection-source.js';

/** Where the settings of an image send Ansible. */
interface ImageSettings {
  readonly homes: readonly string[];
  /** The places where its config may be. */
  readonly configs: readonly string[];
  readonly collections: readonly string[];
  readonly roles: readonly string[];
}

/** What concerns Ansible in an image. A change here must change `LAYOUT` in `image-cache.ts`, too. */
export const OF_ANSIBLE: Wanted = {
  usual: /(^|\/)(ansible_collections|\.ansible|(share|etc)\/ansible)(\/|$)|(^|\/)ansible\/release\.py$/,
  named(environment, read) {
    const { homes, configs, roles } = settingsOf(environment, read);
    return [...configs, ...roles.flatMap((entry) => withHome(entry, homes))];
  },
};

function withHome(entry: string, homes: readonly string[]): string[] {
  return entry.startsWith('~') ? homes.map((home) => home + entry.slice(1)) : [entry];
}

function settingsOf(environment: Image['environment'], read: (path: string) => string | undefined): ImageSettings {
  const homes = [environment.HOME ?? '/root', '/home/runner', '/runner'];
  // ANSIBLE_CONFIG may also name the folder that holds the file.
  const named = environment.ANSIBLE_CONFIG?.replace(/\/$/, '');
  const configs = [
    ...(named ? [`${named}/ansible.cfg`, named] : []),
    '~/.ansible.cfg',
    '/etc/ansible/ansible.cfg',
  ].flatMap((entry) => withHome(entry, homes));
  const config = configs.find((path) => read(path) !== undefined) ?? '/';
  const defaults = sectionOf(read(config) ?? '', 'defaults');
  const entriesOf = (text: string | undefined, base: string): string[] | undefined =>
    text
      ?.replace(/\$\{?(\w+)\}?/g, (whole, name: string) => environment[name] ?? (name === 'HOME' ? '~' : whole))
      .split(':')
      .filter(Boolean)
      .map((entry) => (/^[/~]/.test(entry) ? entry : posix.join(base, entry)));
  // A variable's relative entry starts from the job's working directory.
  const pathOf = (kind: string): string[] | undefined => {
    const variable = `ANSIBLE_${kind.toUpperCase()}_PATH`;
    return (
      entriesOf(environment[variable] ?? environment[`${variable}S`], '/runner/project') ??
      entriesOf(defaults.get(`${kind}_path`) ?? defaults.get(`${kind}_paths`), posix.dirname(config))
    );
  };
  const usualRoles = [
    `${environment.ANSIBLE_HOME ?? '~/.ansible'}/roles`,
    '/usr/share/ansible/roles',
    '/etc/ansible/roles',
  ];
  return { homes, configs, collections: pathOf('collections') ?? [], roles: pathOf('roles') ?? usualRoles };
}

/** What a job finds in the image. AWX replaces the image's own collection path by one that ends in the defaults. */
export function collectionsInImage({ root, environment }: Image, given: string, files: Files): CollectionSource {
  const inImage = (path: string): string => join(root, resolve('/', path));
  const read = (path: string): string | undefined =>
    files.isFile(inImage(path)) ? (files.read(inImage(path)).text ?? '') : undefined;
  const settings = settingsOf(environment, read);
  const image = { root, homes: settings.homes, ownPath: settings.collections };
  const foldersOf = (entries: readonly string[]): string[] => entries.flatMap((each) => foldersInImage(image, each));
  const prefixes = (environment.PATH?.split(':') ?? []).map((folder) => dirname(folder));
  // Links such as /lib and lib64 lead to one folder by several ways.
  const python = unique(
    pythonPackageFolders(files, [...prefixes, '/usr/local', '/usr'].map(inImage))
      .filter((folder) => files.isFolder(folder))
      .map((folder) => files.realPath(folder)),
  );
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
  return { collections, image, roles: foldersOf(settings.roles), release, isComplete: true };
}
