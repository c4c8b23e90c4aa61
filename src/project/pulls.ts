import type { Pulls } from '../source/registry/pull.js';
import { isImageReference } from '../source/registry/reference.js';
import type { Config } from './config-file.js';
import type { ProjectSettings } from './settings.js';

type CacheUse = Pick<ProjectSettings, 'collectionsPaths' | 'cacheFlags' | 'warn'>;

/** How to pull a project's images. `given` is the caller's own settings, without those of the config. */
export function pullsFor(given: CacheUse & Pick<ProjectSettings, 'pulls'>, config: Config): Pulls {
  warnOfIdleCache(given, config);
  const ofSource = config.isTrusted ? [] : (config.collectionsPaths ?? []);
  return { ...given.pulls, untrusted: ofSource.filter((each) => !given.collectionsPaths.includes(each)) };
}

/** Only the config can show that nothing uses the cache, since it may name an image. */
export function warnOfIdleCache({ collectionsPaths, cacheFlags, warn }: CacheUse, config: Config): void {
  if ([...collectionsPaths, ...(config.collectionsPaths ?? [])].some(isImageReference)) return;
  for (const flag of cacheFlags) warn(`${flag} has no effect without --install or a docker:// image.`, 'option-unused');
}
