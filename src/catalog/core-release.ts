import { PlaygraphError } from '../base/errors.js';

/** An ansible-core release, by its minor number: 18 is 2.18. */
export type Release = number;

export const NEWEST_RELEASE = '2.22';

/** The default of Ansible Automation Platform 2.4 to 2.7. */
export const PLATFORM_RELEASE: Release = 16;

const OLDEST_RELEASE: Release = 14;

export function nearestModelled(release: Release): Release {
  return Math.min(Math.max(release, OLDEST_RELEASE), parseRelease(NEWEST_RELEASE));
}

export function parseRelease(version: string): Release {
  const minor = /^v?2\.(\d+)(\.\d.*)?$/.exec(version.trim())?.[1];
  if (minor !== undefined) return Number(minor);
  throw new PlaygraphError(`${version} is not an ansible-core release. Give one such as 2.16 or ${NEWEST_RELEASE}.`);
}

/** Whether a job event names the module of an `action:` task. */
export function resolvesActionKeyword(release: Release, isTemplated: boolean): boolean {
  return release >= (isTemplated ? 19 : 16);
}

/** Whether a job event names the `action_plugin` of a module's routing in the module's place. */
export function reportsActionPlugin(release: Release): boolean {
  return release >= 16 && release < 19;
}

/** From 2.21 a result has `invocation` only if a setting asks for it. */
export function alwaysHasInvocation(release: Release): boolean {
  return release < 21;
}

/** Whether `collections_paths` still counts as `collections_path`. */
export function readsPluralPaths(release: Release): boolean {
  return release < 19;
}

/** From this release no value in `meta/runtime.yml` has a type, so a tag or a wrong date does no harm. */
export const READS_ROUTING_AS_TEXT_FROM: Release = 19;

/** Before this release a collection is listed under the name in its manifest, even if its folder has another. */
export const IGNORES_WRONG_NAME_FROM: Release = 21;

/** Before 2.17, `tasks_from` and its kin lose their folders. */
export function keepsEntryFolders(release: Release): boolean {
  return release >= 17;
}

/** From 2.17, `role : topic` notifies the listeners of that role. */
export function prefixesTopics(release: Release): boolean {
  return release >= 17;
}

/** Whether of the listeners with one name only the one loaded last runs. */
export function runsOneListenerOfAName(release: Release): boolean {
  return release >= 15;
}
