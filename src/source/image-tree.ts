import type { Entry } from './archive/entry.js';

/** A file, by the layer that holds its content and the number of its entry there. Hard links share one. */
export interface Content {
  readonly layer: number;
  readonly entry: number;
}

export type Folder = Map<string, Node>;
type Leaf = { readonly layer: number } & ({ readonly content: Content } | { readonly target: string });
export type Node = Folder | Leaf;

/** Where a path leads. */
export interface Place {
  /** Its names from the root, of which none is a symlink. */
  readonly parts: readonly string[];
  /** Undefined if nothing is there. */
  readonly node: Node | undefined;
}

/** Linux gives up on a path after this many symlinks. */
const MOST_LINKS = 40;

/** The names of all files of an image, as its layers leave them. It holds no content. */
export class ImageTree {
  readonly #root: Folder = new Map();

  add(parts: readonly string[], { type, target }: Entry, content: Content): void {
    const [last, { layer }] = [parts.at(-1), content];
    if (last === undefined) return;
    const folder = parts.slice(0, -1).reduce(subfolderOf, this.#root);
    if (last === '.wh..wh..opq') whiteOut(folder, folder.keys(), layer);
    else if (last.startsWith('.wh.')) whiteOut(folder, [last.slice('.wh.'.length)], layer);
    else if (type === 'folder') subfolderOf(folder, last);
    else if (type === 'file') folder.set(last, { content, layer });
    else if (type === 'symlink') folder.set(last, { target, layer });
    else {
      const original = type === 'hardlink' ? this.resolve(target, false)?.node : undefined;
      if (original && !(original instanceof Map)) folder.set(last, { ...original, layer });
      else folder.delete(last);
    }
  }

  /** Follows a path as a process in the container would, so `..` ends at the root. Undefined for a loop. */
  resolve(path: string, followsLast = true): Place | undefined {
    const ahead = path.split('/').reverse();
    const way: [string, Node | undefined][] = [];
    const here = (): Node | undefined => (way.length === 0 ? this.#root : way.at(-1)?.[1]);
    let links = 0;
    for (let name = ahead.pop(); name !== undefined; name = ahead.pop()) {
      if (name === '..') way.pop();
      if (name === '..' || name === '.' || name === '') continue;
      const folder = here();
      const node = folder instanceof Map ? folder.get(name) : undefined;
      if (node && 'target' in node && (followsLast || ahead.length > 0)) {
        if (++links > MOST_LINKS) return undefined;
        if (node.target.startsWith('/')) way.length = 0;
        ahead.push(...node.target.split('/').reverse());
      } else {
        way.push([name, node]);
      }
    }
    return { parts: way.map(([name]) => name), node: here() };
  }

  /** All that lies below a folder, each folder before its content. No symlink is followed. */
  *walk(folder = this.#root, above = ''): Generator<[path: string, node: Node]> {
    for (const [name, node] of folder) {
      yield [above + name, node];
      if (node instanceof Map) yield* this.walk(node, `${above}${name}/`);
    }
  }
}

function subfolderOf(folder: Folder, name: string): Folder {
  const child = folder.get(name);
  if (child instanceof Map) return child;
  const made: Folder = new Map();
  folder.set(name, made);
  return made;
}

/** Removes what lower layers put under these names. The files of the whiteout's own layer stay. */
function whiteOut(folder: Folder, names: Iterable<string>, layer: number): void {
  for (const name of names) {
    const node = folder.get(name);
    if (node instanceof Map) whiteOut(node, node.keys(), layer);
    if (node instanceof Map ? node.size === 0 : node?.layer !== layer) folder.delete(name);
  }
}
