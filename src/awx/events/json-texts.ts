// Finds the JSON in a line that a log, a collector or psql wrote.
import type { Json } from '../../base/json.js';
import { parseExactly } from '../exact-json.js';

const OBJECT_START = /\{\s*"/g;
const COPY_ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Undefined if the text is not JSON. */
export function jsonOf(text: string): Json | undefined {
  try {
    return parseExactly(text) as Json;
  } catch {
    return undefined;
  }
}

/** A value as it was before PostgreSQL's COPY wrote it in its text format. */
export const withoutCopyEscapes = (text: string): string =>
  text.replace(/\\(.)/g, (_, letter: string) => COPY_ESCAPES[letter] ?? letter);

/**
 * The objects in a text, and the pieces that start as one but are not JSON. Whatever stands around them is passed over:
 * a syslog header, colour codes, or the brackets and commas of a list.
 */
export function objectsIn(text: string): { values: Json[]; broken: string[] } {
  const start = text.search(OBJECT_START);
  // Nearly every line holds one object, and then nothing needs to be scanned.
  const only = start < 0 ? undefined : jsonOf(text.slice(start, text.lastIndexOf('}') + 1));
  if (only !== undefined && !text.includes('{', text.lastIndexOf('}'))) return { values: [only], broken: [] };

  const found = scan(text);
  if (found.broken.length === 0 || !text.includes('\\\\"')) return found;
  // `\copy (select row_to_json(…)) to` doubles every backslash.
  const copied = scan(withoutCopyEscapes(text));
  return copied.broken.length < found.broken.length ? copied : found;
}

function scan(text: string): { values: Json[]; broken: string[] } {
  const [values, broken]: [Json[], string[]] = [[], []];
  const starts = new RegExp(OBJECT_START);
  for (let match = starts.exec(text); match; match = starts.exec(text)) {
    starts.lastIndex = endOfObject(text, match.index);
    const piece = text.slice(match.index, starts.lastIndex);
    const value = jsonOf(piece);
    if (value === undefined) broken.push(piece);
    else values.push(value);
  }
  return { values, broken };
}

/** The place after the brace that closes the one at `start`, or the end of the text. */
function endOfObject(text: string, start: number): number {
  let [depth, isInString] = [0, false];
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += Number(character === '\\');
    else if (character === '{') depth++;
    else if (character === '}' && --depth === 0) return at + 1;
  }
  return text.length;
}
