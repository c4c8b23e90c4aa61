import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { PlaygraphError } from '../base/errors.js';
import type { Limits } from '../base/limits.js';
import { noteRead } from '../base/reads.js';
import type { Scratch } from '../base/scratch-folders.js';
import type { Entry } from './archive/entry.js';
import { readArchive } from './archive/read.js';
import { partsOf, StagedTree } from './archive/staged-tree.js';
import { cutEscapingLinks } from './escaping-links.js';

/** The part of a container image's file system that concerns Ansible. */
export interface Image {
  readonly root: string;
  readonly environment: Readonly<Record<string, string>>;
}

interface Descriptor {
  readonly digest: string;
  readonly platform?: { readonly architecture?: string };
}

interface OciDocument {
  readonly manifests?: readonly Descriptor[];
  readonly config?: Descriptor;
  readonly layers?: readonly Descriptor[];
}

const WANTED = /(^|\/)(ansible_collections|\.ansible|(share|etc)\/ansible)(\/|$)|(^|\/)ansible\/release\.py$/;

export function isImageLayout(folder: string): boolean {
  // By the listing, since a file system that ignores case would also find a collection's MANIFEST.json.
  return readdirSync(folder).some((name) => name === 'oci-layout' || name === 'manifest.json');
}

/** Applies the layers of an image that `docker save` or `podman save` wrote, already unpacked into a folder. */
export async function applyLayers(layout: string, shown: string, limits: Limits, scratch: Scratch): Promise<Image> {
  const { layers, environment } = readLayout(layout, shown);
  const stage = new StagedTree(await scratch.folder(), limits.fileSize);
  for (const [index, layer] of layers.entries()) {
    stage.startLayer();
    const visit = (entry: Entry): ReturnType<StagedTree['add']> => {
      const parts = partsOf(entry.name.replace(/^\/+/, '')) ?? [];
      const name = parts.join('/');
      const last = parts.pop() ?? '';
      if (last === '.wh..wh..opq') stage.whiteOut(parts);
      else if (last.startsWith('.wh.')) stage.whiteOut(parts, last.slice('.wh.'.length));
      else if (WANTED.test(name))
        return stage.add({
          ...entry,
          name,
          target: entry.type === 'hardlink' ? entry.target.replace(/^\/+/, '') : entry.target,
        });
      else if (entry.type !== 'folder') stage.whiteOut(parts, last);
      return undefined;
    };
    await readArchive(layer, `Layer ${index + 1} of ${shown}`, limits, visit, true);
  }
  const root = join(await scratch.folder(), 'image');
  stage.layOut(root, (target) => (isAbsolute(target) ? join(root, target) : target));
  cutEscapingLinks(root);
  return { root, environment };
}

function readLayout(layout: string, shown: string): { layers: string[]; environment: Record<string, string> } {
  const pathOf = (name: string): string => {
    const path = join(layout, ...(partsOf(name) ?? ['?']));
    noteRead('content', path);
    if (!existsSync(path)) throw new Error(`it lacks ${name}`);
    return path;
  };
  const json = <T>(name: string): T => JSON.parse(readFileSync(pathOf(name), 'utf8')) as T;
  const blob = (descriptor: Descriptor | undefined): string => `blobs/${descriptor?.digest.replace(':', '/')}`;

  const fromOci = (): { Config: string; Layers: string[] }[] => {
    let document = json<OciDocument>('index.json');
    for (let depth = 0; document.manifests && depth < 4; depth++) {
      const present = document.manifests.filter(
        (each) => existsSync(join(layout, blob(each))) && each.platform?.architecture !== 'unknown',
      );
      const chosen =
        present.find(({ platform }) => platform?.architecture === 'amd64') ?? present.find(({ platform }) => platform);
      if (!chosen && new Set(present.map(({ digest }) => digest)).size > 1) throw new Error('it holds several images');
      document = json<OciDocument>(blob(chosen ?? present[0] ?? document.manifests[0]));
    }
    return [{ Config: blob(document.config), Layers: document.layers?.map(blob) ?? [] }];
  };

  try {
    const [image, ...others] = existsSync(join(layout, 'manifest.json'))
      ? json<ReturnType<typeof fromOci>>('manifest.json')
      : fromOci();
    if (!image || others.length > 0) throw new Error(image ? 'it holds several images' : 'it holds no image');
    const variables = json<{ config?: { Env?: string[] | null } }>(image.Config).config?.Env ?? [];
    const environment = Object.fromEntries(
      variables.map((each) => [each.slice(0, each.indexOf('=')), each.slice(each.indexOf('=') + 1)]),
    );
    return { layers: image.Layers.map(pathOf), environment };
  } catch (error) {
    const cause =
      error instanceof TypeError || error instanceof SyntaxError ? 'its manifest is damaged' : (error as Error).message;
    throw new PlaygraphError(
      `${shown} can't be read as an image: ${cause}. Save one image with podman save or docker save.`,
    );
  }
}
