import type { Json } from '../../../base/json.js';
import { unique } from '../../../base/maps.js';

/** What a module's code or tests show of a value in its result. It says nothing where they show nothing. */
export interface InferredShape {
  readonly kind: 'unknown' | 'none' | 'scalar' | 'dict' | 'list';
  readonly literal?: Json;
  /** Of a dict. */
  readonly fields?: Readonly<Record<string, InferredShape>>;
  /** Whether a dict has no other keys. */
  readonly isClosed?: boolean;
  /** Of a list. */
  readonly item?: InferredShape;
  /** Whether the code leaves it out, or sets it to None, under some condition. */
  readonly isOptional?: boolean;
}

export const UNKNOWN: InferredShape = { kind: 'unknown' };

export const fieldOf = ({ fields = {} }: InferredShape, name: string): InferredShape | undefined =>
  Object.hasOwn(fields, name) ? fields[name] : undefined;

/** What holds for a value that may be any of these. */
export function anyOfShapes(values: readonly InferredShape[]): InferredShape {
  if (values.length === 1) return values[0] ?? UNKNOWN;
  const some = values.filter(({ kind }) => kind !== 'none');
  const known = some.filter(({ kind }) => kind !== 'unknown');
  const [first] = known;
  if (!first) return some.length === 0 && values[0] ? values[0] : UNKNOWN;

  if (known.some(({ kind }) => kind !== first.kind)) return UNKNOWN;
  const isWhole = known.length === some.length;
  if (first.kind === 'scalar') return isWhole ? { kind: 'scalar' } : UNKNOWN;
  if (first.kind === 'list') {
    const items = [...known.flatMap(({ item }) => item ?? []), ...(isWhole ? [] : [UNKNOWN])];
    return { kind: 'list', item: items.length > 0 ? anyOfShapes(items) : undefined };
  }
  const isClosed = isWhole && known.every((each) => each.isClosed);
  const names = unique(known.flatMap(({ fields }) => Object.keys(fields ?? {})));
  // An open dict may hold anything under a name that it is not known to have.
  const valuesOf = (name: string): InferredShape[] =>
    some.flatMap((each) => fieldOf(each, name) ?? (each.isClosed ? [] : UNKNOWN));
  return {
    kind: 'dict',
    isClosed,
    fields: Object.fromEntries(names.map((name) => [name, anyOfShapes(valuesOf(name))])),
  };
}

/** The same value once code that we can't see may have added to it. */
export function opened(value: InferredShape): InferredShape {
  if (value.kind === 'list') return { kind: 'list', item: opened(value.item ?? UNKNOWN) };
  if (value.kind !== 'dict') return value.kind === 'none' ? UNKNOWN : { kind: value.kind };
  return {
    kind: 'dict',
    fields: Object.fromEntries(Object.entries(value.fields ?? {}).map(([name, each]) => [name, opened(each)])),
  };
}

/** A dict after `update`. */
export function updated(dict: InferredShape, more: InferredShape): InferredShape {
  const names = unique([...Object.keys(dict.fields ?? {}), ...Object.keys(more.fields ?? {})]);
  const valueOf = (name: string): InferredShape =>
    anyOfShapes([fieldOf(dict, name) ?? [], fieldOf(more, name) ?? (more.isClosed ? [] : UNKNOWN)].flat());
  return {
    kind: 'dict',
    isClosed: dict.isClosed && more.isClosed,
    fields: Object.fromEntries(names.map((name) => [name, valueOf(name)])),
  };
}
