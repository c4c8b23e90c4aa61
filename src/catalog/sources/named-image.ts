import type { Fetcher } from '../../source/fetch.js';
import { pullImage, type Pulls } from '../../source/registry/pull.js';
import type { CollectionSource } from './collection-source.js';
import { collectionsInImage, OF_ANSIBLE } from './execution-environment.js';

/** Opens a `--collections-path` that is an image's name. */
export async function openNamedImage(
  given: string,
  pulls: Pulls,
  { files, progress }: Fetcher,
): Promise<CollectionSource> {
  const image = await pullImage(given, OF_ANSIBLE, pulls, { shown: given, limits: files.limits, progress });
  return collectionsInImage(image, given, files);
}
