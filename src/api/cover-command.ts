import { relative } from 'node:path';
import { shellWord } from '../base/shell-word.js';
import { PASTED } from '../project/options/table.js';
import type { Source, TextSource } from '../source/open.js';
import { isImageReference } from '../source/registry/reference.js';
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
  const shown: SourceOptions = {
    ...options,
    // A value on the command line may be a secret, and a report is passed around.
    extraVars: options.extraVars?.filter((value) => value.startsWith('@')),
    cacheDir: options.install || options.collectionsPaths?.some(isImageReference) ? options.cacheDir : undefined,
  };
  const flags = Object.entries(PASTED).flatMap(([key, { type, flag = '' }]) => {
    const [name = '', value] = [flag.split(/[, ]/)[0], shown[key as keyof typeof PASTED]];
    if (type === 'switch') return value ? [name] : [];
    return [value ?? []].flat().flatMap((each) => [name, shellWord(String(each))]);
  });
  const folder = source === '.' || source === '' ? [] : [shellWord(source.replace(/^-/, './-'))];
  return ['playgraph cover', ...folder, ...flags].join(' ');
}
