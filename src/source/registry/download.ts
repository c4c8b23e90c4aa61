import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import { bytesOf } from '../../base/http/client.js';
import { HttpFailure } from '../../base/http/failure.js';
import { isObject, type JsonObject } from '../../base/json.js';
import { limitName } from '../../base/limits.js';
import type { Unpacking } from '../image-files.js';
import { environmentOf, linuxImageAmong, type Descriptor, type ImageLayers } from '../image-layers.js';
import { objectIn } from './json.js';
import { DIGEST, type ImageReference } from './reference.js';
import type { RegistrySession } from './session.js';

/** An index or a manifest, with the digest of its bytes. */
export interface Manifest {
  readonly digest: string;
  readonly document: JsonObject;
}

type Blob = Descriptor & { readonly size: number };

const MANIFEST_TYPES = [
  'application/vnd.oci.image.index.v1+json',
  'application/vnd.oci.image.manifest.v1+json',
  'application/vnd.docker.distribution.manifest.list.v2+json',
  'application/vnd.docker.distribution.manifest.v2+json',
].join(', ');
const LONGEST_DOCUMENT = 2 ** 24;
const DEEPEST_INDEX = 4;
const MEGABYTE = 1e6;

export function fetchManifest(
  session: RegistrySession,
  { repository, tag, digest }: ImageReference,
): Promise<Manifest> {
  const called = `image ${repository}${digest ? `@${digest}` : `:${tag}`}`;
  const resource = { path: `manifests/${digest ?? tag}`, called, headers: () => ({ accept: MANIFEST_TYPES }) };
  return session.get({ ...resource, isShort: true }, async (response) => {
    const bytes = await bytesOf(response, LONGEST_DOCUMENT);
    const document = objectIn(bytes.toString());
    if (document?.schemaVersion === 1)
      throw new PlaygraphError('Its manifest has the retired schema 1. Push it again with a current tool.');
    const stated = digest ?? DIGEST.exec(response.header('docker-content-digest'))?.[0];
    if (stated) requireDigest(stated, hashFor(stated).update(bytes).digest('hex'), 'manifest');
    if (!document)
      throw new PlaygraphError(
        `${response.url.host} did not answer like a container registry. Check the image's name.`,
      );
    return { digest: stated ?? `sha256:${createHash('sha256').update(bytes).digest('hex')}`, document };
  });
}

/** Writes the layers of a manifest, or of an index's Linux image, to a folder. Each is checked before anything reads it. */
export async function downloadLayers(
  session: RegistrySession,
  image: ImageReference,
  { document }: Manifest,
  folder: string,
  { shown, limits, progress }: Unpacking,
): Promise<ImageLayers> {
  for (let depth = 0; document.manifests !== undefined && depth < DEEPEST_INDEX; depth++) {
    const manifests = blobsIn(document.manifests);
    const chosen = linuxImageAmong(manifests) ?? manifests.find(({ platform }) => !platform);
    if (!chosen) throw new PlaygraphError('It has no image for Linux. Give an execution environment.');
    ({ document } = await fetchManifest(session, { ...image, digest: chosen.digest }));
  }
  const [layers, [config]] = [blobsIn(document.layers), blobsIn([document.config])];
  if (
    !config ||
    !/\.(oci\.image\.config|container\.image)\.v1\+json$/.test(config.mediaType ?? '.oci.image.config.v1+json')
  )
    throw new PlaygraphError('It is an OCI artifact, not a container image. Give an execution environment.');
  if (layers.some(({ mediaType }) => `${mediaType}`.endsWith('+encrypted')))
    throw new PlaygraphError('Its layers are encrypted. Decrypt it with skopeo copy, and give the saved image.');
  if (layers.some(({ size }) => size > limits.archiveSize))
    throw new PlaygraphError(`A layer has more bytes than ${limitName('archiveSize', limits)}.`);
  const environment = await fetchEnvironment(session, config);

  // An image may have one layer twice.
  const distinct = new Map(layers.map((each) => [each.digest, each]));
  const total = Math.ceil([...distinct.values()].reduce((sum, { size }) => sum + size, 0) / MEGABYTE);
  const fileOf = ({ digest }: Blob): string => join(folder, digest.replace(':', '-'));
  let [before, told] = [0, -1];
  for (const layer of distinct.values()) {
    await downloadBlob(session, layer, fileOf(layer), (bytes) => {
      const done = Math.floor((before + bytes) / MEGABYTE);
      if (done !== told) progress(`Pulling ${(told = done)} of ${total} MB of ${shown}`);
    });
    before += layer.size;
  }
  return { layers: layers.map(fileOf), environment };
}

function fetchEnvironment(session: RegistrySession, { digest }: Blob): Promise<Record<string, string>> {
  const resource = { path: `blobs/${digest}`, called: `config ${shortened(digest)}`, headers: () => ({}) };
  return session.get({ ...resource, isShort: true }, async (response) => {
    const bytes = await bytesOf(response, LONGEST_DOCUMENT);
    requireDigest(digest, hashFor(digest).update(bytes).digest('hex'), 'config');
    const config = objectIn(bytes.toString());
    const variables = (isObject(config?.config) ? config.config.Env : undefined) ?? [];
    if (!config || !Array.isArray(variables))
      throw new PlaygraphError('Its config is damaged. Build and push it again.');
    return environmentOf({ config: { Env: variables.filter((each) => typeof each === 'string') } });
  });
}

/** After a cut it asks for the rest, and goes on for as long as its tries bring it further. */
async function downloadBlob(
  session: RegistrySession,
  { digest, size }: Blob,
  path: string,
  onBytes: (bytes: number) => void,
): Promise<void> {
  let [hash, length] = [hashFor(digest), 0];
  const headers = (): Record<string, string> => (length > 0 && length < size ? { range: `bytes=${length}-` } : {});
  const resource = { path: `blobs/${digest}`, called: `layer ${shortened(digest)}`, headers, isShort: false };
  const download = async (): Promise<void> => {
    const reached = length;
    try {
      await session.get(resource, async (response) => {
        if (response.status !== 206) [hash, length] = [hashFor(digest), 0];
        const file = await open(path, length === 0 ? 'w' : 'a');
        try {
          for await (const chunk of response.body) {
            if (length + chunk.length > size) throw wrongDigest(digest, 'layer');
            hash.update(chunk);
            await file.writeFile(chunk);
            onBytes((length += chunk.length));
          }
        } finally {
          await file.close();
        }
        // A reply that states no length ends where the connection was cut, and looks whole.
        if (length < size && !response.header('content-length')) throw response.failure({ kind: 'cut' });
      });
    } catch (error) {
      if (!(error instanceof HttpFailure && error.mayPass && length > reached)) throw error;
      await download();
    }
  };
  await download();
  requireDigest(digest, hash.digest('hex'), 'layer');
}

/** A digest becomes part of a URL and of a file's name, so nothing else may pass for one. */
function blobsIn(list: unknown): Blob[] {
  const isBlob = (each: unknown): each is Blob =>
    isObject(each) && typeof each.digest === 'string' && DIGEST.test(each.digest) && typeof each.size === 'number';
  if (Array.isArray(list) && list.every(isBlob)) return list;
  throw new PlaygraphError(
    'Its manifest is damaged, or is not that of a container image. Check the name, or push it again.',
  );
}

function hashFor(digest: string): ReturnType<typeof createHash> {
  return createHash(digest.slice(0, digest.indexOf(':')));
}

function requireDigest(digest: string, hex: string, what: string): void {
  if (!digest.endsWith(`:${hex}`)) throw wrongDigest(digest, what);
}

function wrongDigest(digest: string, what: string): PlaygraphError {
  return new PlaygraphError(
    `The ${what} that was downloaded does not match its digest, ${shortened(digest)}. Try again, or push the image again.`,
  );
}

function shortened(digest: string): string {
  return digest.slice(0, 'sha256:'.length + 12);
}
