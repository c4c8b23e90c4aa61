import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import type { JsonObject } from '../../base/json.js';
import { noteRead } from '../../base/reads.js';
import type { DeclaredRequirement } from '../../content/requirements.js';
import { cutEscapingLinks } from '../../source/escaping-links.js';
import type { Fetcher } from '../../source/fetch.js';
import { gitEnvironment } from '../../source/git-environment.js';
import { looksLikeUrl } from '../../source/git-url.js';
import type { Source } from '../../source/open.js';
import type { Environment } from '../ansible-cfg.js';
import type { CollectionSource } from './collection-source.js';
import { dependenciesIn, localPathOf, PLACE_KEYS, placeOutside } from './requirement-places.js';
import { digestOfPath, stateOf } from './requirement-state.js';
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
  const wanted = declared.map(({ type, name, entry }) => ({ type, name, ...withAbsolutePaths(entry, home, cache) }));
  const servers = Object.entries(process.env).filter(([name]) =>
    /^ANSIBLE_(CONFIG|GALAXY_SERVER(_LIST|_.*_URL)?)$/.test(name),
  );
  const identities = wanted.map(({ type, identity }) => [type, identity]);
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
    const result = await installInto(work, wanted, git, fetcher);
    if (boundary !== undefined) {
      for (const entry of dependenciesIn(result, fetcher.files.limits)) refuseUnsafe(entry, work, boundary, true);
      cutEscapingLinks(result);
    }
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

/** ansible-galaxy runs elsewhere, so a path in the project is made absolute. In the cache it counts by its content. */
function withAbsolutePaths(
  written: JsonObject,
  home: string,
  cache: string,
): { entry: JsonObject; identity: JsonObject } {
  const [entry, identity] = [{ ...written }, { ...written }];
  for (const key of PLACE_KEYS) {
    const value = written[key];
    if (typeof value !== 'string' || looksLikeUrl(value)) continue;
    const isPath = /\/|\.tar\.gz$/.test(value) || written.type === 'dir' || written.type === 'subdirs';
    const path = resolve(home, value);
    if (!isPath || !existsSync(path)) continue;
    entry[key] = path;
    identity[key] = [basename(path), digestOfPath(path, cache)];
  }
  return { entry, identity };
}

function statesIn(folder: string): unknown[] | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, STATES_FILE), 'utf8')) as unknown[];
  } catch {
    return undefined;
  }
}

async function installInto(
  work: string,
  wanted: readonly { type: string; entry: JsonObject }[],
  git: Environment,
  { scratch, progress }: Fetcher,
): Promise<string> {
  const list = (type: string): JsonObject[] => wanted.filter((each) => each.type === type).map(({ entry }) => entry);
  const requirements = { collections: list('collection'), roles: list('role') };
  const [result, file] = [join(work, 'result'), join(work, 'requirements.yml')];
  mkdirSync(result);
  writeFileSync(file, JSON.stringify(requirements), { mode: 0o600 });
  for (const kind of ['collections', 'roles'] as const) {
    if (requirements[kind].length === 0) continue;
    progress(`Installing ${kind} with ansible-galaxy`);
    const args = [kind.slice(0, -1), 'install', '-r', file, '-p', join(result, kind)];
    await scratch.waitFor((signal) => runGalaxy(args, work, result, git, signal));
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
