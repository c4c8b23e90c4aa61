// Reads the top-level keys of the YAML documents in a text that may still be a Jinja template, such as a manifest.
import { listOf, mappingOf } from '../jinja/filters.js';
import { isTemplate, UNTOLD } from '../jinja/template.js';
import { parseYaml } from '../yaml/parse.js';
import { Mapping, type Value } from '../yaml/values.js';
import { readTemplateLines } from './template-lines.js';

const KEY = /^["']?([\w.-]+)["']?\s*:(?:\s+(.*))?$/;

/** The value of the first key in a document that the template leaves out. */
const LEFT_OUT = '-';

/**
 * One value for each document: a mapping with those of `keys` that it has and with its `items`, or a list of such.
 * Under an `{% if %}` the first key's value becomes a template that has the condition, and where the branches give a
 * key twice, each combination is a document of its own.
 */
export function documentHeads(template: string, keys: readonly string[]): Value[] {
  const withCondition = (text: string, condition: string | undefined, usesOwn: (text: string) => boolean): string => {
    if ((condition === undefined && !text.includes('{{')) || !keys.some((key) => text.includes(key))) return text;
    const start = /^\s*(- +)?/.exec(text)?.[0] ?? '';
    const [, key = '', written = ''] = KEY.exec(text.slice(start.length)) ?? [];
    if (!keys.includes(key)) return text;
    const value = scalarOf(written);
    if (isTemplate(value)) return usesOwn(value) ? `${start}${key}: ${UNTOLD}` : text;
    return key === keys[0] && condition && /^\w+$/.test(value) && !value.endsWith('List')
      ? `${start}${key}: {{ '${value}' if ${condition} else '${LEFT_OUT}' }}`
      : text;
  };
  let lines: string[] = [];
  const documents = [lines];
  readTemplateLines(template, (text, condition, usesOwn) => {
    const first = text.charAt(indentOf(text));
    if (first === '' || first === '#') return;
    const mark = first === '-' || first === '.' ? DOCUMENT_MARK.exec(text)?.[0] : undefined;
    if (mark) documents.push((lines = []));
    const line = mark ? text.slice(mark.length) : withCondition(text, condition, usesOwn);
    if (line !== '') lines.push(line);
  });
  return documents.flatMap((document) => headsOf(document, keys, 0));
}

const DOCUMENT_MARK = /^(?:---|\.\.\.)(?:[ \t]+#.*|[ \t]+|$)/;
const DEEPEST = 3;
const MOST_COMBINATIONS = 16;

/** The place of a line's first character that is no white space, or -1. */
function indentOf(line: string): number {
  let at = 0;
  while (at < line.length && line.charCodeAt(at) === 0x20) at++;
  const code = at < line.length ? line.charCodeAt(at) : 0;
  return code > 0x20 && code < 0x7f ? at : line.search(/\S/);
}

function headsOf(lines: readonly string[], keys: readonly string[], depth: number): Value[] {
  const [first] = lines;
  if (first === undefined) return [];
  if (depth > DEEPEST) return [UNTOLD];
  const indent = indentOf(first);
  if (/^\s*(\[|\{(?![{%]))/.test(first)) return [asJson(lines.join('\n'))];
  if (/^\s*-( |$)/.test(first))
    return [listOf(itemsOf(lines, indent).flatMap((item) => headsOf(item, keys, depth + 1)))];

  const found = new Map<string, Value[]>();
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as string;
    if (indentOf(line) > indent || /^\s*-( |$)/.test(line)) continue;
    const [, key, value = ''] = KEY.exec(line.trim()) ?? [];
    // An expression or an included template may bring any keys, or whole documents.
    if (key === undefined) return [UNTOLD];
    if (keys.includes(key)) found.set(key, [...(found.get(key) ?? []), scalarOf(value)]);
    if (key === 'items')
      found.set(key, value ? [UNTOLD] : headsOf(blockAfter(lines, index, indent), keys, depth + 1).slice(0, 1));
  }
  let combinations: [string, Value][][] = [[]];
  for (const [key, values] of found) {
    if (combinations.length * values.length > MOST_COMBINATIONS) return [UNTOLD];
    combinations = combinations.flatMap((before) =>
      values.map((value): [string, Value][] => [...before, [key, value]]),
    );
  }
  return combinations.map((entries): Mapping => mappingOf(entries));
}

/** The lines of each item of a list, with a space in place of its dash. */
function itemsOf(lines: readonly string[], indent: number): string[][] {
  const items: string[][] = [];
  for (const line of lines) {
    if (indentOf(line) <= indent) items.push([]);
    const text = indentOf(line) === indent ? line.replace(/^(\s*)-/, '$1 ') : line;
    if (text.trim() !== '') items.at(-1)?.push(text);
  }
  return items;
}

function blockAfter(lines: readonly string[], index: number, indent: number): string[] {
  const rest = lines.slice(index + 1);
  const end = rest.findIndex((line) => indentOf(line) <= indent && !/^\s*-( |$)/.test(line));
  return end < 0 ? rest : rest.slice(0, end);
}

function scalarOf(written: string): string {
  const text = written.replace(/\s+#.*/, '').replace(/^(["'])(.*)\1$/, '$2');
  return text === '' || /^[&*!|>]/.test(text) ? UNTOLD : text;
}

function asJson(text: string): Value {
  // An expression outside quotes is a number or a list, and YAML would read its braces as a mapping.
  return parseYaml(text.replace(/([:,[]\s*)\{\{.*?\}\}/g, '$1null')).value ?? UNTOLD;
}
