import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PlaygraphError } from '../base/errors.js';
import { noteRead } from '../base/reads.js';
import { partsOf } from './archive/staged-tree.js';

/** An image's layers as files, the lowest first, and the variables that it sets. */
export interface ImageLayers {
  readonly layers: readonly string[];
  readonly environment: Readonly<Record<string, string>>;
}

export interface Descriptor {
  readonly digest: string;
  readonly size?: number;
  readonly mediaType?: string;
  readonly platform?: { readonly os?: string; readonly architecture?: string };
}

/** An index or a manifest, of OCI or of Docker. */
export interface OciDocument {
  readonly manifests?: readonly Descriptor[];
  readonly config?: Descriptor;
  readonly layers?: readonly Descriptor[];
}

export interface ImageConfig {
  readonly config?: { readonly Env?: readonly string[] | null };
}

/** The choice does not depend on this machine, so that every machine gives the same answer. */
export function linuxImageAmong(manifests: readonly Descriptor[]): Descriptor | undefined {
  const linux = manifests.filter(
    ({ platform }) => platform && (platform.os ?? 'linux') === 'linux' && platform.architecture !== 'unknown',
  );
  return linux.find(({ platform }) => platform?.architecture === 'amd64') ?? linux[0];
}

export function environmentOf({ config }: ImageConfig): Record<string, string> {
  return Object.fromEntries(
    (config?.Env ?? []).map((each) => [each.slice(0, each.indexOf('=')), each.slice(each.indexOf('=') + 1)]),
  );
}

export function isImageLayout(folder: string): boolean {
  // By the listing, since a file system that ignores case would also find a collection's MANIFEST.json.
  return readdirSync(folder).some((name) => name === 'oci-layout' || name === 'manifest.json');
}

/** Finds the layers of an image that `docker save` or `podman save` wrote, already unpacked into a folder. */
export function readLayout(layout: string, shown: string): ImageLayers {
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
      const chosen = linuxImageAmong(present);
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
    return { layers: image.Layers.map(pathOf), environment: environmentOf(json<ImageConfig>(image.Config)) };
  } catch (error) {
    const cause =
      error instanceof TypeError || error instanceof SyntaxError ? 'its manifest is damaged' : (error as Error).message;
    throw new PlaygraphError(
      `${shown} can't be read as an image: ${cause}. Save one image with podman save or docker save.`,
    );
  }
}
