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

/** Up to this many keys, comparing each is quicker than a hash table. */
const FEW_KEYS = 12;

/**
 * Its keys are all ordinary ones, `__proto__` too. A project has a hundred thousand mappings of two or three keys, and a
 * `Map` for each would take twice the memory and scatter it.
 */
export class Mapping implements ReadonlyMap<string, Value> {
  line = 0;
  endLine = 0;
  /** Where each key stands in `cells`. A mapping with many keys makes it on first use. */
  #places: Map<string, number> | undefined;

  /** @param cells For each entry in turn, its key, its value and its line. */
  constructor(private readonly cells: Value[] = []) {}

  get size(): number {
    return this.cells.length / 3;
  }

  get repeatsKey(): boolean {
    for (let at = 0; at < this.cells.length; at += 3) if (this.#placeOf(this.cells[at] as string) !== at) return true;
    return false;
  }

  has(key: string): boolean {
    return this.#placeOf(key) >= 0;
  }

  get(key: string): Value | undefined {
    const at = this.#placeOf(key);
    return at < 0 ? undefined : this.cells[at + 1];
  }

  lineOf(key: string): number {
    const at = this.#placeOf(key);
    return at < 0 ? this.line : (this.cells[at + 2] as number);
  }

  /** As in Ansible, a repeated key keeps its place and takes the last value. */
  set(key: string, value: Value, line = this.line): void {
    const at = this.#placeOf(key);
    if (at >= 0) return void this.cells.splice(at + 1, 2, value, line);
    this.#places?.set(key, this.cells.length);
    this.cells.push(key, value, line);
  }

  /** The first key that passes a test. */
  findKey(test: (key: string) => boolean): string | undefined {
    const { cells } = this;
    for (let at = 0; at < cells.length; at += 3) if (test(cells[at] as string)) return cells[at] as string;
    return undefined;
  }

  forEach(visit: (value: Value, key: string, mapping: this) => void): void {
    const { cells } = this;
    for (let at = 0; at < cells.length; at += 3) visit(cells[at + 1] as Value, cells[at] as string, this);
  }

  eachLocated(visit: (key: string, value: Value, line: number) => unknown): void {
    const { cells } = this;
    for (let at = 0; at < cells.length; at += 3)
      visit(cells[at] as string, cells[at + 1] as Value, cells[at + 2] as number);
  }

  located(): [key: string, value: Value, line: number][] {
    return this.#list((key, value, line) => [key, value, line]);
  }

  keys(): ArrayIterator<string> {
    return this.#list((key) => key).values();
  }

  values(): ArrayIterator<Value> {
    return this.#list((_, value) => value).values();
  }

  entries(): ArrayIterator<[string, Value]> {
    return this.#list((key, value): [string, Value] => [key, value]).values();
  }

  [Symbol.iterator](): ArrayIterator<[string, Value]> {
    return this.entries();
  }

  #list<T>(make: (key: string, value: Value, line: number) => T): T[] {
    const list: T[] = [];
    this.eachLocated((key, value, line) => list.push(make(key, value, line)));
    return list;
  }

  #placeOf(key: string): number {
    const { cells } = this;
    if (cells.length > FEW_KEYS * 3) return (this.#places ?? this.#index()).get(key) ?? -1;
    for (let at = 0; at < cells.length; at += 3) if (cells[at] === key) return at;
    return -1;
  }

  #index(): Map<string, number> {
    const places = new Map<string, number>();
    for (let at = 0; at < this.cells.length; at += 3) places.set(this.cells[at] as string, at);
    return (this.#places = places);
  }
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
