import { execFile } from 'node:child_process';
import { join, resolve } from 'node:path';
import type { Environment } from '../ansible-cfg.js';

export interface GalaxyFailure {
  /** Whether there is no such program. */
  readonly isMissing: boolean;
  /** What it printed, which may hold a password. */
  readonly output: string;
}

/** It runs in an empty folder, so that it reads the user's `ansible.cfg` and never the source's. */
export function runGalaxy(
  args: readonly string[],
  cwd: string,
  result: string,
  git: Environment,
  signal: AbortSignal,
): Promise<GalaxyFailure | undefined> {
  const { ANSIBLE_CONFIG } = process.env;
  const env = {
    ...git,
    ...(ANSIBLE_CONFIG && {
      ANSIBLE_CONFIG: ANSIBLE_CONFIG.startsWith('~') ? ANSIBLE_CONFIG : resolve(ANSIBLE_CONFIG),
    }),
    // What it finds on the machine it would not install.
    ANSIBLE_COLLECTIONS_PATH: join(result, 'collections'),
    ANSIBLE_COLLECTIONS_SCAN_SYS_PATH: 'false',
    ANSIBLE_ROLES_PATH: join(result, 'roles'),
    ANSIBLE_NOCOLOR: '1',
  };
  return new Promise((done) => {
    execFile('ansible-galaxy', args, { cwd, env, signal, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      done(error ? { isMissing: error.code === 'ENOENT', output: stderr || stdout } : undefined),
    ).stdin?.end();
  });
}
