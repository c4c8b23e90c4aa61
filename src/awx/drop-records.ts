import { isObject, type Json } from '../base/json.js';
import { isFalseInPython } from './python-values.js';

/** What is lost. */
export type Consequence = 'record-dropped' | 'event-discarded' | 'job-lost';

export type DropReason =
  | 'query-syntax'
  | 'query-runtime-error'
  | 'query-not-object'
  | 'query-identity-missing'
  | 'query-identity-null'
  | 'query-facts-missing'
  | 'query-name-missing'
  | 'query-name-collision'
  | 'query-name-too-long';

/** Something that AWX does not store, and why. */
export interface Drop {
  readonly kind: DropReason;
  readonly consequence: Consequence;
  readonly cause: string;
}

export const CONSEQUENCES: Readonly<Record<Consequence, string>> = {
  'record-dropped': 'AWX drops the record.',
  'event-discarded': 'AWX discards all that the event gave.',
  'job-lost': 'The whole job loses its nodes.',
};

export function syntaxDrop(message: string): Drop {
  return { kind: 'query-syntax', consequence: 'job-lost', cause: `jq can't compile the query: ${message}.` };
}

/** Why AWX stores no row for one output of a query. Empty for a sound record. */
export function dropsOf(output: Json): Drop[] {
  if (!isObject(output))
    return [
      { kind: 'query-not-object', consequence: 'job-lost', cause: `The query gives ${typeOf(output)}, not an object.` },
    ];
  const { name = null, canonical_facts: identity = null } = output;
  const drops: Drop[] = [];
  const drop = (kind: DropReason, cause: string): number => drops.push({ kind, consequence: 'record-dropped', cause });
  const hole = nullIn(identity);
  if (isFalseInPython(identity)) drop('query-identity-missing', 'The record has no canonical_facts, or empty ones.');
  else if (hole !== undefined) drop('query-identity-null', `canonical_facts${hole} is null.`);
  if (name === null)
    drop('query-name-missing', 'name' in output ? "The record's name is null." : 'The record has no name.');
  return drops;
}

function typeOf(value: Json): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'an array' : `a ${typeof value}`;
}

/** The path to the first null at any depth. */
function nullIn(value: Json): string | undefined {
  if (value === null) return '';
  if (typeof value !== 'object') return undefined;
  for (const [key, item] of Object.entries(value)) {
    const rest = nullIn(item);
    if (rest !== undefined) return `${Array.isArray(value) ? `[${key}]` : `.${key}`}${rest}`;
  }
  return undefined;
}
