import { isStored } from '../../awx/drop-records.js';
import { pythonText } from '../../awx/python-values.js';
import { isObject, type Json } from '../../base/json.js';
import { deviceTypeOf, snakeCase } from '../../base/device-types.js';
import { isMadeUp, isReal } from './trial.js';
import type { QueryVerdict } from './verdict.js';

/** One member of `canonical_facts`. */
export interface IdentityPart {
  readonly key: string;
  /** The result's fields that it is made of, as far as the program shows them. */
  readonly fields: readonly string[];
  readonly constant: string | undefined;
  /** Whether a fixed value stands in when the field is missing. */
  readonly hasFallback?: boolean;
}

/** A query's identity, from its text or else from the records that it gave. */
export function identityOf({ outline, records }: QueryVerdict): IdentityPart[] {
  const members = outline.literal?.get('canonical_facts')?.members;
  if (members)
    return [...members].map(([key, { fields, literal, source }]) => ({
      key,
      fields,
      constant: literal,
      hasFallback: /\/\/("|\d|\{\}|\[\])/.test(source),
    }));
  const identities = records.map((record) => record.canonical_facts).filter(isObject);
  return Object.entries(identities[0] ?? {}).map(([key, value]) => {
    const isConstant =
      typeof value === 'string' && identities.length > 1 && identities.every((other) => other[key] === value);
    return { key, fields: [], constant: isConstant ? value : undefined };
  });
}

/** Whether a field's name says that it identifies something. */
export const isIdentifier = (name: string): boolean => /(^|_)(\w{0,2}id|arn|serial)$/.test(snakeCase(name));

export function deviceTypesOf({ outline, records, example }: QueryVerdict): string[] {
  const member = outline.literal?.get('facts')?.members?.get('device_type');
  if (member?.literal !== undefined) return [member.literal];
  // A value that is taken from the result would only echo a made-up one.
  if ((!example || isMadeUp(example)) && member && member.fields.length > 0 && !member.source.includes('"')) return [];
  return records
    .flatMap(({ facts }) => deviceTypeOf(facts) ?? [])
    .slice(0, 1)
    .filter((type) => !type.endsWith('-1'));
}

/** A node's name with `{key}` for each value of the result that it holds, so that it does not depend on the example. */
export function nameTemplateOf({ records, example }: QueryVerdict): string | undefined {
  const name = records.find(isStored)?.name;
  if (name === undefined || !example || isReal(example)) return undefined;
  const leavesOf = (key: string, value: Json): [key: string, text: string][] => {
    if (typeof value !== 'object') return typeof value === 'boolean' || value === '' ? [] : [[key, String(value)]];
    return Object.entries(value ?? {}).flatMap(([inner, item]) => leavesOf(Array.isArray(value) ? key : inner, item));
  };
  const leaves = leavesOf('', example.result).sort(([, a], [, b]) => b.length - a.length);
  const fill = (text: string): string => {
    const [key, value] = leaves.find(([, each]) => text.includes(each)) ?? [];
    return value === undefined ? text : text.split(value).map(fill).join(`{${key}}`);
  };
  return fill(pythonText(name));
}
