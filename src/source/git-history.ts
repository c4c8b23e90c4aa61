import { basename, dirname } from 'node:path';
import { plumbing } from './git-plumbing.js';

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
  const added = plumbing(folder, ['ls-files', '--others', '--exclude-standard', '--', '*event_query.yml']);
  return added === '' ? plumbing(folder, ['rev-parse', '--verify', '--quiet', 'HEAD'])?.trim() : undefined;
}

/** While git has a conflict in a file, its text before the two sides changed it. */
export function mergeBaseOf(path: string): string | undefined {
  return plumbing(dirname(path), ['cat-file', 'blob', `:1:./${basename(path)}`]);
}
