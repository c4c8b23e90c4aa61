import { relative } from 'node:path';
import { shellWord } from '../base/shell-word.js';
import type { Source, TextSource } from '../source/open.js';
import type { SourceOptions } from './options.js';

/** The command that closes the gap which a scan with these options shows. It sees the same collections. */
export function coverCommandOf(given: string | TextSource, options: SourceOptions, { info, home }: Source): string {
  // What was fetched can't be written to, so the command is for a clone of it.
  const isHere = typeof given === 'string' && (info.kind === 'directory' || info.kind === 'file');
  return coverCommandFor(
    isHere && info.subdir === undefined ? given : relative('.', isHere ? home : (info.subdir ?? '.')),
    options,
  );
}

export function coverCommandFor(source: string, options: SourceOptions): string {
  const each = (flag: string, values: readonly (string | undefined)[] = []): string[] =>
    values.flatMap((value) => (value === undefined ? [] : [flag, shellWord(value)]));
  return [
    'playgraph cover',
    ...(source === '.' || source === '' ? [] : [shellWord(source.replace(/^-/, './-'))]),
    ...each('--from', [options.from]),
    ...each('--exclude', options.exclude),
    ...each('--config', [options.config]),
    ...each('--collections-path', options.collectionsPaths),
    ...each('--index', [options.index]),
    ...each('--roles-path', options.rolesPaths),
    ...each('--external-queries', options.externalQueries),
    ...each('--samples', [options.samples]),
    ...each('--ansible-core', [options.ansibleCore]),
    // A value on the command line may be a secret, and a report is passed around.
    ...each(
      '-e',
      options.extraVars?.filter((value) => value.startsWith('@')),
    ),
    ...each('-i', options.inventories),
    ...(options.install ? ['--install', ...each('--cache-dir', [options.cacheDir])] : []),
    ...(options.isolated ? ['--isolated'] : []),
  ].join(' ');
}
