// What AWX makes of a query's output. Every command that counts nodes does it here.
import { isObject, type Json, type JsonObject } from '../base/json.js';
import { compareText } from '../base/order.js';
import { dropsOf, type Drop } from './drop-records.js';
import { jqErrorOf } from './jq/errors.js';
import type { JqOutcome } from './jq/run.js';
import { pythonText } from './python-values.js';

/** A row of AWX's audit table. */
export interface NodeRow {
  readonly name: string;
  readonly canonical_facts: Json;
  readonly facts: Json;
  /** The actions whose events gave it. */
  readonly events: string[];
  /** How many records gave it. */
  count: number;
}

export const LONGEST_NAME = 255;

/** The rows of one job. */
export class NodeTable {
  readonly #rows = new Map<string, NodeRow>();
  /** The action that first gave each name. */
  readonly #names = new Map<string, string>();

  get size(): number {
    return this.#rows.size;
  }

  rows(): NodeRow[] {
    return [...this.#rows.values()].sort((a, b) => compareText(a.name, b.name));
  }

  /** The row that has this identity. */
  rowOf(identity: Json): NodeRow | undefined {
    return this.#rows.get(identityKey(identity));
  }

  /** Counts what a query gave for one event, and says what was lost. */
  add(action: string, outcome: JqOutcome): Drop[] {
    if ('outputs' in outcome) return outcome.outputs.flatMap((output) => this.#record(action, output));
    if (outcome.tooLarge) return [];
    const error = jqErrorOf(outcome.error, outcome.endless);
    return [{ kind: 'query-runtime-error', consequence: outcome.endless ? 'job-lost' : 'event-discarded', error }];
  }

  #record(action: string, output: Json): Drop[] {
    const drops = dropsOf(output);
    if (drops.length > 0) return drops;
    const { name = null, canonical_facts: identity = null, facts = null } = output as JsonObject;

    const key = identityKey(identity);
    const known = this.#rows.get(key);
    if (known) {
      known.count++;
      if (!known.events.includes(action)) known.events.push(action);
      return drops;
    }
    const [text, consequence] = [pythonText(name), 'job-lost' as const];
    const first = this.#names.get(text);
    if (first === undefined) this.#names.set(text, action);
    else
      drops.push({ kind: 'query-name-collision', consequence, name: text, ...(first !== action && { other: first }) });
    if (text.length > LONGEST_NAME && [...text].length > LONGEST_NAME)
      drops.push({ kind: 'query-name-too-long', consequence });
    if (facts === null) drops.push({ kind: 'query-facts-missing', consequence });
    const [column] =
      Object.entries({ name: text, canonical_facts: identity, facts }).find(([, each]) => hasNul(each)) ?? [];
    if (column) drops.push({ kind: 'query-nul-character', consequence, column });
    this.#rows.set(key, { name: text, canonical_facts: identity, facts, events: [action], count: 1 });
    return drops;
  }
}

/** PostgreSQL takes a NUL character neither in a text nor anywhere in `jsonb`. */
function hasNul(value: Json): boolean {
  if (typeof value === 'string') return value.includes('\0');
  if (value === null || typeof value !== 'object') return false;
  return Object.entries(value).some(([key, item]) => key.includes('\0') || hasNul(item));
}

/** Equal for equal facts, in any key order. In Python true equals 1. */
export function identityKey(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(identityKey).join()}]`;
  if (!isObject(value)) return JSON.stringify(typeof value === 'boolean' ? Number(value) : value);
  return `{${Object.keys(value)
    .sort()
    .map((key) => `${JSON.stringify(key)}:${identityKey(value[key] ?? null)}`)
    .join()}}`;
}
