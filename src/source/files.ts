import { closeSync, openSync, readdirSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { noteSize } from '../base/bytes-read.js';
import { causeOf } from '../base/errors.js';
import { limitName, type Limits } from '../base/limits.js';
import { remember } from '../base/maps.js';
import { compareText } from '../base/order.js';
import { childOf } from '../base/paths.js';
import { noteRead } from '../base/reads.js';
import { decode, unreadable, type Text } from '../base/text.js';

type EntryKind = 'file' | 'folder' | 'link' | 'special';

interface Listing {
  readonly entries: Map<string, EntryKind>;
  /** Why an existing folder could not be listed. */
  readonly failure?: string;
  /** Its names as a file system that ignores case would compare them. */
  folded?: Set<string>;
}

const PLAIN_NAME = /^\w[\w.-]*$/;
/** A relative path that is normalised as it is written. */
const PLAIN_PATH = sep === '/' ? /^\w[\w.-]*(\/\w[\w.-]*)*$/ : PLAIN_NAME;

/** A read-only, cached view of the disk by absolute path, with room for files that exist only in memory. */
export class Files {
  readonly #listings = new Map<string, Listing>();
  readonly #kinds = new Map<string, EntryKind | null>();
  readonly #realPaths = new Map<string, string>();
  readonly #resolved = new Map<string, Map<string, string>>();
  readonly #memory = new Map<string, Uint8Array | string>();

  constructor(readonly limits: Limits) {}

  /** Adds a file that is not on disk, and the folders above it. */
  mount(path: string, content: Uint8Array | string): void {
    this.#memory.set(path, content);
    let kind: EntryKind = 'file';
    for (let child = path; child !== dirname(child); child = dirname(child), kind = 'folder') {
      if (kind === 'folder' && this.isFolder(child)) break;
      this.#listing(dirname(child)).entries.set(basename(child), kind);
      this.#listing(dirname(child)).folded = undefined;
      this.#kinds.set(child, kind);
    }
  }

  /** `path.resolve`, remembered. Searches try the same places again and again, and a repeated string is hashed once. */
  resolve(folder: string, name: string): string {
    let paths = this.#resolved.get(folder);
    if (!paths) this.#resolved.set(folder, (paths = new Map<string, string>()));
    let path = paths.get(name);
    if (path === undefined)
      paths.set(name, (path = PLAIN_PATH.test(name) ? childOf(folder, name) : resolve(folder, name)));
    return path;
  }

  /** A folder's entries in name order, symlinks not followed. Empty if there is no such folder. */
  list(folder: string): ReadonlyMap<string, EntryKind> {
    return this.#listing(folder).entries;
  }

  /** The path of an entry that `list` gave. What the listing tells of it is noted, which spares later lookups. */
  entry(folder: string, name: string, kind: EntryKind): string {
    const path = this.resolve(folder, name);
    if (kind === 'link') return path;
    this.#kinds.set(path, kind);
    if (this.realPath(folder) === folder) this.#realPaths.set(path, path);
    return path;
  }

  names(folder: string): string[] {
    return [...this.list(folder).keys()];
  }

  paths(folder: string): string[] {
    return this.names(folder).map((name) => join(folder, name));
  }

  /** The paths of all but folders, at any depth and in name order. A link to a folder is listed, and not entered. */
  under(folder: string, skips?: (name: string, path: string) => boolean): string[] {
    return [...this.list(folder)].flatMap(([name, kind]) => {
      const path = join(folder, name);
      if (kind !== 'folder') return path;
      return skips?.(name, path) ? [] : this.under(path, skips);
    });
  }

  listFailure(folder: string): string | undefined {
    return this.#listing(folder).failure;
  }

  /** What a path is once symlinks are followed. */
  kind(path: string): EntryKind | undefined {
    let kind = this.#kinds.get(path);
    if (kind === undefined) this.#kinds.set(path, (kind = this.#findKind(path) ?? null));
    return kind ?? undefined;
  }

  isFile(path: string): boolean {
    return this.kind(path) === 'file';
  }

  isFolder(path: string): boolean {
    return this.kind(path) === 'folder';
  }

  realPath(path: string): string {
    return remember(this.#realPaths, path, () => {
      const listed = this.#listedKind(path);
      if (listed && listed !== 'link') {
        const folder = path.slice(0, path.lastIndexOf(sep));
        const real = this.realPath(folder);
        return real === folder ? path : childOf(real, basename(path));
      }
      noteRead('kind', path);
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
      if (content === undefined) noteRead('content', path);
      const isRegular = content === undefined && (this.#kinds.get(path) ?? this.#listedKind(path)) === 'file';
      const start = isRegular ? readStart(path, START.length) : undefined;
      if (start && start.length < START.length && start.length <= this.limits.fileSize) return decode(start);
      const mounted = content === undefined ? undefined : Buffer.from(content);
      const stats = mounted ? undefined : statSync(path);
      // Reading a pipe or a device could block for ever.
      if (stats && !stats.isFile()) return unreadable('file-unreadable', 'This is not a regular file.');
      const size = mounted?.length ?? stats?.size ?? 0;
      if (size > this.limits.fileSize) {
        return unreadable('limit-exceeded', `Its ${size} bytes are over ${limitName('fileSize', this.limits)}.`);
      }
      noteSize(size);
      return decode(mounted ?? readFileSync(path));
    } catch (error) {
      return unreadable('file-unreadable', `This file can't be read: ${causeOf(error)}.`);
    }
  }

  /** The start of a file as text, to tell its kind without reading it all. */
  head(path: string, size = 4096): string {
    if (this.#memory.has(path) || !this.isFile(path)) return this.read(path).text ?? '';
    noteRead('start', path);
    try {
      return decode(readStart(path, size)).text ?? '';
    } catch {
      return '';
    }
  }

  #findKind(path: string): EntryKind | undefined {
    const listed = this.#listedKind(path);
    if (listed && listed !== 'link') return listed;
    if (!listed && this.#isSurelyAbsent(path)) return undefined;
    noteRead('kind', path);
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats && kindOf(stats);
    } catch {
      return undefined;
    }
  }

  #listedKind(path: string): EntryKind | undefined {
    const cut = path.lastIndexOf(sep);
    return this.#listings.get(path.slice(0, cut))?.entries.get(path.slice(cut + 1));
  }

  /** Most places that a search tries do not exist, and a listing tells that without asking the disk. */
  #isSurelyAbsent(path: string): boolean {
    const cut = path.lastIndexOf(sep);
    const [folder, name] = [path.slice(0, cut), path.slice(cut + 1)];
    const listing = this.#listings.get(folder);
    if (cut <= 0 || !PLAIN_NAME.test(name)) return false;
    if (!listing) return !this.isFolder(folder);
    if (listing.failure !== undefined) return false;
    listing.folded ??= new Set(Array.from(listing.entries.keys(), (each) => each.toLowerCase()));
    return !listing.folded.has(name.toLowerCase());
  }

  #listing(folder: string): Listing {
    return remember(this.#listings, folder, () => {
      // An error from the disk costs more than ten listings.
      if (!this.#listedKind(folder) && this.#isSurelyAbsent(folder)) return { entries: new Map() };
      noteRead('listing', folder);
      try {
        const found = readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
        const entries = new Map<string, EntryKind>();
        for (const entry of found) entries.set(entry.name, kindOf(entry));
        return { entries };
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

/** Holds nearly every YAML file whole, which spares each a `stat` and a buffer of its own. */
const START = Buffer.allocUnsafeSlow(2 ** 18);

/** The first bytes of a regular file. The next call overwrites them. */
function readStart(path: string, size: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    let length = 0;
    for (let read = -1; read !== 0 && length < size; length += read)
      read = readSync(descriptor, START, length, size - length, null);
    return START.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}
