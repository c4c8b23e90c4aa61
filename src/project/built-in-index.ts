import { PlaygraphError } from '../base/errors.js';
import { BUILT_IN } from '../catalog/built-in/read.js';
import type { ProjectSettings } from './settings.js';

/**
 * Whether the built-in index stands in for the collections that are not found. It does when it is asked for, and when
 * nothing says what the job has. `settings` include the config's, and `given` are the caller's alone.
 */
export function assumesCollections(settings: ProjectSettings, given: ProjectSettings, hasImage: boolean): boolean {
  const { mayAssume, index, collectionsPaths, install, environment, job } = settings;
  if (given.index === BUILT_IN && !mayAssume)
    throw new PlaygraphError(
      `--index ${BUILT_IN} holds no collection's code or queries, so it serves only scan, graph, batch and controller. Give the collections with --collections-path, or use --install.`,
    );
  if (!mayAssume || hasImage) return false;
  if (job?.assumes) return true;
  return (
    index === BUILT_IN ||
    (index === undefined && collectionsPaths.length === 0 && !install && !job && environment !== undefined)
  );
}
