import type { Json } from '../base/json.js';

export type Consequence = 'record-dropped' | 'event-discarded' | 'job-lost';

export type DropReason =
  | 'query-syntax'
  | 'query-runtime-error'
  | 'query-not-object'
  | 'query-identity-missing'
  | 'query-identity-null'
  | 'query-name-missing'
  | 'query-name-collision'
  | 'query-name-too-long';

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

/** What Python takes for false. */
export function isEmpty(value: Json): boolean {
  return !value || (typeof value === 'object' && Object.keys(value).length === 0);
}

/** The path to the first null at any depth. */
export function nullIn(value: Json): string | undefined {
  if (value === null) return '';
  if (typeof value !== 'object') return undefined;
  for (const [key, item] of Object.entries(value)) {
    const rest = nullIn(item);
    if (rest !== undefined) return `${Array.isArray(value) ? `[${key}]` : `.${key}`}${rest}`;
  }
  return undefined;
}
