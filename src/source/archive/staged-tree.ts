import {
  closeSync,
  ftruncateSync,
  linkSync,
  mkdirSync,
  openSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { causeOf } from '../../base/errors.js';
import type { Entry, Sink } from './entry.js';

type Folder = Map<string, Node>;
type Leaf = { readonly content: string } | { readonly target: string };
type Node = Folder | Leaf;

/** Something of a fetched source that was not followed. The path has `/` and is relative to what was unpacked. */
export interface Refusal {
  readonly path: string;
  readonly message: string;
}

const DEEPEST = 200;

/** An entry's name as a list of folders, or undefined if it would lead outside. */
export function partsOf(name: string): string[] | undefined {
  const parts = name.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
  return /^([/\\]|[a-z]:)|\0/i.test(name) || parts.includes('..') || parts.length > DEEPEST ? undefined : parts;
}

/** Makes a new file. One over `largest` is never read, so only its size is kept. */
export function sinkTo(path: string, size: number, largest: number): Sink | undefined {
  const descriptor = openSync(path, 'wx');
  if (size <= largest) return { write: (chunk) => writeFileSync(descriptor, chunk), end: () => closeSync(descriptor) };
  ftruncateSync(descriptor, size);
  closeSync(descriptor);
  return undefined;
}

/**
 * A tree that is put together in memory, with its files' content under numbers, and only then laid out on disk.
 * So no entry can be written through a symlink that an earlier one made.
 */
export class StagedTree {
  readonly refusals: Refusal[] = [];
  readonly #root: Folder = new Map();
  #count = 0;

  constructor(
    private readonly store: string,
    private readonly largest: number,
  ) {}

  add({ name, type, size, target }: Entry): Sink | undefined {
    const parts = partsOf(name);
    if (!parts) return this.#refuse(name, 'This archive entry leads outside the source, and was not unpacked.');
    const last = parts.pop();
    if (last === undefined) return undefined;
    const folder = this.#folder(parts, name);
    if (type === 'folder') {
      if (!(folder.get(last) instanceof Map)) folder.set(last, new Map());
    } else if (type === 'symlink') {
      folder.set(last, { target });
    } else if (type === 'hardlink') {
      const original = this.#find(partsOf(target));
      if (!original || !('content' in original))
        return this.#refuse(name, 'This hard link leads outside the source, and was not unpacked.');
      folder.set(last, original);
    } else if (type === 'file') {
      const content = join(this.store, String(this.#count++));
      folder.set(last, { content });
      return sinkTo(content, size, this.largest);
    }
    return undefined;
  }

  layOut(root: string): void {
    const links: (() => void)[] = [];
    const placed = new Map<string, string>();
    const attempt = (path: string, action: () => void): void => {
      try {
        action();
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'ENOSPC') throw error;
        this.#refuse(path.slice(root.length + 1), `This archive entry could not be unpacked: ${causeOf(error)}.`);
      }
    };
    const place = (path: string, node: Node): void => {
      if (node instanceof Map) {
        mkdirSync(path, { recursive: true });
        for (const [name, child] of node) attempt(join(path, name), () => place(join(path, name), child));
      } else if ('target' in node) {
        links.push(() => attempt(path, () => symlinkSync(node.target, path)));
      } else {
        const twin = placed.get(node.content);
        if (twin) linkSync(twin, path);
        else renameSync(node.content, path);
        placed.set(node.content, path);
      }
    };
    place(root, this.#root);
    for (const link of links) link();
  }

  #folder(parts: readonly string[], name: string): Folder {
    return parts.reduce((folder, part) => {
      const child = folder.get(part);
      if (child instanceof Map) return child;
      if (child && 'target' in child)
        this.#refuse(name, 'This archive entry lies behind a symlink, which was not followed.');
      const made: Folder = new Map();
      folder.set(part, made);
      return made;
    }, this.#root);
  }

  #find(parts: readonly string[] | undefined): Node | undefined {
    return parts?.reduce<Node | undefined>(
      (node, part) => (node instanceof Map ? node.get(part) : undefined),
      this.#root,
    );
  }

  #refuse(path: string, message: string): undefined {
    this.refusals.push({ path, message });
    return undefined;
  }
}
