// The types of value that an option can take. The build compiles their schemas with ajv, so no scan has to load ajv.
import type { ErrorObject, ValidateFunction } from 'ajv';
import { SEVERITIES, type Severity } from '../../base/diagnostics.js';
import { DEFAULT_LIMITS, type Limits } from '../../base/limits.js';
import { onDemand, packagePath } from '../../base/package.js';
import { NEED_KINDS, type NeedKind } from '../../catalog/modules/need/judge.js';
import { PROVIDED_KINDS, type Provided } from '../provided.js';

/** A task that the config accepts as a known gap. It has a `task`, a `line` or both. */
export interface Acceptance {
  readonly file: string;
  readonly task?: string;
  readonly line?: number;
  readonly reason: string;
  /** Where the entry itself stands in the config. */
  readonly configLine: number;
}

/** What the owner wants counted. */
export interface Counting {
  /** False to write no query for a module that only lists. */
  readonly listings?: boolean;
  /** The only device types to write queries for. */
  readonly types?: readonly string[];
}

export interface Values {
  switch: boolean;
  text: string;
  path: string;
  texts: readonly string[];
  paths: readonly string[];
  tags: readonly string[];
  rules: readonly string[];
  count: number;
  seconds: number;
  jobIds: readonly number[];
  callback: (message: string) => void;
  limits: Partial<Limits>;
  namedPaths: Readonly<Record<string, string>>;
  needs: Readonly<Record<string, NeedKind>>;
  severities: Readonly<Record<string, Severity>>;
  provided: Provided;
  counting: Counting;
  acceptances: readonly Acceptance[];
}
export type ValueType = keyof Values;

export interface Schema {
  readonly type?: string | readonly string[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly [keyword: string]: unknown;
}

const STRING = { type: 'string' };
const STRINGS = { type: 'array', items: STRING };
// A number may be given as text, because that is how a program gets it from an environment variable.
const AMOUNT = { type: ['number', 'string', 'null'], minimum: 0, pattern: '^\\d*\\.?\\d+(e\\d+)?$' };
const POSITIVE = { ...AMOUNT, exclusiveMinimum: 0, not: { type: 'string', pattern: '^[0.]+(e|$)' } };

const mappingTo = (values: Schema): Schema => ({ type: 'object', additionalProperties: values });
const objectOf = (keys: readonly string[], values: Schema): Schema => ({
  type: 'object',
  properties: Object.fromEntries(keys.map((key) => [key, values])),
});

const ACCEPTANCE = {
  type: 'object',
  properties: { file: STRING, task: STRING, line: { type: 'integer', minimum: 1 }, reason: STRING },
  additionalProperties: false,
  required: ['file', 'reason'],
  anyOf: [{ required: ['task'] }, { required: ['line'] }],
};

/** Each type's schema, and the words for it in an error. */
export const VALUE_TYPES: Readonly<Record<ValueType, readonly [schema: Schema, words: string]>> = {
  // Any value is true or false, so a switch is never refused.
  switch: [{}, 'true or false'],
  text: [STRING, 'text'],
  path: [STRING, 'text'],
  texts: [STRINGS, 'a list of text'],
  paths: [STRINGS, 'a list of text'],
  tags: [STRINGS, 'a list of text'],
  // A program may pass a custom rule as an object, which is checked when it is loaded.
  rules: [{ type: 'array', items: { type: ['string', 'object'] } }, 'a list of text'],
  count: [POSITIVE, 'a number above 0'],
  seconds: [POSITIVE, 'a number above 0'],
  jobIds: [{ type: 'array', items: { type: 'integer', minimum: 1, maximum: 1e15 } }, "a list of jobs' numbers"],
  // JSON Schema has no type for a function, so it is described as none of the others.
  callback: [{ not: { type: ['string', 'number', 'boolean', 'array', 'object'] } }, 'a function'],
  limits: [objectOf(Object.keys(DEFAULT_LIMITS), AMOUNT), 'an object of numbers'],
  namedPaths: [mappingTo(STRING), 'an object that maps names to paths'],
  needs: [mappingTo({ enum: NEED_KINDS }), `a mapping of modules to ${NEED_KINDS.join(', ')}`],
  severities: [mappingTo({ enum: SEVERITIES }), `a mapping of rule ids to ${SEVERITIES.join(', ')}`],
  provided: [
    { ...objectOf(PROVIDED_KINDS, STRINGS), additionalProperties: false },
    `a mapping of ${PROVIDED_KINDS.join(', ')} to lists of names`,
  ],
  counting: [
    {
      type: 'object',
      properties: { listings: { type: 'boolean' }, types: { ...STRINGS, minItems: 1 } },
      additionalProperties: false,
    },
    'a mapping with listings, types or both',
  ],
  acceptances: [{ type: 'array', items: ACCEPTANCE }, 'a list of mappings, each with file, task and reason'],
};

export function isList(type: ValueType): boolean {
  return VALUE_TYPES[type][0].type === 'array';
}

const validators = onDemand<Record<ValueType, ValidateFunction>>(packagePath('dist/project/options/validators.cjs'));

/** The first thing that keeps a value from being of this type, if there is any. */
export function typeErrorOf(type: ValueType, value: unknown): ErrorObject | undefined {
  const validate = validators()[type];
  return validate(value) ? undefined : validate.errors?.[0];
}
