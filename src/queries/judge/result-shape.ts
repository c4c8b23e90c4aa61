import { isObject, type Json } from '../../base/json.js';
import type { ReturnSpec, Specs } from '../../catalog/modules/docs.js';
import { parseYaml } from '../../yaml/parse.js';
import { toExactJson } from '../../yaml/values.js';

/** What the `RETURN` docs say of one value, with their habits evened out. */
export interface Shape {
  /** Whether it is a list. `either` when the docs do not say, or say both. */
  readonly list: boolean | 'either';
  /** Whether the type and a sample agree on that. */
  readonly isConfirmed: boolean;
  /** The fields of the object, or of each item. */
  readonly fields: Fields | undefined;
  /** Whether it may have fields that the docs leave out. */
  readonly isOpen: boolean;
  /** Whether the code shows that it has no other fields. */
  readonly isClosed?: boolean;
  /** For a scalar or a list of them: an example. */
  readonly example: Json | undefined;
  /** When it is returned, if a resource can exist without it. */
  readonly condition: string | undefined;
}

export type Fields = ReadonlyMap<string, Shape>;

/** Conditions that hold whenever there is a resource to count. */
const USUAL = /\b(always|success\w*|changed?|present|exists?|found|creat\w+|not (check|absent)|unless)\b|^$/i;

/** Unlike "when state is present", this is said of the field itself. */
const ONLY_IF_THERE = /^(only )?(when|if) (it is )?present\.?$/i;

export function fieldsOf(specs: Specs<ReturnSpec>): Fields {
  return new Map(Object.entries(specs).map(([name, spec]) => [name, shapeOf(name, spec)]));
}

function shapeOf(name: string, { type = '', elements, returned = '', sample, contains }: ReturnSpec): Shape {
  const isScalar = /^(str|int|float|bool|path)/.test(type) && !contains;
  const given = isScalar ? undefined : unwrap(name, parseSample(sample));
  const ofSample = given === undefined ? undefined : shapeOfValue(given);
  const condition = USUAL.test(returned) && !ONLY_IF_THERE.test(returned) ? undefined : returned;
  const scalar = (kind: string, value: Json | undefined): Json => {
    if (kind.startsWith('bool')) return true;
    if (/^(int|float)/.test(kind)) return Number(value) || 1;
    return typeof value === 'string' && value ? value : `${name}-1`;
  };
  if (isScalar) {
    const example = scalar(type, typeof sample === 'number' ? String(sample) : sample);
    return {
      list: false,
      isConfirmed: true,
      fields: undefined,
      isOpen: typeof sample === 'object',
      example,
      condition,
    };
  }
  const declared = /^(list$|dict)/.test(type) ? type === 'list' : undefined;
  const list =
    ofSample && declared !== undefined && ofSample.list !== declared
      ? 'either'
      : (declared ?? ofSample?.list ?? 'either');
  const own = contains && Object.keys(contains).length > 0 ? fieldsOf(contains) : undefined;
  const fields = own ? new Map([...(ofSample?.fields ?? []), ...own]) : ofSample?.fields;
  const example = fields
    ? undefined
    : (ofSample?.example ?? (elements && elements !== 'dict' ? scalar(elements, undefined) : undefined));
  return {
    list,
    isConfirmed: declared !== undefined && ofSample?.list === declared,
    fields,
    isOpen: !own,
    example,
    condition,
  };
}

function shapeOfValue(value: Json): Shape {
  const item = Array.isArray(value) ? value[0] : value;
  const fields = isObject(item)
    ? new Map(Object.entries(item).map(([name, each]) => [name, shapeOfValue(each ?? `${name}-1`)]))
    : undefined;
  const example = typeof item === 'object' ? undefined : item;
  return {
    list: Array.isArray(value),
    isConfirmed: false,
    fields,
    isOpen: typeof value === 'object',
    example,
    condition: undefined,
  };
}

/** A sample is often JSON or a Python literal inside a string. */
function parseSample(sample: Json | undefined): Json | undefined {
  if (typeof sample !== 'string') return typeof sample === 'object' ? (sample ?? undefined) : undefined;
  const { value, problems } = /^\s*[[{"]/.test(sample)
    ? parseYaml(sample.trim().replace(/,$/, ''))
    : { value: undefined, problems: [] };
  const parsed = problems.some(({ severity }) => severity === 'error') ? null : toExactJson(value);
  return typeof parsed === 'object' ? (parsed ?? undefined) : undefined;
}

/** A sample often repeats its own key around the value. */
function unwrap(name: string, sample: Json | undefined): Json | undefined {
  const inner =
    isObject(sample) &&
    Object.hasOwn(sample, name) &&
    Object.keys(sample).every((key) => key === name || key === 'changed')
      ? sample[name]
      : undefined;
  return typeof inner === 'object' && inner !== null ? inner : sample;
}

/** Every field at any depth, with its name. */
export function allFields(fields: Fields): [string, Shape][] {
  return [...fields].flatMap(([name, shape]) => [
    [name, shape] as [string, Shape],
    ...allFields(shape.fields ?? new Map()),
  ]);
}
