import { closeSync, openSync, readdirSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { causeOf } from './errors.js';
import { limitName, type Limits } from './limits.js';
import { remember } from './maps.js';
import { compareText } from './order.js';
import { decode, unreadable, type Text } from './text.js';

export type EntryKind = 'file' | 'folder' | 'link' | 'special';

interface Listing {
  readonly entries: Map<string, EntryKind>;
  /** Why an existing folder could not be listed. */
  readonly failure?: string;
}

/** A read-only, cached view of the disk by absolute path, with room for files that exist only in memory. */
export class Files {
  readonly #listings = new Map<string, Listing>();
  readonly #kinds = new Map<string, EntryKind | undefined>();
  readonly #realPaths = new Map<string, string>();
  readonly #memory = new Map<string, Buffer | string>();

  constructor(readonly limits: Limits) {}

  /** Adds a file that is not on disk, and the folders above it. */
  mount(path: string, content: Buffer | string): void {
    this.#memory.set(path, content);
    let kind: EntryKind = 'file';
    for (let child = path; child !== dirname(child); child = dirname(child), kind = 'folder') {
      if (kind === 'folder' && this.isFolder(child)) break;
      this.#listing(dirname(child)).entries.set(basename(child), kind);
      this.#kinds.set(child, kind);
    }
  }

  /** A folder's entries in name order, symlinks not followed. Empty if there is no such folder. */
  list(folder: string): ReadonlyMap<string, EntryKind> {
    return this.#listing(folder).entries;
  }

  names(folder: string): string[] {
    return [...this.list(folder).keys()];
  }

  listFailure(folder: string): string | undefined {
    return this.#listing(folder).failure;
  }

  /** What a path is once symlinks are followed. */
  kind(path: string): EntryKind | undefined {
    return remember(this.#kinds, path, () => {
      const listed = this.#listings.get(dirname(path))?.entries.get(basename(path));
      if (listed && listed !== 'link') return listed;
      try {
        const stats = statSync(path, { throwIfNoEntry: false });
        return stats && kindOf(stats);
      } catch {
        return undefined;
      }
    });
  }

  isFile(path: string): boolean {
    return this.kind(path) === 'file';
  }

  isFolder(path: string): boolean {
    return this.kind(path) === 'folder';
  }

  realPath(path: string): string {
    return remember(this.#realPaths, path, () => {
      const folder = dirname(path);
      const listed = this.#listings.get(folder)?.entries.get(basename(path));
      if (listed && listed !== 'link') return join(this.realPath(folder), basename(path));
      try {
        return realpathSync.native(path);
      } catch {
        return path;
      }
    });
  }

  read(path: string): Text {
    try {
      const content = this.#memory.get(path);
      const mounted = content === undefined ? undefined : Buffer.from(content);
      const stats = mounted ? undefined : statSync(path);
      // Reading a pipe or a device could block for ever.
      if (stats && !stats.isFile()) return unreadable('file-unreadable', 'This is not a regular file.');
      const size = mounted?.length ?? stats?.size ?? 0;
      if (size > this.limits.fileSize) {
        return unreadable('limit-exceeded', `Its ${size} bytes are over ${limitName('fileSize', this.limits)}.`);
      }
      return decode(mounted ?? readFileSync(path));
    } catch (error) {
      return unreadable('file-unreadable', `This file can't be read: ${causeOf(error)}.`);
    }
  }

  /** The start of a file as text, to tell its kind without reading it all. */
  head(path: string, size = 4096): string {
    if (this.#memory.has(path) || !this.isFile(path)) return this.read(path).text ?? '';
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, 'r');
      const bytes = Buffer.allocUnsafe(size);
      return decode(bytes.subarray(0, readSync(descriptor, bytes))).text ?? '';
    } catch {
      return '';
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }

  #listing(folder: string): Listing {
    return remember(this.#listings, folder, () => {
      try {
        const found = readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
        return { entries: new Map(found.map((entry) => [entry.name, kindOf(entry)])) };
      } catch (error) {
        return { entries: new Map(), failure: this.isFolder(folder) ? causeOf(error) : undefined };
      }
    });
  }
}

function kindOf(entry: { isFile(): boolean; isDirectory(): boolean; isSymbolicLink(): boolean }): EntryKind {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  return entry.isSymbolicLink() ? 'link' : 'special';
}
