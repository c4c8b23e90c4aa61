import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import type { JsonObject } from '../../base/json.js';
import { redact } from '../../base/redact.js';
import type { DeclaredRequirement } from '../../content/requirements.js';
import type { Fetcher } from '../../source/fetch.js';
import type { Files } from '../../source/files.js';
import { gitEnvironment } from '../../source/git-clone.js';
import type { CollectionSource } from './collection-source.js';

const WAY_ON = 'give the collections with --collections-path or --index instead.';

/** Installs requirements once for each distinct list of them. A folder appears in the cache only when it is whole. */
export async function install(
  wanted: readonly DeclaredRequirement[],
  home: string,
  cache: string,
  { files, scratch, progress }: Fetcher,
): Promise<CollectionSource> {
  const entries = wanted.map(({ type, entry }) => ({ type, ...withAbsolutePaths(entry, home, files) }));
  const list = (type: string): JsonObject[] => entries.filter((each) => each.type === type).map(({ entry }) => entry);
  const requirements = { collections: list('collection'), roles: list('role') };

  const servers = Object.entries(process.env).filter(([name]) =>
    /^ANSIBLE_(CONFIG|GALAXY_SERVER(_LIST|_.*_URL)?)$/.test(name),
  );
  const key = createHash('sha256').update(
    JSON.stringify([entries.map(({ type, identity }) => [type, identity]), servers.sort()]),
  );

  const folder = join(cache, key.digest('hex').slice(0, 24));

  if (!existsSync(folder)) {
    const work = await scratch.folder(cache);
    const [result, file] = [join(work, 'result'), join(work, 'requirements.yml')];
    mkdirSync(result);
    writeFileSync(file, JSON.stringify(requirements), { mode: 0o600 });
    for (const kind of ['collections', 'roles'] as const) {
      if (requirements[kind].length === 0) continue;
      progress(`Installing ${kind} with ansible-galaxy`);
      await galaxy([kind.slice(0, -1), 'install', '-r', file, '-p', join(result, kind)], work, result, scratch.signal);
    }
    try {
      renameSync(result, folder);
    } catch (error) {
      // Another run may have finished the same install first.
      if (!existsSync(folder)) throw error;
    }
  }
  return { collections: [join(folder, 'collections')], roles: [join(folder, 'roles')] };
}

/** ansible-galaxy runs elsewhere, so a path in the project is made absolute. In the cache it counts by its content. */
function withAbsolutePaths(
  written: JsonObject,
  home: string,
  files: Files,
): { entry: JsonObject; identity: JsonObject } {
  const [entry, identity] = [{ ...written }, { ...written }];
  for (const key of ['name', 'src', 'source', 'version']) {
    const value = written[key];
    if (typeof value !== 'string') continue;
    if (/^(git\+)?(-|\w+::)/.test(value))
      throw new PlaygraphError(`The requirement ${redact(value)} is refused: git would read it as a command.`);
    const path = resolve(home, value);
    if (key === 'version' || !/\/|\.tar\.gz$/.test(value) || !files.kind(path)) continue;
    entry[key] = path;
    identity[key] = files.isFile(path) ? createHash('sha256').update(readFileSync(path)).digest('hex') : path;
  }
  return { entry, identity };
}

/** It runs in an empty folder, so that it reads the user's `ansible.cfg` and never the source's. */
function galaxy(args: readonly string[], cwd: string, result: string, signal: AbortSignal): Promise<void> {
  const { ANSIBLE_CONFIG } = process.env;
  const env = {
    ...gitEnvironment(),
    ...(ANSIBLE_CONFIG && {
      ANSIBLE_CONFIG: ANSIBLE_CONFIG.startsWith('~') ? ANSIBLE_CONFIG : resolve(ANSIBLE_CONFIG),
    }),
    // What it finds on the machine it would not install.
    ANSIBLE_COLLECTIONS_PATH: join(result, 'collections'),
    ANSIBLE_COLLECTIONS_SCAN_SYS_PATH: 'false',
    ANSIBLE_ROLES_PATH: join(result, 'roles'),
    ANSIBLE_NOCOLOR: '1',
  };
  return new Promise((done, fail) => {
    const child = execFile(
      'ansible-galaxy',
      args,
      { cwd, env, signal, maxBuffer: 2 ** 26 },
      (error, stdout, stderr) => {
        if (!error) return done();
        if (error.code === 'ENOENT')
          return fail(
            new PlaygraphError(
              `--install needs ansible-galaxy, which was not found. Install ansible-core, or ${WAY_ON}`,
            ),
          );
        const said = (/^\[?ERROR\]?[!:] (.*)/ms.exec(stderr)?.[1] ?? (stderr || stdout)).replace(/\s+/g, ' ');
        fail(
          new PlaygraphError(
            `ansible-galaxy failed: ${redact(said)
              .slice(0, 400)
              .replace(/[.\s]*$/, '')}. Mend the requirement, or ${WAY_ON}`,
          ),
        );
      },
    );
    child.stdin?.end();
  });
}
