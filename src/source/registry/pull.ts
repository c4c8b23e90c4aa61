import { environmentWithoutLogin } from '../../base/controller-login.js';
import { causeOf, PlaygraphError } from '../../base/errors.js';
import { noteRead } from '../../base/reads.js';
import { applyLayers, type Image, type Unpacking, type Wanted } from '../image-files.js';
import { downloadLayers, fetchManifest } from './download.js';
import { ImageCache } from './image-cache.js';
import { parseReference } from './reference.js';
import { RegistrySession } from './session.js';

/** How one run pulls images. A batch sends it to its workers. */
export interface Pulls {
  readonly cache: string;
  /** A copy from before this time is pulled again. With `--refresh` it is the run's start, so that happens once. */
  readonly notBefore: number;
  /** What each name has meant so far, so that a tag which moves during a run still gives one image. */
  readonly digests: Record<string, string>;
  /** The names that only the source gave. They are pulled without a login. */
  readonly untrusted: readonly string[];
}

/** Gives the wanted files of an image. A tag is looked up in its registry, and a digest in the cache needs no network. */
export async function pullImage(given: string, wanted: Wanted, pulls: Pulls, unpacking: Unpacking): Promise<Image> {
  const named = parseReference(given);
  const image = { ...named, digest: named.digest ?? pulls.digests[given] };
  const cache = new ImageCache(pulls.cache, unpacking.limits, pulls.notBefore);
  try {
    const cached = image.digest === undefined ? undefined : cache.find(image.digest);
    if (cached) return cached;
    if (image.digest === undefined) noteRead('remote', '');
    unpacking.progress(`Pulling ${given}`);
    await using session = new RegistrySession(image, !pulls.untrusted.includes(given), environmentWithoutLogin());
    const manifest = await fetchManifest(session, image);
    if (named.digest === undefined) pulls.digests[given] = manifest.digest;
    return (
      cache.find(manifest.digest) ??
      (await cache.findOrAdd(manifest.digest, async (folder, work) =>
        applyLayers(await downloadLayers(session, image, manifest, work, unpacking), wanted, folder, unpacking),
      ))
    );
  } catch (error) {
    if (error instanceof PlaygraphError) throw new PlaygraphError(`Can't pull ${given}. ${error.message}`);
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new PlaygraphError(`Can't keep ${given} in ${pulls.cache}: ${causeOf(error)}. Give another --cache-dir.`);
  }
}
