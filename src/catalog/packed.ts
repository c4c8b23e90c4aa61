import { mkdirSync, renameSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { archiveKindOf } from '../source/archive/kind.js';
import { unpack } from '../source/archive/unpack.js';
import { cutEscapingLinks } from '../source/confine.js';
import { PlaygraphError } from '../source/errors.js';
import { Files } from '../source/files.js';
import { applyLayers, isImageLayout, type Image } from '../source/image.js';
import type { Scratch } from '../source/scratch.js';
import { readYaml } from '../yaml/parse.js';
import { asText, dig } from '../yaml/values.js';
import { pythonPackageFolders } from './python-paths.js';
import type { Supply } from './supply.js';

/** Opens a `--collections-path` that is a collection's tarball or a saved image. */
export async function openPacked(given: string, files: Files, scratch: Scratch): Promise<Supply> {
  const { limits } = files;
  const path = resolve(given);
  if (files.isFolder(path)) return supplyOfImage(await applyLayers(path, given, limits, scratch), given, files);
  if (!archiveKindOf(path)) {
    throw new PlaygraphError(
      `--collections-path ${given} is no folder, collection tarball or saved image. Check the path.`,
    );
  }
  // An image's layers are files far over the limit for one that is parsed.
  const { root } = await unpack(path, given, { ...limits, fileSize: Infinity }, scratch);
  cutEscapingLinks(root);
  if (isImageLayout(root)) return supplyOfImage(await applyLayers(root, given, limits, scratch), given, files);

  const reader = new Files(limits);
  const holder = [root, join(root, 'collections')].find((folder) =>
    reader.isFolder(join(folder, 'ansible_collections')),
  );
  if (holder) return { collections: [holder] };
  const info =
    dig(readYaml(reader, join(root, 'MANIFEST.json')).value, 'collection_info') ??
    readYaml(reader, join(root, 'galaxy.yml')).value;
  const parts = ['namespace', 'name'].map((key) => asText(dig(info, key)) ?? '');
  if (!parts.every((part) => /^\w+$/.test(part))) {
    throw new PlaygraphError(
      `--collections-path ${given} holds no collection and no image. Build one with ansible-galaxy collection build.`,
    );
  }
  const folder = await scratch.folder();
  const home = join(folder, 'ansible_collections', ...parts);
  mkdirSync(dirname(home), { recursive: true });
  renameSync(root, home);
  return { collections: [folder] };
}

/** What Ansible would find when it runs in the image. */
function supplyOfImage({ root, environment }: Image, given: string, files: Files): Supply {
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
