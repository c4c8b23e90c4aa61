import { setOwn, type Json, type JsonObject } from '../base/json.js';
import { redact } from '../base/redact.js';

/** A YAML value that remembers where it was written. */
export type Value = null | boolean | number | string | Tagged | Sequence | Mapping;

/** A `!vault` or `!unsafe` scalar: text that Ansible never treats as a template. Vault text is not kept. */
export class Tagged {
  constructor(
    readonly tag: 'vault' | 'unsafe',
    readonly text: string,
  ) {}
}

export class Sequence {
  constructor(
    public items: Value[] = [],
    /** The line of each item. */
    public lines: number[] = [],
  ) {}
}

/** A `Map`, so that `__proto__` and `constructor` are ordinary keys. */
export class Mapping extends Map<string, Value> {
  line = 0;
  endLine = 0;
  /** The line of each key, in the keys' order. */
  lines: number[] = [];

  /** Sets a key. As in Ansible, a repeated key keeps its place and takes the last value. */
  put(key: string, value: Value, line: number): void {
    if (this.has(key)) this.lines[indexIn(this, key)] = line;
    else this.lines.push(line);
    this.set(key, value);
  }

  lineOf(key: string): number {
    return this.lines[indexIn(this, key)] ?? this.line;
  }

  *located(): Generator<[key: string, value: Value, line: number]> {
    let index = 0;
    for (const [key, value] of this) yield [key, value, this.lines[index++] ?? this.line];
  }

  /** `located` for code that runs on every task, where a generator costs too much. */
  eachLocated(visit: (key: string, value: Value, line: number) => unknown): void {
    let index = 0;
    this.forEach((value, key) => visit(key, value, this.lines[index++] ?? this.line));
  }
}

function indexIn(mapping: Mapping, key: string): number {
  let index = 0;
  for (const each of mapping.keys()) {
    if (each === key) return index;
    index++;
  }
  return -1;
}

export function asMapping(value: Value | undefined): Mapping | undefined {
  return value instanceof Mapping ? value : undefined;
}

/** A scalar as text. Undefined for null, a list or a mapping. */
export function asText(value: Value | undefined): string | undefined {
  if (value instanceof Tagged) return value.text;
  return value === undefined || typeof value === 'object' ? undefined : String(value);
}

/** Ansible takes several spellings for true, and all else for false. */
export function asBoolean(value: Value | undefined): boolean {
  return /^(y|yes|on|1|true|t)$/i.test(asText(value)?.trim() ?? '');
}

/** Ansible takes one value wherever it takes a list. */
export function asList(value: Value | undefined): readonly Value[] {
  if (value instanceof Sequence) return value.items;
  return value === undefined || value === null ? [] : [value];
}

export function asTexts(value: Value | undefined): string[] {
  if (value === undefined) return [];
  if (typeof value === 'string') return [value];
  return asList(value)
    .map(asText)
    .filter((text) => text !== undefined);
}

/** The value at a path of keys. */
export function dig(value: Value | undefined, ...keys: string[]): Value | undefined {
  let current = value;
  for (const key of keys) current = asMapping(current)?.get(key);
  return current;
}

/** A value as it may be shown: without vault text, and the passwords in its URLs. */
export function toJson(value: Value | undefined): Json {
  return convert(value, redact);
}

export function toJsonObject(entries: Iterable<[string, Value]> = []): JsonObject {
  // A URL among `key=value` text is split at its parameter, which leaves the secret as a value of its own.
  const isSplit = (key: string): boolean => /[?&;]/.test(key) && redact(`${key}=a`).endsWith('***');
  const object: JsonObject = {};
  for (const [key, value] of entries) setOwn(object, redact(key), isSplit(key) ? '***' : toJson(value));
  return object;
}

/** A value exactly as written, for published docs and for a query's input. */
export function toExactJson(value: Value | undefined): Json {
  return convert(value, (text) => text);
}

function convert(value: Value | undefined, show: (text: string) => string): Json {
  if (typeof value === 'string') return show(value);
  if (value instanceof Mapping) {
    const object: JsonObject = {};
    value.forEach((item, key) => setOwn(object, show(key), convert(item, show)));
    return object;
  }
  if (value instanceof Sequence) return value.items.map((item) => convert(item, show));
  if (value instanceof Tagged) return show(value.text);
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  return value ?? null;
}

/** Every scalar within a value, as text. */
export function textsIn(value: Value): string[] {
  if (value instanceof Mapping) return [...value.values()].flatMap(textsIn);
  return value instanceof Sequence ? value.items.flatMap(textsIn) : asTexts(value);
}
