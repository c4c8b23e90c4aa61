// A result reaches AWX's jq as the module wrote it. JSON.parse would round long integers, drop the `.0` of a float, sort
// keys that look like numbers and refuse NaN, so those are carried as marked strings.
import type { Json } from '../base/json.js';

const MARK = '\uE000';
const MAY_BE_LOSSY = /[:,[]\s*(-?(\d{16}|\d+\.0\s*[,}\]]|Infinity)|NaN)|"\d+"\s*:/;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"(?:\s*:)?|-?(?:\d[\d.eE+-]*|Infinity)|NaN/g;
const MARKED = new RegExp(`"${MARK}(?:key(\\d+)|([\\w.+-]+))"`, 'g');

export function parseExactly(text: string): unknown {
  try {
    return JSON.parse(MAY_BE_LOSSY.test(text) ? text.replace(TOKEN, marked) : text);
  } catch (error) {
    // A string with millions of escapes outruns the pattern's stack.
    if (error instanceof RangeError) return JSON.parse(text);
    throw error;
  }
}

function marked(token: string): string {
  if (token.startsWith('"')) return /^"\d+"\s*:$/.test(token) ? `"${MARK}key${token.slice(1)}` : token;
  return /^-?\d{16}|\.0$|^-?[IN]/.test(token) ? `"${MARK}${token}"` : token;
}

/** The text that `parseExactly` read. */
export function stringifyExactly(value: Json): string {
  const text = JSON.stringify(value);
  return text.includes(MARK) ? text.replace(MARKED, (_, key?: string, number?: string) => number ?? `"${key}"`) : text;
}

/** A parsed value as it may be shown. A number that JavaScript can't hold becomes a text. */
export function withoutMarks<T extends Json>(value: T): T {
  return JSON.parse(JSON.stringify(value).replace(MARKED, '"$1$2"')) as T;
}
