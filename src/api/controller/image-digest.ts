import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, PlaygraphError } from '../../base/errors.js';
import type { Files } from '../../source/files.js';
import { digestOf } from '../../source/source-list.js';

const MOST_READ = 2 ** 27;

/** An image may have gigabytes, and its manifest, which holds the digests of the rest, comes last. */
export function digestOfEnd(path: string): string {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const { size } = fstatSync(file);
    const [hash, piece] = [createHash('sha256'), Buffer.alloc(2 ** 20)];
    for (let at = Math.max(0, size - MOST_READ); at < size; at += piece.length)
      hash.update(piece.subarray(0, readSync(file, piece, 0, piece.length, at)));
    return `${size} ${hash.digest('hex')}`;
  } catch (error) {
    throw new PlaygraphError(`Can't read ${path}: ${causeOf(error)}. Give a saved image or an index.`);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** A digest of an unpacked image's index, or of the versions, module names and queries in a folder of collections. */
export function digestOfFolder(files: Files, folder: string): string {
  const inside = (path: string): string[] => files.names(path).map((name) => join(path, name));
  const textOf = (path: string): unknown =>
    files.isFolder(path)
      ? inside(path).map((each) => [each.slice(folder.length), textOf(each)])
      : files.read(path).text;
  const holder = files.isFolder(join(folder, 'ansible_collections')) ? join(folder, 'ansible_collections') : folder;
  const collections = [folder, ...inside(holder).flatMap(inside)].filter((path) => files.isFolder(path));
  return digestOf(
    collections.map((path) => [
      files.names(join(path, 'plugins', 'modules')),
      ['index.json', 'MANIFEST.json', 'galaxy.yml', 'extensions/audit'].map((name) => textOf(join(path, name))),
    ]),
  );
}
