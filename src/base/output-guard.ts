import { readFileSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { PlaygraphError } from './errors.js';
import { isWithin } from './paths.js';
import { observeReads, type Access } from './reads.js';
import { realPathOf } from './real-path.js';

/** A file that the command is going to write. */
export interface Output {
  readonly path: string;
  /** The kind of stored JSON that it will be, such as `coverage`. */
  readonly kind: string | undefined;
}

const DATA_EXTENSION = /^(\.(json|ya?ml|ini))?$/i;

let outputs: readonly Output[] = [];
const unchecked = { content: new Set<string>(), start: new Set<string>(), data: new Set<string>() };

/** From now on, no file at all is written once one of these proves to be an input. */
export function guardOutputs(given: readonly Output[]): void {
  // What does not exist yet can't be an input, and then nothing needs to be recorded.
  outputs = given.filter(({ path }) => identityOf(path) !== undefined);
  const record = (access: Access, path: string): void => {
    if (access === 'content' || access === 'start' || access === 'data') unchecked[access].add(path);
  };
  observeReads(outputs.length > 0 ? record : undefined);
}

/** Refuses the call if an output is one of the files that were read so far, by any name. */
export function requireInputsSafe(): void {
  if (outputs.length === 0) return;
  const [read, sniffed] = [[...unchecked.content, ...unchecked.data], [...unchecked.start]].map(
    (paths) => new Set(paths.map(identityOf)),
  );
  const places = [...unchecked.data].map(realPathOf);
  for (const paths of Object.values(unchecked)) paths.clear();
  for (const { path, kind } of outputs) {
    const identity = identityOf(path);
    if (identity === undefined) continue;
    const isRead = read?.has(identity) === true;
    const isData = DATA_EXTENSION.test(extname(path)) && places.some((place) => isWithin(place, realPathOf(path)));
    if (!isRead && !isData && !sniffed?.has(identity)) continue;
    const text = textAt(path);
    const earlier = storedKindOf(text);
    // Renewing a baseline or an index reads the earlier one. And a scan looks into every JSON file of its source,
    // where its own reports may lie beside the user's data.
    const isRenewed = earlier !== undefined && (earlier === kind || !isRead);
    const mayBeReport = !isRead && !isData && !/^\s*[[{]/.test(text);
    if (!isRenewed && !mayBeReport && text !== '')
      throw new PlaygraphError(`-o would replace ${path}, which this command reads. Choose another file.`);
  }
}

/** Whether two paths name one existing file, be it through a symlink or a hard link. */
export function isSameFile(a: string, b: string): boolean {
  const identity = identityOf(a);
  return identity !== undefined && identity === identityOf(b);
}

/** The kind of a JSON text that playgraph wrote, such as `coverage` or `sarif`. */
export function storedKindOf(text: string): string | undefined {
  if (!/^\s*\{/.test(text)) return undefined;
  if (/"driver":\s*\{\s*"name":\s*"playgraph"/.test(text)) return 'sarif';
  return /"format":\s*"playgraph-([a-z]+)"/.exec(text)?.[1];
}

/** A file that can't be read is taken for one that holds something unknown. */
export function textAt(path: string): string {
  try {
    return statSync(path).isFile() ? readFileSync(path, 'utf8') : '?';
  } catch {
    return '?';
  }
}

function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    // Some network file systems give every file the number 0.
    return stats.ino === 0n ? realPathOf(path) : `${stats.dev}:${stats.ino}`;
  } catch {
    return undefined;
  }
}
