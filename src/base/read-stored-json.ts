import { readFileSync } from 'node:fs';
import { causeOf, PlaygraphError } from './errors.js';
import { isObject } from './json.js';
import { noteRead } from './reads.js';
import { decode } from './text.js';

/** Reads a JSON file that playgraph wrote, and checks its format and version. Its fields are the caller's to check. */
export function readStored<T>(path: string, kind: string, remedy: string): T {
  let value: { format?: unknown; version?: unknown } | null;
  noteRead('content', path);
  try {
    value = JSON.parse(decode(readFileSync(path)).text ?? '') as typeof value;
  } catch (error) {
    const cause = error instanceof SyntaxError ? 'it is not valid JSON' : causeOf(error);
    throw new PlaygraphError(`Can't read ${path}: ${cause}. ${remedy}`);
  }
  if (value?.format !== `playgraph-${kind}`)
    throw new PlaygraphError(`${path} is not a playgraph ${kind} file. ${remedy}`);
  if (value.version === 1) return value as T;
  const advice =
    typeof value.version === 'number' && value.version > 1 ? 'It is newer than this playgraph: upgrade it.' : remedy;
  throw new PlaygraphError(
    `${path} has the format version ${JSON.stringify(value.version)}, and only 1 can be read. ${advice}`,
  );
}

/** Whether a stored value is a list of objects that each have text under these keys. */
export function areRows(rows: unknown, ...keys: string[]): boolean {
  return Array.isArray(rows) && rows.every((row) => isObject(row) && keys.every((key) => typeof row[key] === 'string'));
}
