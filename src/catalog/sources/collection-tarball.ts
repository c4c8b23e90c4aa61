import { mkdirSync, renameSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import { archiveKindOf } from '../../source/archive/kind.js';
import { unpack } from '../../source/archive/unpack.js';
import { cutEscapingLinks } from '../../source/escaping-links.js';
import type { Fetcher } from '../../source/fetch.js';
import { Files } from '../../source/files.js';
import { applyLayers } from '../../source/image-files.js';
import { isImageLayout, readLayout } from '../../source/image-layers.js';
import { readYaml } from '../../yaml/parse.js';
import { asText, dig } from '../../yaml/values.js';
import type { CollectionSource } from './collection-source.js';
import { collectionsInImage, OF_ANSIBLE } from './execution-environment.js';

/** Opens a `--collections-path` that is a collection's tarball or a saved image. */
export async function openPacked(given: string, { files, scratch, progress }: Fetcher): Promise<CollectionSource> {
  const { limits } = files;
  const path = resolve(given);
  const openImage = async (layout: string): Promise<CollectionSource> => {
    const image = await applyLayers(readLayout(layout, given), OF_ANSIBLE, await scratch.folder(), {
      shown: given,
      limits,
      progress,
    });
    return collectionsInImage(image, given, files);
  };
  if (files.isFolder(path)) return openImage(path);
  if (!archiveKindOf(path)) {
    throw new PlaygraphError(
      `--collections-path ${given} is not a folder, a collection tarball or a saved image. Check the path, or write docker:// before an image's name.`,
    );
  }
  // An image's layers are files far over the limit for one that is parsed.
  const { root } = await unpack(path, given, { ...limits, fileSize: Infinity }, scratch);
  cutEscapingLinks(root);
  if (isImageLayout(root)) return openImage(root);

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
