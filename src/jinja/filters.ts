// The filters whose result follows from their arguments alone.
import { parseYaml } from '../yaml/parse.js';
import { asBoolean, Mapping, Sequence, type Value } from '../yaml/values.js';

/** Ends an evaluation that needs what only a run can tell. One instance serves, since making a trace is slow. */
export const UNKNOWN = new Error('Only a run can tell.');

/** The letters that filling in one template may read and make, over all its possible values. */
export const MOST_LETTERS = 1_000_000;

/** `replace` and `join` multiply a text, so its length is worked out before it is made. */
function joined(parts: readonly string[], glue: string): string {
  if (parts.reduce((sum, { length }) => sum + length + glue.length, 0) > MOST_LETTERS) throw UNKNOWN;
  return parts.join(glue);
}

export function isTrue(value: Value): boolean {
  if (value instanceof Sequence) return value.items.length > 0;
  return value instanceof Mapping ? value.size > 0 : Boolean(value);
}

export function textOf(value: Value | undefined): string {
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'object' || value === undefined) throw UNKNOWN;
  return String(value);
}

export function listOf(items: readonly Value[]): Sequence {
  return new Sequence([...items]);
}

export function mappingOf(entries: Iterable<readonly [string, Value]>): Mapping {
  const mapping = new Mapping();
  for (const [key, value] of entries) mapping.set(key, value);
  return mapping;
}

/** The items that `dict2items` and `with_dict` make. */
export function pairsOf(mapping: Mapping): Mapping[] {
  return [...mapping].map(([key, value]) => mappingOf(Object.entries({ key, value })));
}

/** As written: an item may still be a template. */
function itemsOf(value: Value): readonly Value[] {
  if (value instanceof Mapping) return [...value.keys()];
  if (value instanceof Sequence) return value.items;
  throw UNKNOWN;
}

function known(value: Value | undefined): Value {
  if (value === undefined) throw UNKNOWN;
  return value;
}

export interface FilterCall {
  readonly args: readonly Value[];
  readonly keywords: ReadonlyMap<string, Value>;
  /** Fills in an item, which is left as written until it is needed. */
  readonly render: (value: Value) => Value;
}

type Filter = (value: Value, call: FilterCall) => Value;

/** A filter that is known only with so many arguments, none of them named. */
const taking =
  (most: number, filter: Filter): Filter =>
  (value, call) => {
    if (call.args.length > most || call.keywords.size > 0) throw UNKNOWN;
    return filter(value, call);
  };

const ofText = (change: (text: string) => string): Filter => taking(0, (value) => change(textOf(value)));

const textsOf = (value: Value, { render }: FilterCall): string[] => itemsOf(value).map((each) => textOf(render(each)));

function flattened(value: Value, call: FilterCall): Value[] {
  return itemsOf(value)
    .map(call.render)
    .flatMap((item) => (item instanceof Sequence ? flattened(item, call) : (item ?? [])));
}

function attributes(value: Value, { args, keywords, render }: FilterCall): Value {
  if (args.length > 0 || keywords.size !== 1) throw UNKNOWN;
  const path = textOf(keywords.get('attribute')).split('.');
  const step = (within: Value, key: string): Value => {
    const mapping = render(within);
    return known(mapping instanceof Mapping ? mapping.get(key) : undefined);
  };
  return listOf(itemsOf(value).map((item) => path.reduce(step, item)));
}

const unlessText: Filter = (value) => known(typeof value === 'string' ? undefined : value);

export const FILTERS: ReadonlyMap<string, Filter> = new Map<string, Filter>([
  ['bool', (value) => asBoolean(value)],
  ['lower', ofText((text) => text.toLowerCase())],
  ['upper', ofText((text) => text.toUpperCase())],
  ['trim', ofText((text) => text.trim())],
  ['string', ofText((text) => text)],
  ['basename', ofText((text) => text.replace(/^.*\//, ''))],
  ['replace', taking(2, (value, { args }) => joined(textOf(value).split(textOf(args[0])), textOf(args[1])))],
  ['split', taking(1, (value, { args }) => listOf(textOf(value).split(textOf(args[0]))))],
  ['ternary', taking(2, (value, { args }) => known(args[isTrue(value) ? 0 : 1]))],
  ['list', (value) => (value instanceof Sequence ? value : listOf(itemsOf(value)))],
  ['first', (value, { render }) => render(known(itemsOf(value)[0]))],
  ['last', (value, { render }) => render(known(itemsOf(value).at(-1)))],
  ['join', taking(1, (value, call) => joined(textsOf(value, call), textOf(call.args[0] ?? '')))],
  ['flatten', taking(0, (value, call) => listOf(flattened(value, call)))],
  ['map', attributes],
  // What is no text passes these unchanged.
  ['from_yaml', taking(0, (value) => (typeof value === 'string' ? known(parseYaml(value).value) : value))],
  ['from_yaml_all', taking(0, unlessText)],
  ['from_json', taking(0, unlessText)],
  ['dict2items', taking(0, (value) => known(value instanceof Mapping ? listOf(pairsOf(value)) : undefined))],
]);
