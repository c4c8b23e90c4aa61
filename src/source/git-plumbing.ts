import { spawnSync } from 'node:child_process';
import { gitEnvironment } from './git-environment.js';

/**
 * The output of a git command that only reads, or undefined if it fails or git is not installed. Plumbing runs nothing
 * that a repository's own config names, and with no protocol it fetches nothing.
 */
export function plumbing(folder: string, args: readonly string[], input = ''): string | undefined {
  const { status, stdout } = spawnSync('git', ['-c', 'core.fsmonitor=false', ...args], {
    cwd: folder,
    env: { ...gitEnvironment(), GIT_ALLOW_PROTOCOL: 'none', GIT_NO_LAZY_FETCH: '1' },
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
    timeout: 10_000,
  });
  // check-ignore exits with 1 when none of the paths is ignored.
  return status === 0 || (status === 1 && args.includes('check-ignore')) ? stdout : undefined;
}

/** The top of the working tree that a folder lies in. */
export function repositoryOf(folder: string): string | undefined {
  return plumbing(folder, ['rev-parse', '--show-toplevel'])?.replace(/\n$/, '') || undefined;
}
