import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import type { JsonObject } from '../../base/json.js';
import { noteRead } from '../../base/reads.js';
import type { DeclaredRequirement } from '../../content/requirements.js';
import { cutEscapingLinks } from '../../source/escaping-links.js';
import type { Fetcher } from '../../source/fetch.js';
import { gitEnvironment } from '../../source/git-environment.js';
import type { Source } from '../../source/open.js';
import type { Environment } from '../ansible-cfg.js';
import type { CollectionSource } from './collection-source.js';
import { failureInWords } from './galaxy-failure.js';
import { dependenciesIn, localPathOf, placeOutside } from './requirement-places.js';
import { stateOf } from './requirement-state.js';
import { stepsOf, type Step, type Wanted } from './requirement-steps.js';
import { runGalaxy } from './run-galaxy.js';

export interface InstallCache {
  readonly cache: string;
  /** Whether to install again whatever it holds. */
  readonly refresh: boolean;
}

const STATES_FILE = 'states.json';

/** Installs requirements once for each distinct list of them. A folder appears in the cache only when it is whole. */
export async function install(
  declared: readonly DeclaredRequirement[],
  { home, boundary }: Source,
  { cache, refresh }: InstallCache,
  fetcher: Fetcher,
): Promise<CollectionSource> {
  for (const { entry } of declared) refuseUnsafe(entry, home, boundary);
  const steps = stepsOf(declared, home, cache);
  const wanted = steps.flatMap((step) => step.wanted);
  const servers = Object.entries(process.env).filter(([name]) =>
    /^ANSIBLE_(CONFIG|GALAXY_SERVER(_LIST|_.*_URL)?)$/.test(name),
  );
  const identities = steps.map(({ type, label, wanted }) => [type, label, wanted.map(({ identity }) => identity)]);
  const key = JSON.stringify([identities, servers.sort(), boundary !== undefined]);
  const folder = join(cache, createHash('sha256').update(key).digest('hex').slice(0, 24));

  const git = boundary === undefined ? gitEnvironment() : confinedGit();
  const states = await Promise.all(wanted.map(({ entry }) => stateOf(entry, git, fetcher.scratch)));
  const cached = refresh ? undefined : statesIn(folder);
  if (cached && states.every((state, index) => state === undefined || state === cached[index])) {
    const open = wanted.filter((_, index) => states[index] === undefined).map(({ name }) => name);
    const day = statSync(join(folder, STATES_FILE)).mtime.toISOString().slice(0, 10);
    if (open.length > 0)
      fetcher.warn(
        `--install used its cache of ${day}, and a job may get a newer ${open.slice(0, 3).join(', ')}${open.length > 3 ? ' and more' : ''}. Add --refresh, or pin each version.`,
      );
  } else {
    const work = await fetcher.scratch.folder(cache);
    const result = await installInto(work, steps, boundary, git, fetcher);
    writeFileSync(join(result, STATES_FILE), JSON.stringify(states));
    replaceFolder(folder, result, join(work, 'old'));
  }
  noteRead('content', join(folder, STATES_FILE));
  return { collections: [join(folder, 'collections')], roles: [join(folder, 'roles')] };
}

/** A role's dependency may be another role by a path that ansible-galaxy passes over, so there only a real place counts. */
function refuseUnsafe(entry: JsonObject, base: string, boundary: string | undefined, isDependency = false): void {
  for (const value of Object.values(entry)) {
    if (!isDependency && typeof value === 'string' && /^(git\+)?(-|\w+::)/.test(value))
      throw new PlaygraphError(`The requirement ${value} is refused: git would read it as a command.`);
  }
  const outside = boundary && placeOutside(entry, base, boundary);
  if (outside && (!isDependency || localPathOf(outside, base)))
    throw new PlaygraphError(
      `The requirement ${outside} leads outside the source, so nothing was installed. If you trust the source, scan a checkout of it.`,
    );
}

/** For a stranger's requirements git reads no repository of this machine, and makes no symlink for ansible-galaxy to copy through. */
function confinedGit(): Environment {
  const environment = gitEnvironment();
  const count = Number(environment.GIT_CONFIG_COUNT ?? 0);
  return {
    ...environment,
    GIT_ALLOW_PROTOCOL: 'http:https:ssh:git',
    GIT_CONFIG_COUNT: String(count + 1),
    [`GIT_CONFIG_KEY_${count}`]: 'core.symlinks',
    [`GIT_CONFIG_VALUE_${count}`]: 'false',
  };
}

function statesIn(folder: string): unknown[] | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, STATES_FILE), 'utf8')) as unknown[];
  } catch {
    return undefined;
  }
}

/**
 * As in AWX, each file has a command of its own, and all install into one folder. So a later file's version of a
 * collection replaces an earlier one's, while a role that is there stays.
 */
async function installInto(
  work: string,
  steps: readonly Step[],
  boundary: string | undefined,
  git: Environment,
  { files, scratch, progress }: Fetcher,
): Promise<string> {
  const [result, file] = [join(work, 'result'), join(work, 'requirements.yml')];
  mkdirSync(result);
  // A file that AWX does not install must not replace what a job gets.
  const isNeeded = ({ type, name, isInstalledByAwx }: Wanted): boolean =>
    isInstalledByAwx ||
    type === 'role' ||
    !existsSync(join(result, 'collections', 'ansible_collections', name.replace('.', '/')));
  for (const { type, label, wanted } of steps) {
    const needed = wanted.filter(isNeeded);
    if (needed.length === 0) continue;
    progress(`Installing the ${type}s of ${label} with ansible-galaxy`);
    writeFileSync(file, JSON.stringify({ [`${type}s`]: needed.map(({ entry }) => entry) }), { mode: 0o600 });
    const args = [type, 'install', '-r', file, '-p', join(result, `${type}s`)];
    const failure = await scratch.waitFor((signal) => runGalaxy(args, work, result, git, signal));
    if (failure) throw new PlaygraphError(failureInWords(failure, type, label, needed));
    // The next command could replace the collection whose dependency led outside, so each is checked.
    if (boundary !== undefined) {
      for (const entry of dependenciesIn(result, files.limits)) refuseUnsafe(entry, work, boundary, true);
      cutEscapingLinks(result);
    }
  }
  return result;
}

function replaceFolder(folder: string, fresh: string, aside: string): void {
  try {
    if (existsSync(folder)) renameSync(folder, aside);
    renameSync(fresh, folder);
  } catch (error) {
    // Another run may have finished the same install first.
    if (!existsSync(folder)) throw error;
  }
}
