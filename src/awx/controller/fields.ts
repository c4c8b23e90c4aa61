// The API and the configuration as code use the same fields, so both are read with these.
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { redact } from '../../base/redact.js';
import { parseYaml } from '../../yaml/parse.js';
import { asBoolean, Mapping, toExactJson } from '../../yaml/values.js';

/** Starts a text of the configuration as code whose template could not be filled in. */
export const UNFILLED = '\0';

/** A record's text as a report may show it. */
export function shown(text: string): string {
  return redact(text.replaceAll(UNFILLED, ''));
}

export function textIn(record: JsonObject | undefined, field: string): string {
  const value = record?.[field];
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

export function numberIn(record: JsonObject | undefined, field: string): number | undefined {
  const value = record?.[field];
  return typeof value === 'number' ? value : undefined;
}

export function flagIn(record: JsonObject | undefined, field: string): boolean {
  return record?.[field] === true || asBoolean(textIn(record, field));
}

export function objectAt(record: JsonObject | undefined, ...fields: string[]): JsonObject | undefined {
  const found = fields.reduce<Json | undefined>((at, field) => (isObject(at) ? at[field] : undefined), record);
  return isObject(found) ? found : undefined;
}

export function objectsIn(value: Json | undefined): JsonObject[] {
  return Array.isArray(value) ? value.filter(isObject) : [];
}

/** Tags are one text with commas. The configuration as code may give a list. */
export function tagTextIn(record: JsonObject, field: string): string {
  const value = record[field];
  return Array.isArray(value) ? value.map((tag) => textIn({ tag }, 'tag')).join() : textIn(record, field);
}

/** Variables are a mapping, or its text as JSON or YAML. Undefined when they are neither. */
export function asVariables(value: Json | undefined): JsonObject | undefined {
  if (typeof value !== 'string') return isObject(value ?? {}) ? ((value ?? {}) as JsonObject) : undefined;
  if (value.startsWith(UNFILLED)) return undefined;
  try {
    const parsed: unknown = JSON.parse(value);
    if (isObject(parsed)) return parsed;
  } catch {
    // It may be YAML.
  }
  const { value: parsed } = parseYaml(value);
  return parsed === null || parsed instanceof Mapping ? ((toExactJson(parsed) ?? {}) as JsonObject) : undefined;
}

/** Whether some of a value is kept from us, or is known only when the configuration is applied. */
export function isOpaque(value: Json): boolean {
  if (typeof value === 'string') return value.startsWith(UNFILLED) || value.startsWith('$encrypted$');
  return typeof value === 'object' && value !== null && Object.values(value).some(isOpaque);
}

/** Whether a whole value is a template that could not be filled in. */
export function isUnfilled(value: Json | undefined): boolean {
  return typeof value === 'string' && value.startsWith(UNFILLED);
}
