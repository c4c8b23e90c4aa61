// Finds the templates, the files of variables and the other files that each task, play and role reads.
import { dirname, join } from 'node:path';
import { remember, unique } from '../../base/maps.js';
import type { ContentLoader } from '../../content/loader.js';
import { argumentsOf } from '../../content/module-args.js';
import type { Play } from '../../content/playbook.js';
import { filesUnder, roleFile, roleVariableFiles } from '../../content/role-layout.js';
import type { Role } from '../../content/role.js';
import type { Task } from '../../content/task.js';
import { outcomesOf } from '../../jinja/evaluate.js';
import { listOf } from '../../jinja/filters.js';
import { isTemplate } from '../../jinja/template.js';
import { asList, asText, asTexts, type Value } from '../../yaml/values.js';
import type { Definition } from '../call.js';
import type { KnownValues } from '../flow/known-values.js';
import type { LookupPlace } from '../search/file-lookups.js';
import { expandInclude, fillName, type FilledName } from '../templated-includes.js';
import type { DataFileKind, FileRead, FileReader } from '../visit.js';
import { withCaller, type AskCallers, type WalkContext } from '../walk-context.js';
import { findFiles, pluginsForFiles, type FoundFiles } from './find-files.js';
import { filesNamedByTask, filesNamedInJinja, lookupsIn, type NamedFile } from './named-files.js';

const KINDS = { files: 'other', templates: 'template', vars: 'variables' } as const;

type Found = Omit<FileRead, 'reader'>;

export class FileReads implements FileReader {
  readonly #named = new Map<string, readonly NamedFile[]>();

  constructor(
    private readonly loader: ContentLoader,
    private readonly values: KnownValues,
    private readonly ask: AskCallers,
  ) {}

  ofStep(step: Definition, outer: WalkContext): FileRead[] {
    const named = step.type === 'task' ? filesNamedByTask(step) : lazyLookupsOf(step);
    if (named.length === 0) return [];
    const place = this.#placeOf(withCaller(outer, step), step.path);
    const found = named.flatMap((each) => this.#find(place, each, step.type === 'task' ? step : undefined));
    return this.#withNested(step, place, found);
  }

  ofPlay(play: Play, context: WalkContext): FileRead[] {
    const place = this.#placeOf(context, play.path, 'play');
    const files = asList(play.data.get('vars_files')).flatMap((item) => {
      // An item that is a list names alternatives, of which the first that exists is read.
      const alternatives = asTexts(item).map((name) => this.#find(place, { name, subfolder: 'vars' }));
      const sure = alternatives.findIndex((found) => found.some(({ possible }) => !possible));
      const kept = sure < 0 ? alternatives : alternatives.slice(0, sure + 1);
      const isGuess = asTexts(item)
        .slice(0, kept.length - 1)
        .some(isTemplate);
      return kept.flat().map((found) => (isGuess ? { ...found, possible: true } : found));
    });
    const others = lazyLookupsOf(play).flatMap((each) => this.#find(place, each));
    return this.#withNested(play, place, [...files, ...others]);
  }

  /** @param caller The task that includes the role, which may name other files than `main`. */
  roleFiles(role: Role, outer: WalkContext, caller: Task | undefined): Found[] {
    const { workspace } = this.loader;
    const { files } = workspace;
    const inFolder = (folder: 'defaults' | 'vars'): FoundFiles[] => {
      const from = caller && asText(argumentsOf(caller).get(`${folder}_from`));
      if (!from) return [{ paths: roleVariableFiles(files, role.path, folder), possible: false }];
      const place = this.#placeOf(outer, caller.path);
      return this.#fill(place, { name: from, subfolder: 'vars' }, caller).map(({ text, possible }) => {
        if (isTemplate(text)) return { paths: filesUnder(files, join(role.path, folder)), possible: true };
        const single = roleFile(files, role.path, folder, text);
        return { paths: single ? [single] : filesUnder(files, join(role.path, folder, text)), possible };
      });
    };
    const ofKind = (kind: DataFileKind, all: readonly FoundFiles[]): Found[] =>
      all.flatMap(({ paths, possible }) => paths.map((path) => ({ path, kind, possible })));
    const metadata = [undefined, 'argument_specs'].flatMap((name) => roleFile(files, role.path, 'meta', name) ?? []);
    return [
      ...ofKind('defaults', inFolder('defaults')),
      ...ofKind('variables', inFolder('vars')),
      ...ofKind('metadata', [{ paths: metadata, possible: false }]),
    ].filter(({ path }) => workspace.permits(path, role.path) && !workspace.isExcluded(path));
  }

  ofRole(role: Role, context: WalkContext, own: readonly Found[]): FileRead[] {
    return this.#withNested(role, this.#placeOf(context, join(role.path, 'tasks', 'main.yml')), own);
  }

  #placeOf(context: WalkContext, file: string, reader: 'host' | 'play' = 'host'): LookupPlace {
    return { loader: this.loader, ask: this.ask, context, file, lookup: this.values.lookup(context, reader) };
  }

  #find(place: LookupPlace, named: NamedFile, task?: Task, from?: Found): Found[] {
    const beside = from?.kind === 'template' ? dirname(from.path) : undefined;
    return this.#fill(place, named, task).flatMap(({ text, possible: isGuess }) => {
      const { paths, possible } = findFiles(place, { ...named, name: text }, beside);
      const isUnsure = isGuess || possible || named.isOptional === true || from?.possible === true;
      return paths.map((path) => ({ path, kind: KINDS[named.subfolder], possible: isUnsure, through: from?.path }));
    });
  }

  /** Each name that a template can come to, for each item of its task's loop. */
  #fill(place: LookupPlace, { name, subfolder }: NamedFile, task: Task | undefined): FilledName[] {
    if (!isTemplate(name)) return [{ text: name, possible: false }];
    const plugins = pluginsForFiles(place, subfolder);
    const { values, isGuess, isOpen } = outcomesOf(name, place.lookup, plugins);
    const listed = values.flatMap((value) => (asText(value) === undefined ? asTexts(value) : []));
    if (listed.length > 0 && !isOpen) return listed.map((text) => ({ text, possible: isGuess || values.length > 1 }));
    if (!task) return fillName(name, place.lookup, plugins);
    const expanded = expandInclude(
      task,
      { kind: 'include_tasks', target: name, passes: undefined },
      place.lookup,
      plugins,
      (variable) => this.values.loopAbove(place.context, 'host', variable),
    );
    return expanded.map(({ include, possible }) => ({ text: include.target ?? '', possible }));
  }

  /** Adds the files that these name in turn: what a template includes, and what a variable's value looks up. */
  #withNested(reader: Definition, place: LookupPlace, given: readonly Found[]): FileRead[] {
    const all = new Map<string, Found>();
    const add = (found: Found): unknown =>
      remember(all, `${found.path}\0${found.possible}\0${found.through}`, () => found);
    given.forEach(add);
    const opened = new Set<string>();
    for (const found of all.values()) {
      if (opened.size === opened.add(`${found.path}\0${found.possible}`).size) continue;
      for (const named of this.#namedIn(found)) this.#find(place, named, undefined, found).forEach(add);
    }
    const { workspace } = this.loader;
    const identity = (path: string | undefined): string | undefined => path && workspace.identity(path);
    return Array.from(all.values(), ({ path, kind, possible, through }) => {
      return { reader, path: workspace.identity(path), kind, possible, through: identity(through) };
    });
  }

  #namedIn({ path, kind }: Found): readonly NamedFile[] {
    if (kind === 'other' || kind === 'metadata') return [];
    return remember(this.#named, `${kind === 'template'} ${path}`, () => {
      const text = this.loader.workspace.files.read(path).text ?? '';
      if (kind === 'template') return filesNamedInJinja(text);
      return /\b(lookup|query|q)\s*\(/.test(text) ? optional(this.loader.document(path).value) : [];
    });
  }
}

/** A variable is evaluated only if something reads it. */
function optional(value: Value | undefined): NamedFile[] {
  return lookupsIn(value).map((each) => ({ ...each, isOptional: true }));
}

function lazyLookupsOf(definition: Definition): NamedFile[] {
  if (definition.type !== 'play' && definition.type !== 'block') return [];
  const entries = definition.type === 'play' ? definition.roles.map(({ data }) => data) : [];
  const own = ['vars', 'environment', 'module_defaults'].map((key) => definition.data.get(key) ?? null);
  return optional(listOf(unique([...own, ...entries])));
}
