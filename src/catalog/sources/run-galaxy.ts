import { execFile } from 'node:child_process';
import { join, resolve } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import { redact } from '../../base/redact.js';
import type { Environment } from '../ansible-cfg.js';

const WAY_ON = 'give the collections with --collections-path or --index instead.';

/** It runs in an empty folder, so that it reads the user's `ansible.cfg` and never the source's. */
export function runGalaxy(
  args: readonly string[],
  cwd: string,
  result: string,
  git: Environment,
  signal: AbortSignal,
): Promise<void> {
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
  return new Promise((done, fail) => {
    execFile('ansible-galaxy', args, { cwd, env, signal, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      error ? fail(new PlaygraphError(failureOf(error.code, stdout, stderr))) : done(),
    ).stdin?.end();
  });
}

function failureOf(code: unknown, stdout: string, stderr: string): string {
  if (code === 'ENOENT')
    return `--install needs ansible-galaxy, which was not found. Install ansible-core, or ${WAY_ON}`;
  const said = (/^\[?ERROR\]?[!:] (.*)/ms.exec(stderr)?.[1] ?? (stderr || stdout)).replace(/\s+/g, ' ');
  const start = redact(said).slice(0, 400);
  return `ansible-galaxy failed: ${start.replace(/[.\s]*$/, '')}. Mend the requirement, or ${WAY_ON}`;
}
