import { mkdirSync, renameSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import type { Scratch } from '../../base/scratch-folders.js';
import { archiveKindOf } from '../../source/archive/kind.js';
import { unpack } from '../../source/archive/unpack.js';
import { cutEscapingLinks } from '../../source/escaping-links.js';
import { Files } from '../../source/files.js';
import { applyLayers, isImageLayout } from '../../source/image-layers.js';
import { readYaml } from '../../yaml/parse.js';
import { asText, dig } from '../../yaml/values.js';
import type { CollectionSource } from './collection-source.js';
import { collectionsInImage } from './execution-environment.js';

/** Opens a `--collections-path` that is a collection's tarball or a saved image. */
export async function openPacked(given: string, files: Files, scratch: Scratch): Promise<CollectionSource> {
  const { limits } = files;
  const path = resolve(given);
  if (files.isFolder(path)) return collectionsInImage(await applyLayers(path, given, limits, scratch), given, files);
  if (!archiveKindOf(path)) {
    throw new PlaygraphError(
      `--collections-path ${given} is no folder, collection tarball or saved image. Check the path.`,
    );
  }
  // An image's layers are files far over the limit for one that is parsed.
  const { root } = await unpack(path, given, { ...limits, fileSize: Infinity }, scratch);
  cutEscapingLinks(root);
  if (isImageLayout(root)) return collectionsInImage(await applyLayers(root, given, limits, scratch), given, files);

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
