// Which values are secrets by where they stand. Data and YAML text are both walked with this, so all outputs agree.
import { isObject, setOwn, type Json, type JsonObject } from '../base/json.js';
import { describesSecret, secretKindOf, WITHHELD, type SecretKind } from '../base/secret-names.js';
import { BLOCK_SECTIONS, isTaskKeyword, PLAY_SECTIONS } from './keywords.js';
import { holdsSecret, replaceRanges, secretsInText, type Range } from './secret-text.js';

/** The options that a module marks `no_log`: `name`, or `parent.name` for a suboption. */
export type NoLogOptions = ReadonlySet<string>;

/** Gives them for a module's name as it is written, or for a `group/` of `module_defaults`. */
export type NoLogLookup = (action: string) => NoLogOptions;

/** The keys of a mapping, each with the texts in its value. They are read only when needed. */
export interface Siblings {
  keys(): string[];
  /** The value, if it is a scalar. */
  text(key: string): string | undefined;
  /** The secrets' places in a value, as texts, when that value is guarded so. */
  guardedTexts(key: string, guard: Guard): string[];
}

/** What is known of a value from the keys above it. */
export interface Guard {
  readonly key?: string;
  /** Set when the value is a secret, or holds some. */
  readonly kind?: SecretKind;
  /** Whether all within it is secret, whatever its keys say. */
  readonly isWhole?: boolean;
  /** Set within a module's arguments. */
  readonly options?: NoLogOptions;
  /** Set for a play, block or task, a list of them, and their `module_defaults`. */
  readonly lookup?: NoLogLookup;
  /** Other content refers to this text, so it stays as it is. */
  readonly isName?: boolean;
}

const HOLDS_STEPS = new Set([...BLOCK_SECTIONS, ...PLAY_SECTIONS]);
const NAMES_PAIR = [
  'name',
  'key',
  'option',
  'variable',
  'var',
  'parameter',
  'param',
  'setting',
  'Name',
  'Key',
  'ParameterKey',
];
const VALUE_OF_PAIR = /^(values?|val|default|Value|ParameterValue)$/;

/** The guard of one key's value in a mapping. */
export function guardBelow(above: Guard, key: string, siblings: Siblings): Guard {
  if (above.lookup) return guardInStep(above.lookup, above.key, key, siblings);
  const { options } = above;
  if (above.isWhole || options?.has(key) || options?.has(`${above.key}.${key}`))
    return { key, kind: secretKindOf(key) === 'key' ? 'key' : 'password', isWhole: true };
  if ((key === 'data' || key === 'stringData') && siblings.text('kind') === 'Secret')
    return { key, kind: 'password', isWhole: true };
  const inherited = above.kind && above.kind !== 'credential' && !describesSecret(key) ? above.kind : undefined;
  return { key, kind: secretKindOf(key) ?? kindOfPair(key, siblings) ?? inherited, options };
}

/** The guard of a list's item. In a command's `argv`, the item before it may be the option that it is the value of. */
export function guardOfItem(above: Guard, before: unknown): Guard {
  const isOption = typeof before === 'string' && /^--?[\w-]+$/.test(before) && !/^--(no|ask)-|stdin$/.test(before);
  const kind = isOption ? secretKindOf(before) : undefined;
  return kind ? { kind } : above;
}

/** `{name: DB_PASSWORD, value: x}`, and a survey's question of the type `password`. */
function kindOfPair(key: string, siblings: Siblings): SecretKind | undefined {
  if (!VALUE_OF_PAIR.test(key)) return undefined;
  if (siblings.text('type') === 'password') return 'password';
  return NAMES_PAIR.map((each) => secretKindOf(siblings.text(each) ?? '')).find(Boolean);
}

function guardInStep(lookup: NoLogLookup, above: string | undefined, key: string, siblings: Siblings): Guard {
  if (above === 'module_defaults') return { options: lookup(key) };
  if (HOLDS_STEPS.has(key) || key === 'module_defaults' || key === 'apply') return { key, lookup };
  if (key === 'name' || key === 'notify' || key === 'listen' || key === 'register') return { isName: true };
  if (key === 'loop' || key.startsWith('with_')) return guardOfLoop(lookup, siblings);
  if (key === 'args' || key === 'action' || key === 'local_action') return { options: optionsIn(lookup, siblings) };
  if (isTaskKeyword(key)) return { key };
  // A role's parameter stands where a module does, but `mysql_password:` with arguments below it is a module.
  const isParameter = !key.includes('.') && !/^\w+=/.test(siblings.text(key) ?? 'a=');
  return { options: lookup(key), kind: isParameter ? secretKindOf(key) : undefined };
}

function optionsIn(lookup: NoLogLookup, siblings: Siblings): NoLogOptions {
  const named = (key: string): string[] => {
    if (key !== 'action' && key !== 'local_action') return isTaskKeyword(key) ? [] : [key];
    const texts = siblings.guardedTexts(key, { options: new Set(['module']) });
    return [siblings.text(key) ?? texts[0] ?? ''].map((text) => text.trim().split(/\s/)[0] ?? '');
  };
  const actions = siblings.keys().flatMap(named);
  return new Set(actions.flatMap((action) => [...lookup(action)]));
}

/** With `password: "{{ item.p }}"` each item's `p` is a secret, and with `"{{ item }}"` the whole item. */
function guardOfLoop(lookup: NoLogLookup, siblings: Siblings): Guard {
  const [variable = 'item'] = siblings.guardedTexts('loop_control', { options: new Set(['loop_var']) });
  const reference = new RegExp(
    String.raw`(?<![\w.])${variable.replace(/\W/g, '')}\b((?:\.\w+|\[['"]?\w+['"]?\])*)`,
    'g',
  );
  const fields = siblings
    .keys()
    .filter((key) => key !== 'loop' && !key.startsWith('with_'))
    .flatMap((key) => siblings.guardedTexts(key, guardInStep(lookup, undefined, key, siblings)))
    // A long text, such as a file's content, has more in it than the secret, and a lookup's term only says where that is.
    .filter((text) => /^\s*(\w+ )?\{\{[^{}]*\}\}\s*$/.test(text) && !/\b(lookup|query|q)\(|\w\[\s*[a-z_]/.test(text))
    .flatMap((text) => Array.from(text.matchAll(reference), ([, path = '']) => path.match(/\w+/g)?.at(-1) ?? ''));
  const isItem = (field: string): boolean =>
    /^\d*$/.test(field) || (field === 'value' && siblings.keys().includes('with_dict'));
  return fields.some(isItem) ? { kind: 'password' } : { options: new Set(fields) };
}

/** The parts of a scalar that are secret. */
export function secretRanges(text: string, { kind, key, options, isName }: Guard): Range[] {
  if (isName) return [];
  // A short number under a key's name is a count or a size, but a PIN is as short.
  if (kind && holdsSecret(text, kind) && (kind === 'password' || !/^\d{1,3}$/.test(text))) return [[0, text.length]];
  const isKeyValues = key === undefined && options !== undefined && options.size > 0;
  return secretsInText(text, isKeyValues ? (name) => options.has(name) : undefined);
}

/** Data as it may be shown. */
export function shownJson(value: Json, guard: Guard = {}): Json {
  return mapScalars(value, guard, (text, within) => {
    const ranges = secretRanges(text, within);
    return ranges.length > 0 ? replaceRanges(text, ranges) : undefined;
  });
}

export function shownObject(object: JsonObject, guard: Guard = {}): JsonObject {
  return shownJson(object, guard) as JsonObject;
}

/** The secrets in some data. */
export function secretsIn(value: Json, guard: Guard = {}): string[] {
  const found: string[] = [];
  mapScalars(value, guard, (text, within) => {
    for (const range of secretRanges(text, within)) found.push(text.slice(...range));
    return undefined;
  });
  return found;
}

/** What is made from data, such as a message or a query's output, without that data's secrets. */
export function withoutThese<T extends Json>(secrets: readonly string[], value: T): T {
  // A shorter one would be found in ordinary words.
  const long = [...new Set(secrets)].filter(({ length }) => length > 3).sort((a, b) => b.length - a.length);
  if (long.length === 0) return value;
  const hide = (text: string): string =>
    long
      .reduce(
        (rest, each) => rest.replaceAll(each, WITHHELD).replaceAll(JSON.stringify(each).slice(1, -1), WITHHELD),
        text,
      )
      // jq cuts a value short in its errors.
      .replace(/(?<=")[^"]{3,}?(?=\.\.\.)/g, (start) =>
        long.some((each) => each.startsWith(start)) ? WITHHELD : start,
      );
  return mapScalars(value, {}, (text) => (hide(text) === text ? undefined : hide(text))) as T;
}

/** Every scalar of a text that stands in a secret's place, whether or not it is a literal. */
export function textsAtSecrets(text: string, guard: Guard): string[] {
  if (guard.kind) return [text];
  const pairs = Array.from(text.matchAll(/([\w-]{2,100})=["']?(\{\{[^{}]*\}\})/g));
  return pairs.flatMap(([, name = '', value = '']) => (secretKindOf(name) || guard.options?.has(name) ? value : []));
}

/** `change` gives undefined for a text or number that stays. */
function mapScalars(value: Json, guard: Guard, change: (text: string, guard: Guard) => string | undefined): Json {
  if (typeof value === 'string' || typeof value === 'number') return change(String(value), guard) ?? value;
  if (Array.isArray(value))
    return value.map((item, index) => mapScalars(item, guardOfItem(guard, value[index - 1]), change));
  if (!isObject(value)) return value;
  const [result, siblings]: [JsonObject, Siblings] = [{}, new JsonSiblings(value)];
  for (const key of Object.keys(value))
    setOwn(result, key, mapScalars(value[key] as Json, guardBelow(guard, key, siblings), change));
  return result;
}

export class JsonSiblings implements Siblings {
  constructor(private readonly object: JsonObject) {}

  keys(): string[] {
    return Object.keys(this.object);
  }

  text(key: string): string | undefined {
    const value = this.object[key];
    return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
  }

  guardedTexts(key: string, guard: Guard): string[] {
    const found: string[] = [];
    mapScalars(this.object[key] ?? null, guard, (text, within) => void found.push(...textsAtSecrets(text, within)));
    return found;
  }
}
