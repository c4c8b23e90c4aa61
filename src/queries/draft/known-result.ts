// What a module's result looks like: by its real results, or else by its code, tests and docs.
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { unique } from '../../base/maps.js';
import type { ModuleDocs } from '../../catalog/modules/docs.js';
import type { InferredShape } from '../../catalog/modules/results/inferred-shape.js';
import type { ResultOrigins } from '../../catalog/modules/results/origins.js';
import { withInferred } from '../judge/inferred-fields.js';
import { fieldsOf, type Fields, type Shape } from '../judge/result-shape.js';
import { BOOKKEEPING } from './vocabulary.js';

const DEEPEST = 5;
const MOST_KEYS = 200;

export const scalarShape = (example: Json): Shape => ({
  list: false,
  isConfirmed: true,
  fields: undefined,
  isOpen: false,
  example,
  condition: undefined,
});

/** Every field that any of these has a value for. */
export function fieldsOfResults(objects: readonly JsonObject[], depth = 0): Fields {
  const names = depth > DEEPEST ? [] : unique(objects.flatMap((each) => Object.keys(each))).slice(0, MOST_KEYS);
  return new Map(
    names.flatMap((name): [string, Shape][] => {
      const values = objects.map((each) => (Object.hasOwn(each, name) ? (each[name] ?? null) : null));
      const items = values.flat().filter((item) => item !== null && item !== '');
      const inner = items.filter(isObject);
      if (items[0] === undefined) return [];
      const shape = { ...scalarShape(items[0]), list: values.some(Array.isArray) };
      return [
        [name, inner.length > 0 ? { ...shape, example: undefined, fields: fieldsOfResults(inner, depth + 1) } : shape],
      ];
    }),
  );
}

/** `written` is what the module's own file hands back, and `code` its text with that of its utilities. */
export function fieldsOfModule(
  { returns }: ModuleDocs,
  inferred: InferredShape | undefined,
  written: InferredShape | undefined,
  code: string,
): Fields {
  const filled = written && withoutUnfilled(written);
  const documented = renamed(fieldsOf(returns ?? {}), filled, code);
  const fields = withInferred(withInferred(documented, inferred), filled);
  // Where the code sets what the docs describe, a plain field beside it comes from a rare way out, such as check mode.
  const isAsDocumented = [...documented].some(([name, shape]) => shape.fields && filled?.fields?.[name]);
  const given = [...fields].filter(
    ([name, { example }]) =>
      documented.has(name) || !(isOnlyNone(name, code) || (isAsDocumented && example !== undefined)),
  );
  return new Map(given.map(([name, shape]) => [name, withKeysRead(name, shape, code)]));
}

/** Without the keys that start as `None` or `[]` and stay so. */
function withoutUnfilled(written: InferredShape): InferredShape {
  const isFilled = ({ kind, item }: InferredShape): boolean =>
    kind !== 'none' && (kind !== 'list' || item !== undefined);
  const fields = Object.entries(written.fields ?? {}).filter(([, value]) => isFilled(value));
  return { ...written, fields: Object.fromEntries(fields) };
}

const setsKey = (name: string, code: string): boolean => new RegExp(`results?\\[["']${name}["']\\]`).test(code);

/** A result may start with `id=None` and never get one. */
const isOnlyNone = (name: string, code: string): boolean =>
  /^\w+$/.test(name) && new RegExp(`results? = dict\\([^)]{0,200}\\b${name}=None`).test(code) && !setsKey(name, code);

/** Docs that were copied from another module describe the right thing under the wrong key, or under none. */
function renamed(documented: Fields, written: InferredShape | undefined, code: string): Fields {
  const given = Object.entries(written?.fields ?? {}).filter(([key]) => !BOOKKEEPING.test(key) && key !== 'msg');
  const described = [...documented].filter(([name]) => !BOOKKEEPING.test(name));
  const isNeverSet = (name: string): boolean => described.length === 1 && /^\w+$/.test(name) && !setsKey(name, code);
  const stale = described.filter(
    ([name]) => written && !given.some(([key]) => key === name) && (written.isClosed === true || isNeverSet(name)),
  );
  const [first] = stale;
  if (!first) return documented;
  const lent = given.flatMap(([key, { kind }]): [string, Shape][] => {
    if (documented.has(key) || kind === 'scalar' || /(^|_)(id|name)$/.test(key)) return [];
    if (stale.length === 1 && first[1].fields) return [[key, first[1]]];
    return kind === 'list' ? [[key, { ...scalarShape(''), example: undefined, fields: new Map(stale) }]] : [];
  });
  // A plain field may come with whatever an open result is filled from.
  return new Map([...[...documented].filter(([name, { fields }]) => !fields || name !== first[0]), ...lent]);
}

/** Code that reads `result['vm']['id']` shows that the id is there. */
function withKeysRead(name: string, shape: Shape, code: string): Shape {
  if (shape.example !== undefined || shape.isClosed || !/^\w+$/.test(name)) return shape;
  const read = new RegExp(`\\[["']${name}["']\\](?:\\[0\\])?(?:\\[|\\.get\\()["'](\\w*id|arn)["']`, 'gi');
  const more = [...code.matchAll(read)].map(([, key = '']): [string, Shape] => [key, scalarShape(`${key}-1`)]);
  return more.length > 0 ? { ...shape, fields: new Map([...more, ...(shape.fields ?? [])]) } : shape;
}

/** Docs often describe one resource where the code gives a map of them by name. */
export function withMaps(fields: Fields, origins: ResultOrigins, path: readonly string[] = []): Fields {
  return new Map(
    [...fields].map(([name, shape]) => {
      const value = origins.valueOfMap([...path, name]);
      const inner = shape.fields ?? new Map<string, Shape>();
      if (!value) return [name, shape.fields ? { ...shape, fields: withMaps(inner, origins, [...path, name]) } : shape];
      const isShownAsMap = inner.size > 0 && [...inner.values()].every((each) => each.fields);
      const [first] = isShownAsMap ? inner.values() : [shape];
      const item = { ...shape, example: undefined, fields: withInferred(first?.fields ?? new Map(), value, false) };
      return [name, { ...item, fields: new Map([['name-1', item]]) }];
    }),
  );
}

/** Where nothing is known of a value, a module for the same thing may document it under the same key. */
export function withKin(fields: Fields, kin: readonly Fields[]): Fields {
  return new Map(
    [...fields].map(([name, shape]) => {
      const isBlank = !shape.fields?.size && shape.example === undefined && !shape.isClosed;
      const lent = isBlank ? kin.map((each) => each.get(name)?.fields).find((each) => each?.size) : undefined;
      return [name, lent ? { ...shape, fields: lent } : shape];
    }),
  );
}

/** An object with all of these fields. */
export function exampleOf(fields: Fields): JsonObject {
  return Object.fromEntries(
    [...fields].map(([name, { example, fields: inner, list }]) => {
      const item = example ?? exampleOf(inner ?? new Map());
      return [name, list === true ? [item] : item];
    }),
  );
}
