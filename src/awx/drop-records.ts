import { isObject, type Json } from '../base/json.js';
import type { JqError } from './jq/errors.js';
import { isFalseInPython } from './python-values.js';

/** What is lost. With `report-lost` AWX stores the row, and metrics-utility then builds no usage report. */
export type Consequence = 'record-dropped' | 'event-discarded' | 'job-lost' | 'report-lost';

/** Why AWX does not store something. Each `kind` is also the id of a rule. */
export type DropCause =
  | { readonly kind: 'query-syntax'; readonly message: string; readonly offset: number }
  | { readonly kind: 'query-runtime-error'; readonly error: JqError }
  | { readonly kind: 'query-not-object'; readonly type: string }
  | { readonly kind: 'query-identity-missing' }
  | { readonly kind: 'query-identity-null'; readonly path: string }
  | { readonly kind: 'query-facts-missing' }
  | { readonly kind: 'query-name-missing'; readonly isNull: boolean }
  | { readonly kind: 'query-name-too-long' }
  | { readonly kind: 'query-nul-character'; readonly column: string }
  /** `other` is the action whose event gave the name first, if that is another one. */
  | { readonly kind: 'query-name-collision'; readonly name: string; readonly other?: string };

export type Drop = DropCause & { readonly consequence: Consequence };

export function syntaxDrop({ message, offset }: { message: string; offset: number }): Drop {
  return { kind: 'query-syntax', consequence: 'job-lost', message, offset };
}

/** Why AWX stores no row for one output of a query. Empty for a sound record. */
export function dropsOf(output: Json): Drop[] {
  if (!isObject(output)) return [{ kind: 'query-not-object', consequence: 'job-lost', type: typeOf(output) }];
  const { name = null, canonical_facts: identity = null } = output;
  const [drops, consequence] = [[] as Drop[], 'record-dropped' as const];
  const path = nullIn(identity);
  if (isFalseInPython(identity)) drops.push({ kind: 'query-identity-missing', consequence });
  else if (path !== undefined) drops.push({ kind: 'query-identity-null', consequence, path });
  if (name === null) drops.push({ kind: 'query-name-missing', consequence, isNull: 'name' in output });
  return drops;
}

export const isStored = (output: Json): boolean => dropsOf(output).length === 0;

function typeOf(value: Json): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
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
