import { basename, dirname } from 'node:path';
import { plumbing } from './git-plumbing.js';

const MOST_COMMITS = 50;

/** The texts of some files of a folder at each commit that changed one, newest first. Empty without git or a history. */
export function* historyOf(
  folder: string,
  names: readonly string[],
): Generator<{ commit: string; texts: (string | undefined)[] }> {
  const list = plumbing(folder, ['rev-list', `--max-count=${MOST_COMMITS}`, '--first-parent', 'HEAD', '--', ...names]);
  for (const commit of list?.match(/\w+/g) ?? []) yield { commit, texts: textsAt(folder, commit, names) };
}

/** The commit that a working copy is at. Undefined without git, or with a query file that git does not have yet. */
export function unchangedCommitOf(folder: string): string | undefined {
  const added = plumbing(folder, ['ls-files', '--others', '--exclude-standard', '--', '*event_query.yml']);
  return added === '' ? commitOf(folder, 'HEAD') : undefined;
}

/** While git has a conflict in a file, its text before the two sides changed it. */
export function mergeBaseOf(path: string): string | undefined {
  return plumbing(dirname(path), ['cat-file', 'blob', `:1:./${basename(path)}`]);
}

/** The texts of some files of a folder at a commit or a tag. Each is undefined if the file or the revision is not there. */
export function textsAt(folder: string, revision: string, names: readonly string[]): (string | undefined)[] {
  return names.map((name) => plumbing(folder, ['cat-file', 'blob', `${revision}:./${name}`]));
}

/** Whether a clone lacks older commits, as the checkout of a CI job mostly does. */
export function isShallow(folder: string): boolean {
  return plumbing(folder, ['rev-parse', '--is-shallow-repository'])?.trim() === 'true';
}

export function commitOf(folder: string, revision: string): string | undefined {
  // All that follows `:/` is text to search the messages for.
  const name = revision.startsWith(':/') ? revision : `${revision}^{commit}`;
  return plumbing(folder, ['rev-parse', '--verify', '--quiet', name])?.trim();
}
