import { PlaygraphError } from '../base/errors.js';

/** An ansible-core release, by its minor number: 18 is 2.18. */
export type Release = number;

export const NEWEST_RELEASE = '2.18';

const OLDEST_RELEASE: Release = 14;

export function nearestModelled(release: Release): Release {
  return Math.min(Math.max(release, OLDEST_RELEASE), parseRelease(NEWEST_RELEASE));
}

export function parseRelease(version: string): Release {
  const minor = /^v?2\.(\d+)(\.\d.*)?$/.exec(version.trim())?.[1];
  if (minor !== undefined) return Number(minor);
  throw new PlaygraphError(`${version} is not an ansible-core release. Give one such as 2.16 or ${NEWEST_RELEASE}.`);
}

/** From 2.16, a job event names the module of an `action:` task, and a module's `action_plugin` in its place. */
export function resolvesEveryAction(release: Release): boolean {
  return release >= 16;
}

/** Before 2.17, `tasks_from` and its kin lose their folders. */
export function keepsEntryFolders(release: Release): boolean {
  return release >= 17;
}
