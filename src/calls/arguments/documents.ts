// The YAML documents that a task hands to its module: inline, through a lookup, or as a file or a template.
import { cachedFor } from '../../base/maps.js';
import { documentHeads } from '../../content/document-heads.js';
import { valuesOf, type LookupPlugins } from '../../jinja/evaluate.js';
import { listOf } from '../../jinja/filters.js';
import { isTemplate, UNTOLD } from '../../jinja/template.js';
import type { Files } from '../../source/files.js';
import { asMapping, asText, Mapping, Sequence, type Value } from '../../yaml/values.js';
import { findNeedle, type LookupPlace } from '../search/file-lookups.js';
import type { DocumentOptions } from './request.js';
import type { Original } from './staged-files.js';

/** Every value that a template can have, or undefined if that is not known. */
export type Fill = (value: Value) => readonly Value[] | undefined;

const MOST_STEPS = 1000;
const JUST_A_VARIABLE = /^\{\{\s*(\w+)\s*(\|\s*from_yaml(_all)?\s*)?\}\}\s*$/;

const headsIn = cachedFor((files: Files, keysAndPath: string): Value[] => {
  const [path = '', ...keys] = keysAndPath.split('\0');
  const { text } = files.read(path);
  return text === undefined || text.startsWith('$ANSIBLE_VAULT') ? [UNTOLD] : documentHeads(text, keys);
});

function documentsOfFile(place: LookupPlace, name: Value, folder: Original['folder'], keys: string[]): Value[] {
  const names = valuesOf(name, place.lookup)?.map(asText) ?? [undefined];
  return names.flatMap((each) => {
    const path = each ? findNeedle(place, folder, each) : undefined;
    return path === undefined ? UNTOLD : headsIn(place.loader.workspace.files, [path, ...keys].join('\0'));
  });
}

/** Adds the lookups `file` and `template`. In place of a file's text they give the heads of its documents. */
export function withDocumentLookups(
  others: LookupPlugins,
  place: Omit<LookupPlace, 'lookup'>,
  { keys }: DocumentOptions,
): LookupPlugins {
  return (name, terms, options, lookup) => {
    if (name !== 'file' && name !== 'template') return others(name, terms, options, lookup);
    const folder = name === 'file' ? 'files' : 'templates';
    const read = terms.map((term) => listOf(documentsOfFile({ ...place, lookup }, term, folder, Object.values(keys))));
    // A template's own variables are not those of the task.
    const hasOwnVariables = options.has('template_vars') && read.some(hasTemplatedKey);
    return hasOwnVariables ? undefined : { values: [listOf(read)], isGuess: false, isOpen: false };
  };
}

function hasTemplatedKey(value: Value): boolean {
  if (value instanceof Sequence) return value.items.some(hasTemplatedKey);
  return value instanceof Mapping ? [...value.values()].some(hasTemplatedKey) : isTemplate(value);
}

/** The documents of a task, with undefined for any that can't be told. It has none if its arguments are all there is. */
export function documentsOf(
  options: DocumentOptions,
  written: (aliases: readonly string[]) => Value | undefined,
  fill: Fill,
  place: LookupPlace,
  originalsOf: (path: string) => Original[],
): (Mapping | undefined)[] {
  const keys = Object.values(options.keys);
  let steps = 0;
  /** A list may hold templates that give lists, and a variable may name itself. */
  const flattened = (value: Value | undefined): (Value | undefined)[] => {
    if (++steps > MOST_STEPS) return [undefined];
    if (value === undefined || value === null) return [];
    if (value instanceof Sequence) return value.items.flatMap(flattened);
    if (!isTemplate(value) || isDocumentText(value)) return [value];
    // A variable's text is read as it is written, since the unknown names in it are seldom those that matter.
    const name = JUST_A_VARIABLE.exec(value)?.[1];
    return ((name ? place.lookup(name) : undefined) ?? fill(value))?.flatMap(flattened) ?? [undefined];
  };
  const documentsIn = (value: Value): (Mapping | undefined)[] =>
    flattened(value).flatMap((each) => {
      const text = asText(each);
      if (text !== undefined) return isDocumentText(text) ? documentHeads(text, keys).flatMap(documentsIn) : undefined;
      const document = asMapping(each);
      const isList = asText(document?.get('kind'))?.endsWith('List') && document?.has('items');
      return isList ? documentsIn(document?.get('items') ?? null) : document;
    });
  const inFiles = (aliases: readonly string[], folder: Original['folder']): (Mapping | undefined)[] => {
    const given = written(aliases);
    const originals = folder === 'files' && typeof given === 'string' ? originalsOf(given) : [];
    const names = originals.length > 0 ? [] : flattened(given);
    const paths = names.flatMap((each) => (each instanceof Mapping ? flattened(each.get('path') ?? UNTOLD) : each));
    return [...originals, ...paths.map((name) => ({ name, folder }))].flatMap(({ name, folder }) =>
      name === undefined ? undefined : documentsOfFile(place, name, folder, keys).flatMap(documentsIn),
    );
  };
  const documents = [
    ...documentsIn(written(options.inline) ?? null),
    ...inFiles(options.file, 'files'),
    ...inFiles(options.template, 'templates'),
  ];
  const isGiven = written([...options.inline, ...options.file, ...options.template]) !== undefined;
  return documents.length === 0 && isGiven ? [undefined] : documents;
}

/** Whether a text is YAML with a key of its own, and not just an expression or a name. */
function isDocumentText(text: string): boolean {
  return /^\s*(- )?[\w"']+:\s|^\s*\{\s*"/m.test(text.replace(/\{\{[^]*?(\}\}|$)/g, '_'));
}
