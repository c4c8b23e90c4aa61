import { isObject } from '../../base/json.js';
import { deviceTypeOf } from '../device-types.js';
import type { Probe } from './probe.js';

/** One member of `canonical_facts`. */
export interface IdentityPart {
  readonly key: string;
  /** The result's fields that it is made of, as far as the program shows them. */
  readonly fields: readonly string[];
  readonly constant: string | undefined;
}

/** A query's identity, from its text or else from the records that it gave. */
export function identityOf({ outline, records }: Probe): IdentityPart[] {
  const members = outline.record?.get('canonical_facts')?.members;
  if (members) return [...members].map(([key, { fields, literal }]) => ({ key, fields, constant: literal }));
  const identities = records.map((record) => record.canonical_facts).filter(isObject);
  return Object.entries(identities[0] ?? {}).map(([key, value]) => {
    const isConstant =
      typeof value === 'string' && identities.length > 1 && identities.every((other) => other[key] === value);
    return { key, fields: [], constant: isConstant ? value : undefined };
  });
}

export function deviceTypesOf({ outline, records }: Probe): string[] {
  const member = outline.record?.get('facts')?.members?.get('device_type');
  if (member?.literal !== undefined) return [member.literal];
  // A value that is taken from the result would only echo a made-up one.
  if (member && member.fields.length > 0 && !member.source.includes('"')) return [];
  return [...new Set(records.flatMap(({ facts }) => deviceTypeOf(facts) ?? []))].slice(0, 1);
}
