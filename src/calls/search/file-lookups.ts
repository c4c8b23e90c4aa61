// The lookup plugins that choose the files of an include.
import { basename, dirname, isAbsolute } from 'node:path';
import { unique } from '../../base/maps.js';
import { isWithin } from '../../base/paths.js';
import { HOLE, saysSomething } from '../../base/wildcards.js';
import type { ContentLoader } from '../../content/loader.js';
import { expand, withKnownFolders } from '../../content/templated-path.js';
import { valuesOf, type Lookup, type Outcomes } from '../../jinja/evaluate.js';
import { partlyFilled } from '../../jinja/fill.js';
import { listOf, mappingOf } from '../../jinja/filters.js';
import { isTemplate, patternOf, UNTOLD } from '../../jinja/template.js';
import { asText, Mapping, Sequence, type Value } from '../../yaml/values.js';
import { rolesAbove, type AskCallers, type WalkContext } from '../walk-context.js';
import { couldBe, findInFolders } from './in-folders.js';

/** Where a lookup is made. */
export interface LookupPlace {
  readonly loader: ContentLoader;
  readonly context: WalkContext;
  readonly file: string;
  readonly lookup: Lookup;
  readonly ask: AskCallers;
}

interface Term {
  readonly value: string | Mapping;
  /** False for one of several values that a template can have. */
  readonly isSure: boolean;
}

const MOST_TERMS = 200;

/** The first candidate that exists. Those before it that only a run can fill in may come first. */
export function firstFound(
  place: LookupPlace,
  terms: readonly Value[],
  options: ReadonlyMap<string, Value>,
): Outcomes | undefined {
  const { loader, context, file } = place;
  const candidates = candidatesOf(place, terms.length > 0 ? terms : [mappingOf(options)], options.get('paths'));
  if (candidates.length > MOST_TERMS) return undefined;
  const names = candidates.map(({ name }) => name);
  const folders = searchPathOf(place, `first_found ${names.join()}`, (folder) =>
    names.some((name) => !isAbsolute(name) && findInFolders(loader, name, [folder], 'tasks', file).targets.length > 0),
  );
  const paths: string[] = [];
  let [isGuess, isOpen] = [false, false];
  for (const { name, isSure } of candidates) {
    const { targets, templated } = findInFolders(loader, name, folders, 'tasks', file, context.role);
    paths.push(...targets.map(({ path }) => path));
    if (isSure && !templated && targets.length > 0) break;
    isOpen ||= !saysSomething(patternOf(name)) || (isAbsolute(name) && !loader.workspace.holds(name));
    isGuess ||= isOpen || templated || !isSure;
  }
  return { values: unique(paths).map((path) => listOf([path])), isGuess, isOpen };
}

/** Each file that a pattern fits, in the first folder that has any, or that has the folder which the pattern names. */
export function fileGlob(place: LookupPlace, given: readonly Value[]): Outcomes | undefined {
  const { workspace } = place.loader;
  const terms = termsOf(place, listOf(given));
  const isGuess = terms.some(({ value, isSure }) => !isSure || isTemplate(value));
  const paths: string[] = [];
  for (const { value } of terms) {
    if (typeof value !== 'string' || /[?[]/.test(patternOf(value)) || dirname(value).includes('*')) return undefined;
    const pattern = patternOf(value).replaceAll('*', HOLE);
    if (isAbsolute(pattern) && !workspace.holds(pattern)) return undefined;
    const fitting = (folder: string): string[] =>
      expand(workspace, folder, pattern).filter(
        (path) =>
          workspace.permits(path, place.file) &&
          (isGuess ? couldBe(place.loader, 'tasks', path) : workspace.files.isFile(path)),
      );
    const has = (folder: string): boolean =>
      dirname(pattern) === '.' ? fitting(folder).length > 0 : expand(workspace, folder, dirname(pattern)).length > 0;
    const folder = searchPathOf(place, `fileglob ${pattern}`, (each) => !isAbsolute(pattern) && has(each)).find(has);
    if (folder !== undefined) paths.push(...fitting(folder));
  }
  return { values: [listOf(paths)], isGuess, isOpen: false };
}

/** The file that `lookup('template', name)` or a module's `src` means, as Ansible's `path_dwim_relative_stack` finds it. */
export function findNeedle(place: LookupPlace, subfolder: 'files' | 'templates', name: string): string | undefined {
  const { loader, context, file } = place;
  const { workspace } = loader;
  const pathIn = (folder: string): string => workspace.files.resolve(folder, name);
  // An absolute path elsewhere means a file of the machine that runs the job.
  if (isAbsolute(name) && !workspace.holds(name) && !(context.role && isWithin(context.role.path, name)))
    return undefined;
  const has = (folder: string): boolean => workspace.permits(pathIn(folder)) && workspace.files.isFile(pathIn(folder));
  const own = context.role
    ? [workspace.files.resolve(context.role.path, subfolder), context.role.path]
    : [dirname(file)];
  // The task's own role comes first, and what it has is the same for every caller.
  const folder =
    (context.role || isAbsolute(name) ? own.find(has) : undefined) ??
    searchPathOf(place, `${subfolder} ${name}`, has, subfolder).find(has);
  return folder === undefined ? undefined : pathIn(folder);
}

/** Each role on the way comes before the task's own folder. Only those that have something make one caller differ from another. */
export function searchPathOf(
  { loader, context, file, ask }: LookupPlace,
  key: string,
  has: (folder: string) => boolean,
  subfolder = 'files',
): string[] {
  const { files } = loader.workspace;
  const withFiles = (folder: string): string[] => [files.resolve(folder, subfolder), folder];
  const ofRoles = context.role
    ? ask(key, (under) => rolesAbove(under, 'all').flatMap(withFiles).filter(has), context)
    : [];
  const own = dirname(file);
  const tasks = context.role && basename(dirname(own)) === 'tasks' ? [dirname(own)] : [];
  return unique([...ofRoles, ...tasks, ...withFiles(own), ...withFiles(context.baseFolder)]);
}

export function candidatesOf(
  place: LookupPlace,
  terms: readonly Value[],
  givenPaths: Value | undefined,
): { name: string; isSure: boolean }[] {
  const split = (value: Value | undefined, at: RegExp): { name: string; isSure: boolean }[] =>
    termsOf(place, value).flatMap(({ value: text, isSure }) => {
      if (typeof text !== 'string') return [];
      return (isTemplate(text) ? [text] : text.split(at)).map((name) => ({ name, isSure }));
    });
  // A mapping's `paths` hold for the terms after it too.
  let paths = givenPaths;
  return termsOf(place, listOf(terms)).flatMap(({ value, isSure }) => {
    if (value instanceof Mapping) paths = value.get('paths');
    const files = split(value instanceof Mapping ? value.get('files') : value, /[,;]/);
    const folders = split(paths, /[,:;]/);
    return (folders.length > 0 ? folders : [{ name: '', isSure: true }]).flatMap((folder) =>
      files.map((each) => ({
        name: folder.name === '' || isAbsolute(each.name) ? each.name : `${folder.name}/${each.name}`,
        isSure: isSure && folder.isSure && each.isSure,
      })),
    );
  });
}

/** Nested lists as one, with what is known filled in. */
function termsOf(place: LookupPlace, top: Value | undefined): Term[] {
  const { context, lookup } = place;
  const terms: Term[] = [];
  let steps = 0;
  const add = (value: Value | undefined, isSure: boolean): void => {
    // A list may hold a template that names the list.
    if (++steps > MOST_TERMS * 2) return void terms.push({ value: UNTOLD, isSure: false });
    if (value instanceof Sequence) return value.items.forEach((item) => add(item, isSure));
    if (value instanceof Mapping) return void terms.push({ value, isSure });
    const text = withKnownFolders(asText(value) ?? '', context.baseFolder, context.role?.path);
    const values = isTemplate(text) ? valuesOf(text, lookup) : undefined;
    if (values) values.forEach((each) => add(each, isSure && values.length === 1));
    else if (text !== '') terms.push({ value: partlyFilled(text, lookup), isSure });
  };
  add(top, true);
  return terms;
}
