import { relative } from 'node:path';
import { redactUrls } from '../base/redact.js';
import { shellWord } from '../base/shell-word.js';
import { BUILT_IN } from '../catalog/built-in/read.js';
import type { Coverage } from '../coverage/types.js';
import { isCollectionName } from '../project/open-by-name.js';
import type { Project } from '../project/open.js';
import { PASTED } from '../project/options/table.js';
import type { CoverageView } from '../report/coverage-view.js';
import type { BatchCover } from '../report/html/batch-report.js';
import type { Source, TextSource } from '../source/open.js';
import { isImageReference } from '../source/registry/reference.js';
import type { SourceOptions } from './options.js';

const ANY_IMAGE = 'docker://IMAGE';

/** The commands that a report offers. After an assumption they also say where the job's collections are. */
export function adviceOf(
  given: string | TextSource,
  options: SourceOptions,
  { workspace: { source }, declared }: Project,
  { collections, tasks }: Coverage,
): Pick<CoverageView, 'coverCommand' | 'exactly'> {
  const assumed = collections.filter((each) => each.assumed).map(({ name }) => name);
  const others = { ...options, index: options.index === BUILT_IN ? undefined : options.index };
  if (assumed.length === 0) return { coverCommand: coverCommandOf(given, others, source) };
  const matters = (name: string): boolean =>
    tasks.some(({ module, status }) => status !== 'exempt' && module?.startsWith(`${name}.`));
  const needsImage =
    declared.length === 0 || assumed.some((name) => matters(name) && !declared.some((each) => each.name === name));
  const exact = needsImage
    ? { ...others, collectionsPaths: [...(options.collectionsPaths ?? []), ANY_IMAGE] }
    : { ...others, install: true };
  const { ref, subdir } = options;
  const checkout = Object.entries({ ref, subdir }).flatMap(([flag, value]) =>
    value === undefined ? [] : [`--${flag}`, shellWord(value)],
  );
  const command = [commandFor('scan', typeof given === 'string' ? redactUrls(given) : '-', exact), ...checkout].join(
    ' ',
  );
  return { coverCommand: coverCommandOf(given, exact, source), exactly: { command, needsImage } };
}

/** The command that closes the gap which a scan with these options shows. It sees the same collections. */
function coverCommandOf(given: string | TextSource, options: SourceOptions, { info, home }: Source): string {
  // What was fetched or installed is not to be written to, so the command is for a project's own folder.
  const isHere =
    typeof given === 'string' && !isCollectionName(given) && (info.kind === 'directory' || info.kind === 'file');
  return coverCommandFor(
    isHere && info.subdir === undefined ? given : relative('.', isHere ? home : (info.subdir ?? '.')),
    options,
  );
}

/** The command for a source of a batch, from its stored result. It is for the source's own folder if that is at hand. */
export function batchCoverOf(
  given: string | undefined,
  options: SourceOptions,
  { source, collections }: Coverage,
): BatchCover {
  const isHere = given !== undefined && source.kind === 'directory' && source.subdir === undefined;
  const needsImage = collections.some(({ assumed }) => assumed);
  const exact = {
    ...options,
    index: options.index === BUILT_IN ? undefined : options.index,
    collectionsPaths: [...(options.collectionsPaths ?? []), ...(needsImage ? [ANY_IMAGE] : [])],
  };
  return {
    command: coverCommandFor(isHere ? given : (source.subdir ?? '.'), exact),
    isHere,
    needsImage,
    hasExtraVars: options.extraVars?.some((value) => !value.startsWith('@')),
  };
}

export const coverCommandFor = (source: string, options: SourceOptions): string => commandFor('cover', source, options);

function commandFor(command: string, source: string, options: SourceOptions): string {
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
  const folder = source === '.' || source === '' ? [] : [shellWord(source.replace(/^-(?=.)/, './-'))];
  return ['playgraph', command, ...folder, ...flags].join(' ');
}
