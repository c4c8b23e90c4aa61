// AWX handles results and records as Python values.
import { omit, type Json, type JsonObject } from '../base/json.js';

export function isFalseInPython(value: Json): boolean {
  return !value || (typeof value === 'object' && Object.keys(value).length === 0);
}

/** What `str()` gives. */
export function pythonText(value: Json, isInside = false): string {
  if (typeof value === 'string') return isInside ? `'${value.replace(/['\\]/g, '\\$&')}'` : value;
  if (typeof value === 'number') return Number.isInteger(value) ? BigInt(value).toString() : String(value);
  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (Array.isArray(value)) return `[${value.map((item) => pythonText(item, true)).join(', ')}]`;
  const members = Object.entries(value).map((pair) => pair.map((each) => pythonText(each, true)).join(': '));
  return `{${members.join(', ')}}`;
}

/** ansible-runner replaces a larger result with `{}`. */
const LARGEST_RESULT = 700_000;

/** What a job's event holds of a result that a task registered. */
export function asInEvent(registered: JsonObject): JsonObject {
  const result = omit(registered, 'failed', 'skipped');
  return dumpedLength(result) > LARGEST_RESULT ? {} : result;
}

/** `json.dumps` puts a space after each separator, and spells out what is not ASCII. */
function dumpedLength(value: Json): number {
  if (typeof value !== 'object' || value === null)
    return JSON.stringify(value).replace(/[\x80-\uffff]/g, '\\u0000').length;
  const parts = Array.isArray(value) ? value : Object.entries(value).flat();
  const length = parts.reduce<number>((sum, part) => sum + dumpedLength(part) + 2, 0);
  return Math.max(2, length);
}
