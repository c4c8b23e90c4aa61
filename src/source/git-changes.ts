import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PlaygraphError } from '../base/errors.js';
import { unique } from '../base/maps.js';
import { commitOf, isShallow } from './git-history.js';
import { plumbing, repositoryOf } from './git-plumbing.js';

/**
 * The files of a working tree that differ from a revision: changed, added, deleted, or new and not ignored. `REF...`
 * stands for the commit at which the present branch left `REF`, as in `git diff`.
 */
export function changedSince(folder: string, revision: string): string[] {
  const top = repositoryOf(folder);
  if (top === undefined)
    throw new PlaygraphError(
      '--changed-since needs git and a working tree. Run it in a clone, or name the files with --to.',
    );
  const commit = baseOf(top, revision);
  // Git would run the filters that the repository's config names, to tell whether a file has changed.
  const filters =
    plumbing(top, ['config', '--name-only', '--get-regexp', '^filter\\.'])?.split('\n').filter(Boolean) ?? [];
  const git = (args: readonly string[], input?: string): string => {
    const output = plumbing(top, [...filters.flatMap((key) => ['-c', `${key}=`]), ...args], input);
    if (output === undefined)
      throw new PlaygraphError(`git ${args[0]} failed in ${top}. Name the files with --to instead.`);
    return output;
  };

  const listed = git([
    'diff-index',
    '--raw',
    '-z',
    '--no-renames',
    '--no-ext-diff',
    '--ignore-submodules=dirty',
    commit,
    '--',
  ]);
  const entries = Array.from(
    listed.matchAll(/:(\d+) (\d+) (\w+) (\w+) \w+\0([^\0]+)\0/g),
    ([, from, to, before, now, path = '']) => ({
      path,
      before,
      // Git lists a file whose time has changed without looking into it.
      isUnsure:
        from === to &&
        to?.startsWith('100') &&
        /^0+$/.test(now ?? '') &&
        !/[\n"]/.test(path) &&
        existsSync(join(top, path)),
    }),
  );
  const unsure = entries.filter(({ isUnsure }) => isUnsure);
  const hashes = git(['hash-object', '--stdin-paths'], unsure.map(({ path }) => `${path}\n`).join('')).split('\n');
  const same = new Set(unsure.filter(({ before }, index) => hashes[index] === before));
  const added = git(['ls-files', '--others', '--exclude-standard', '-z']).split('\0').filter(Boolean);
  const changed = entries.filter((entry) => !same.has(entry)).map(({ path }) => path);
  return unique([...changed, ...added]).map((path) => join(top, path.replace(/\/$/, '')));
}

function baseOf(top: string, revision: string): string {
  const [, name = '', isFork] = /^(.*?)(\.\.\.(?:HEAD)?)?$/s.exec(revision) ?? [];
  const commit = /^-|^$/.test(name) ? undefined : commitOf(top, name);
  const base = commit && isFork ? plumbing(top, ['merge-base', commit, 'HEAD'])?.trim() : commit;
  if (base) return base;
  const remedy = isShallow(top)
    ? 'This clone is shallow, so fetch more of its history.'
    : 'Fetch it, or check the name.';
  const problem = commit ? `shares no commit with this branch` : 'is not a branch, tag or commit of this repository';
  throw new PlaygraphError(`--changed-since ${name} ${problem}. ${remedy}`);
}
