import { execFileSync } from 'node:child_process';
import { gitEnvironment } from './git-clone.js';

const MOST_COMMITS = 50;

/** The texts of some files of a folder at each commit that changed one, newest first. Empty without git or a history. */
export function* historyOf(
  folder: string,
  names: readonly string[],
): Generator<{ commit: string; texts: (string | undefined)[] }> {
  // Plumbing runs nothing that a repository's own config names, and with no protocol it fetches nothing.
  const git = (...args: string[]): string | undefined => {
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
  };
  const commits =
    git('rev-list', `--max-count=${MOST_COMMITS}`, '--first-parent', 'HEAD', '--', ...names)?.match(/\w+/g) ?? [];
  for (const commit of commits)
    yield { commit, texts: names.map((name) => git('cat-file', 'blob', `${commit}:./${name}`)) };
}
