import { readdirSync, statSync } from 'node:fs';
import { basename, join, resolve, sep } from 'node:path';
import { EMBEDDED_FILE, readQueryFile } from '../../awx/query-file.js';
import type { Problem } from '../../base/diagnostics.js';
import { areSameBytes, bytesAt, isLink } from '../../base/file-changes.js';
import { compareText } from '../../base/order.js';
import { decode } from '../../base/text.js';
import type { ContentLoader } from '../../content/loader.js';
import { parseYaml } from '../../yaml/parse.js';
import { sidesOf } from './conflict-markers.js';
import { writtenQueriesIn, type WrittenQuery } from './entries.js';
import { isWrittenName } from './identify.js';

export const QUERY_FILE = join(...EMBEDDED_FILE);

/** A collection that `cover` wrote, as it was when this run read it. */
export interface WrittenCopy {
  readonly name: string;
  readonly home: string;
  /** By their paths within it. */
  readonly files: ReadonlyMap<string, Buffer>;
}

/** Where `cover` writes, and what it wrote there before. */
export interface WrittenPlace {
  /** An `ansible_collections` folder. */
  readonly folder: string;
  readonly isInProject: boolean;
  /** The longest name first. There are several after a merge of branches that gave the collection different names. */
  readonly copies: readonly WrittenCopy[];
  /** The query file, with its merge conflicts resolved. */
  readonly text: string | undefined;
  readonly queries: ReadonlyMap<string, WrittenQuery>;
  /** The queries of a merge's other side that had to give way. */
  readonly displaced: ReadonlyMap<string, WrittenQuery>;
  /** Why the query file can't be read. */
  readonly fault: (Problem & { readonly path: string }) | undefined;
}

export async function writtenPlace(loader: ContentLoader, into: string | undefined): Promise<WrittenPlace> {
  const { files, source } = loader.workspace;
  const given = into === undefined ? join(source.home, 'collections') : files.realPath(resolve(into));
  const folder = basename(given) === 'ansible_collections' ? given : join(given, 'ansible_collections');
  const copies = copiesIn(folder);
  const empty = { folder, copies, isInProject: into === undefined, queries: new Map(), displaced: new Map() };
  const path = join(copies[0]?.home ?? folder, QUERY_FILE);
  const sides = sidesIn(copies, QUERY_FILE).filter((side) => !/^(\s|#.*|---)*$/.test(side));
  const problems = sides.flatMap((side) => parseYaml(side).problems);
  const error = problems.find(({ severity }) => severity === 'error');
  if (error || sides.length === 0)
    return { ...empty, text: sidesIn(copies, QUERY_FILE)[0], fault: error && { ...error, path } };

  const isMerge = sides.length > 1 || problems.some(({ code }) => code === 'duplicate-key');
  const merged = isMerge ? (await import('./merge-sides.js')).mergeQueries(sides, path) : { text: sides.join('') };
  // The scan may read the file on disk too, so this text goes by a name of its own.
  const place = { path: `${path} as read`, collection: '', origin: 'embedded', version: null } as const;
  loader.document(place.path, { text: merged.text, problems: [] });
  const file = readQueryFile(loader, place);
  return { ...empty, ...merged, queries: writtenQueriesIn(file), fault: file.loadError && { ...file.loadError, path } };
}

/** Each text that a file has, in any copy and on any side of a conflict. */
export function sidesIn(copies: readonly WrittenCopy[], file: string): string[] {
  return textsIn(copies, file).flatMap(sidesOf);
}

export function textsIn(copies: readonly WrittenCopy[], file: string): string[] {
  // What is no text must not pass for an empty file, which would be overwritten.
  return copies.flatMap(({ files }) => files.get(file) ?? []).map((bytes) => decode(bytes).text ?? bytes.toString());
}

/** Whether no other run has written there since it was read. */
export function isUnchanged({ folder, copies }: WrittenPlace): boolean {
  const byPath = (all: readonly WrittenCopy[]): Map<string, Buffer> =>
    new Map(all.flatMap(({ home, files }) => Array.from(files, ([name, bytes]) => [join(home, name), bytes])));
  const [then, now] = [byPath(copies), byPath(copiesIn(folder))];
  return then.size === now.size && [...then].every(([path, bytes]) => areSameBytes(bytes, now.get(path)));
}

function copiesIn(folder: string): WrittenCopy[] {
  return namesIn(join(folder, 'playgraph'))
    .filter((name) => isWrittenName(`playgraph.${name}`))
    .sort((a, b) => b.length - a.length)
    .map((name) => {
      const home = join(folder, 'playgraph', name);
      return { name: `playgraph.${name}`, home, files: new Map(filesUnder(home, '')) };
    });
}

function filesUnder(home: string, folder: string): [string, Buffer][] {
  return namesIn(join(home, folder)).flatMap((name) => {
    const path = join(home, folder, name);
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory())
      return /^(\.git|__pycache__)$/.test(name) || (isLink(path) && folder.includes(sep))
        ? []
        : filesUnder(home, join(folder, name));
    const bytes = stats?.isFile() ? bytesAt(path) : undefined;
    return bytes ? [[join(folder, name), bytes]] : [];
  });
}

/** The disk is asked each time, since other runs may write here. */
function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort(compareText);
  } catch {
    return [];
  }
}
