import { execFileSync } from 'node:child_process';
import { gitEnvironment } from './git-clone.js';

const MOST_COMMITS = 50;

/** The texts of some files of a folder at each commit that changed one, newest first. Empty without git or a history. */
export function* historyOf(
  folder: string,
  names: readonly string[],
): Generator<{ commit: string; texts: (string | undefined)[] }> {
  const git = (...args: string[]): string | undefined => plumbing(folder, args);
  const commits =
    git('rev-list', `--max-count=${MOST_COMMITS}`, '--first-parent', 'HEAD', '--', ...names)?.match(/\w+/g) ?? [];
  for (const commit of commits)
    yield { commit, texts: names.map((name) => git('cat-file', 'blob', `${commit}:./${name}`)) };
}

/** The commit that a working copy is at. Undefined without git, or with a query file that git does not have yet. */
export function unchangedCommitOf(folder: string): string | undefined {
  const added = plumbing(folder, [
    '-c',
    'core.fsmonitor=false',
    'ls-files',
    '--others',
    '--exclude-standard',
    '--',
    '*event_query.yml',
  ]);
  return added === '' ? plumbing(folder, ['rev-parse', '--verify', '--quiet', 'HEAD'])?.trim() : undefined;
}

/** Plumbing runs nothing that a repository's own config names, and with no protocol it fetches nothing. */
function plumbing(folder: string, args: readonly string[]): string | undefined {
  try {
    const env = { ...gitEnvironment(), GIT_ALLOW_PROTOCOL: 'none', GIT_NO_LAZY_FETCH: '1' };
    return execFileSync('git', args, {
      cwd: folder,
      env,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'ignore'],
      timeout: 10_000,
    });
  } catch {
    return undefined;
  }
}
