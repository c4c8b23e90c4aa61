import type { Limits } from '../base/limits.js';
import { remember } from '../base/maps.js';
import { redactUrls, VAULT_TEXT } from '../base/redact.js';
import { WITHHELD } from '../base/secret-names.js';
import { entriesOf, spansOf, type Span } from '../yaml/spans.js';
import { isInclude } from './include.js';
import { splitWords, unquote } from './key-value.js';
import { BLOCK_SECTIONS, flagOf, isTaskKeyword, PLAY_SECTIONS } from './keywords.js';
import { isFreeForm } from './module-args.js';
import { replaceRanges, secretsInText, type Range } from './secret-text.js';
import type { NoLogLookup } from './secret-values.js';
import { carriesArguments, isHarmless } from './secrets.js';
import { secretsInSpans } from './secrets-in-spans.js';
import type { Task } from './task.js';

/** Stands for a line break within withheld text, so that the lines after it keep their numbers. No text file has a NUL. */
const GONE = '\n\0';

/** The lines of a YAML file without its secrets, vault text and the literal arguments of its `no_log` tasks. */
export class WithheldText {
  readonly #lines: readonly string[];

  /** `secretTasks` adds those that inherit `no_log` from another file. Without `lookup`, names are not judged. */
  constructor(
    text: string,
    secretTasks: readonly Task[],
    lookup: NoLogLookup | undefined,
    limits: Limits,
    hideVault = (vault: string): string => hide(vault),
  ) {
    const spans = spansOf(text, limits);
    const secrets = new Map([
      ...(lookup ? namedSecrets(spans, lookup) : []),
      ...secretScalars(text, spans, secretTasks),
    ]);
    // Comments stand between the scalars, and so does all of a file that can't be parsed.
    const between = (part: string): string =>
      lookup && (spans.length === 0 || part.includes('#')) ? replaceRanges(part, secretsInText(part), hide) : part;
    let [result, done] = ['', 0];
    for (const span of spans.filter(({ start, end }) => end > start)) {
      const written = text.slice(span.start, span.end);
      const replace = secrets.get(span);
      const isHidden = replace && written.replace(VAULT_TEXT, '').trim() !== '';
      result += between(text.slice(done, span.start)) + (isHidden ? replace(written) : written);
      done = span.end;
    }
    this.#lines = redactUrls(result + between(text.slice(done)))
      .replace(VAULT_TEXT, hideVault)
      .split(/(?<=\n)/);
  }

  /** Some lines, counted from 1 and inclusive. Withheld text of several lines takes one. */
  range(first: number, last: number): string {
    return this.#lines
      .slice(first - 1, last)
      .join('')
      .replace(/\n?\0/g, '');
  }

  /** Each line, without its break and under its own number. */
  get lines(): string[] {
    return this.#lines.map((line) => line.replace(/^\0|\n$/g, ''));
  }
}

/** The space around the text stays, since it holds a block scalar's indentation and last line break. */
function hide(secret: string, shown = WITHHELD): string {
  const body = secret.trim();
  const text = shown + GONE.repeat(body.split('\n').length - 1);
  return body === '' ? secret : secret.replace(body, () => text);
}

type Replace = (written: string) => string;

function namedSecrets(spans: readonly Span[], lookup: NoLogLookup): [Span, Replace][] {
  return Array.from(secretsInSpans(spans, lookup), ([span, ranges]) => [
    span,
    (written) => {
      const found = rangesAsWritten(span.text ?? '', ranges, written);
      return found ? replaceRanges(written, found, hide) : hide(written);
    },
  ]);
}

/** Finds parts of a scalar in its YAML. Undefined if quoting or folding has changed one, or if one is all of it. */
function rangesAsWritten(text: string, ranges: readonly Range[], written: string): Range[] | undefined {
  const found: Range[] = [];
  let [inText, inWritten] = [0, 0];
  for (const [start, end] of ranges) {
    const secret = text.slice(start, end);
    if (secret === text) return undefined;
    // The same letters may stand earlier, as in `user=admin password=admin`.
    const pattern = new RegExp(
      secret
        .slice(0, LONGEST_SOUGHT)
        .replace(/[^\w\s]/g, '\\$&')
        .replace(/\s+/g, '\\s+'),
      'g',
    );
    const earlier = text.slice(inText, start).match(pattern)?.length ?? 0;
    const match = Array.from(written.slice(inWritten).matchAll(pattern))[earlier];
    if (!match || secret.length > LONGEST_SOUGHT) return undefined;
    found.push([inWritten + match.index, inWritten + match.index + match[0].length]);
    [inText, inWritten] = [end, inWritten + match.index + match[0].length];
  }
  return found;
}

const LONGEST_SOUGHT = 5000;

function secretScalars(text: string, spans: readonly Span[], tasks: readonly Task[]): Map<Span, Replace> {
  const found = new Map<Span, Replace>(
    spans.filter(({ tag }) => tag?.startsWith('!vault')).map((span) => [span, hide]),
  );
  const seen = new Set<Span>();
  const addValue = (span: Span, key?: string): void => {
    if (span.text !== undefined) return void (isHarmless(span.text, key) || found.set(span, hide));
    if (seen.has(span)) return;
    seen.add(span);
    if (span.isMapping) for (const [name, value] of entriesOf(span)) addValue(value, name);
    else for (const item of span.children) addValue(item);
  };
  const owners = new Set([...spans.filter(setsNoLog), ...(tasks.length > 0 ? spansOfTasks(text, spans, tasks) : [])]);
  for (const owner of owners) {
    for (const [key, value] of entriesOf(owner)) {
      if (HOLDS_STEPS.has(key))
        for (const step of value.children.filter(({ isMapping }) => isMapping && !value.isMapping)) owners.add(step);
      else if (isInclude(key) || !carriesArguments(key)) continue;
      else if (value.text !== undefined && takesKeyValues(key)) found.set(value, keyValuesHidden(key, value.text));
      else if (/^(local_)?action$/.test(key) && value.isMapping)
        for (const [name, item] of entriesOf(value)) void (name === 'module' || addValue(item, name));
      else addValue(value);
    }
  }
  return found;
}

const HOLDS_STEPS = new Set([...BLOCK_SECTIONS, ...PLAY_SECTIONS, 'roles']);

function setsNoLog(span: Span): boolean {
  return span.isMapping && entriesOf(span).some(([key, { text }]) => key === 'no_log' && flagOf(text));
}

/** A task is the first mapping from its line on that has all its keys. Flow style can put more on that line. */
function spansOfTasks(text: string, spans: readonly Span[], tasks: readonly Task[]): Span[] {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const byLine = new Map<number, Span[]>();
  let line = 1;
  for (const span of spans.filter(({ isMapping }) => isMapping)) {
    while ((starts[line] ?? Infinity) <= span.start) line++;
    remember(byLine, line, () => []).push(span);
  }
  return tasks.flatMap(({ line: first, data }) => {
    const hasItsKeys = (span: Span): boolean =>
      [...data.keys()].every((key) => entriesOf(span).some(([name]) => name === key));
    for (let at = first; at <= data.endLine; at++) {
      const here = byLine.get(at)?.filter(hasItsKeys) ?? [];
      if (here.length > 0) return here;
    }
    return [];
  });
}

function takesKeyValues(key: string): boolean {
  return /^(local_)?action$/.test(key) || !isTaskKeyword(key);
}

/** `name=shop state=present` keeps its options' names, so that it is still a task that Ansible loads. */
function keyValuesHidden(key: string, text: string): Replace {
  if (isHarmless(text)) return (written) => written;
  const words = splitWords(text).map((word) => word.text);
  const module = key.endsWith('action') ? words.splice(0, 1) : [];
  const isPairs = !isFreeForm(module[0] ?? key) && words.every((word) => /^\w+=/.test(word));
  const pair = (word: string): string => {
    const [name, value] = [word.slice(0, word.indexOf('=')), unquote(word.slice(word.indexOf('=') + 1))];
    // What stays must need no quotes, whichever style the scalar has.
    return `${name}=${isHarmless(value, name) && /^[\w{}|()./ ]*$/.test(value) ? value : WITHHELD}`;
  };
  const shown = [...module.filter((name) => /^[\w.]+$/.test(name)), ...(isPairs ? words.map(pair) : [WITHHELD])];
  return (written) => hide(written, shown.join(' '));
}
