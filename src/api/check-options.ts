import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import { isObject } from '../base/json.js';
import { DEFAULT_LIMITS } from '../base/limits.js';
import type { Warn } from '../base/progress.js';
import { givenIn, longFlagOf, type Table } from '../project/options/row.js';
import { OPTIONS, type Use } from '../project/options/table.js';
import { isList, typeErrorOf, VALUE_TYPES, type ValueType } from '../project/options/value-types.js';

/** Refuses a value that can't be used, and warns of the options that will have no effect. */
export function checkOptions(use: Use, options: object, warn: Warn): void {
  if (!isObject(options)) throw new PlaygraphError('The options must be an object, such as { isolated: true }.');
  const rows = new Map(Object.entries<Table[string]>(OPTIONS[use]));
  for (const [key, value] of givenIn(options)) {
    const type = rows.get(key)?.type;
    if (type && typeErrorOf(type, value))
      throw new PlaygraphError(`The option ${key} takes ${VALUE_TYPES[type][1]}.${remedyFor(type)}`);
    if (!type && !isUnset(key, value))
      warn(`${key} is not an option of ${use}, and was ignored.${didYouMean(key, rows.keys())}`);
  }
  const limits = Object.keys(DEFAULT_LIMITS);
  for (const [key] of givenIn(options.limits).filter(([name]) => !limits.includes(name)))
    warn(`${key} is not a known limit, and was ignored.${didYouMean(key, limits)}`);
}

function remedyFor(type: ValueType): string {
  if (isList(type)) return ' Put its value in [ ].';
  return type === 'text' || type === 'path' ? ' Put its value in quotes.' : '';
}

/** Says of each of these options that was given that it has no effect. */
export function warnIgnored(options: object, keys: readonly string[], when: string, warn: Warn): void {
  for (const [key, value] of givenIn(options)) {
    if (keys.includes(key) && !isUnset(key, value))
      warn(`${key === 'limits' ? 'A --max- flag' : (flagOf(key) ?? key)} has no effect ${when}.`);
  }
}

function flagOf(key: string): string | undefined {
  return longFlagOf(Object.values<Table>(OPTIONS).find((table) => Object.hasOwn(table, key))?.[key]);
}

/** Whether the value means the same as leaving the option out. */
function isUnset(key: string, value: unknown): boolean {
  if (flagOf(key)?.startsWith('--no-')) return value === true;
  return value === false || (typeof value === 'object' && givenIn(value).length === 0);
}
