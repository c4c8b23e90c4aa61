// What the owner wants counted: `count:` in the config.
import { unique } from '../base/maps.js';
import type { Counting } from '../project/options/value-types.js';
import { entriesFor } from './shipped/read-shipped.js';

/** Whether a module only lists. Its query then counts all that the account has, and not what a job changed. */
export function onlyLists(fqcn: string): boolean {
  return entriesFor(fqcn, ({ queries }) => queries)[0]?.lists ?? /_(info|facts|list)(_v\d+)?$/.test(fqcn);
}

/** The device types that a query gives. Undefined if it takes one from the result. */
export function typesIn(program: string): string[] | undefined {
  const types = Array.from(program.matchAll(/\bdevice_type"?\s*:\s*(?:"(\w+)")?/g), ([, type]) => type);
  return types.length > 0 && types.every((type) => type !== undefined) ? unique(types) : undefined;
}

/** The key of `count:` that leaves a module without the query that it would get. */
export function whyLeftOut({ listings, types }: Counting, fqcn: string, program = ''): keyof Counting | undefined {
  if (listings === false && onlyLists(fqcn)) return 'listings';
  return types && typesIn(program)?.every((type) => !types.includes(type)) ? 'types' : undefined;
}

const TYPE_FILTER = /\n\| select\(\.facts\.device_type \| IN\((?:"\w+"(?:, )?)+\)\)$/;

/** A query apart from the last step that `withTypes` gave it, and the types that this step lets through. */
export function splitTypes(program: string): { program: string; types: string[] | undefined } {
  const found = TYPE_FILTER.exec(program);
  const types = found?.[0].match(/(?<=")\w+(?=")/g) ?? undefined;
  return { program: program.slice(0, found?.index), types };
}

/** A query that gives only nodes of these types. */
export function withTypes(program: string, types: readonly string[] | undefined): string {
  const given = typesIn(program);
  if (!types || program === '' || given?.every((type) => types.includes(type))) return program;
  const list = unique(types)
    .sort()
    .map((type) => `"${type}"`);
  return `${program}\n| select(.facts.device_type | IN(${list.join(', ')}))`;
}
