import { linkSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { causeOf, PlaygraphError } from '../base/errors.js';
import type { Limits } from '../base/limits.js';
import { groupBy } from '../base/maps.js';
import type { Progress } from '../base/progress.js';
import type { Entry, Sink } from './archive/entry.js';
import { readArchive } from './archive/read.js';
import { partsOf, sinkTo } from './archive/staged-tree.js';
import { cutEscapingLinks } from './escaping-links.js';
import type { ImageLayers } from './image-layers.js';
import { ImageTree, type Content, type Node } from './image-tree.js';

/** The wanted part of a container image's file system. Its symlinks are relative, so the folder can be moved. */
export interface Image {
  readonly root: string;
  readonly environment: Readonly<Record<string, string>>;
}

/** Which files of an image to keep. What their symlinks lead to is kept as well. */
export interface Wanted {
  /** Matches their paths, without the first slash. */
  readonly usual: RegExp;
  /** The further files and folders that the image's settings name. `read` gives only a file that is wanted. */
  named(environment: Image['environment'], read: (path: string) => string | undefined): string[];
}

export interface Unpacking {
  readonly shown: string;
  readonly limits: Limits;
  readonly progress: Progress;
}

/**
 * Writes the wanted files to `root` in an empty folder. Only the last layer shows where links and settings lead, so a
 * layer is read again if it turns out to hold a wanted file outside the usual places.
 */
export async function applyLayers(
  { layers, environment }: ImageLayers,
  wanted: Wanted,
  folder: string,
  { shown, limits, progress }: Unpacking,
): Promise<Image> {
  const [root, store] = [join(folder, 'root'), join(folder, 'store')];
  for (const each of [root, store]) mkdirSync(each);
  const tree = new ImageTree();
  const stored = new Set<Content>();
  const fileOf = ({ layer, entry }: Content): string => join(store, `${layer}-${entry}`);
  const save = (content: Content, { size }: Entry): Sink | undefined => {
    stored.add(content);
    return sinkTo(fileOf(content), size, limits.fileSize);
  };
  const readLayer = (layer: number, visit: (entry: Entry, number: number) => Sink | undefined): Promise<void> => {
    progress(`Unpacking layer ${layer + 1} of ${layers.length} of ${shown}`);
    let count = 0;
    const name = `Layer ${layer + 1} of ${shown}`;
    return readArchive(layers[layer] ?? '', name, limits, (entry) => visit(entry, count++), true);
  };
  const read = (path: string): string | undefined => {
    const [content] = contentsOf([tree.resolve(path)?.node]);
    return content && stored.has(content) ? readFileSync(fileOf(content), 'utf8') : undefined;
  };

  const foreseen = wanted.named(environment, () => undefined).map((path) => posix.join('/', path, '/'));
  for (const layer of layers.keys())
    await readLayer(layer, (entry, number) => {
      const parts = partsOf(entry.name.replace(/^\/+/, '')) ?? [];
      const [path, content] = [parts.join('/'), { layer, entry: number }];
      tree.add(parts, entry, content);
      const isWanted = wanted.usual.test(path) || foreseen.some((start) => `/${path}/`.startsWith(start));
      return entry.type === 'file' && isWanted ? save(content, entry) : undefined;
    });

  // A config that a second reading brings may name further folders.
  const missingOf = (nodes: Iterable<Node>): Content[] => contentsOf([...nodes]).filter((each) => !stored.has(each));
  let kept = select(tree, wanted.usual, wanted.named(environment, read));
  for (let missing = missingOf(kept.values()); missing.length > 0; missing = missingOf(kept.values())) {
    for (const [layer, contents] of groupBy(missing, (each) => each.layer)) {
      const byEntry = new Map(contents.map((each) => [each.entry, each]));
      await readLayer(layer, (entry, number) => {
        const content = byEntry.get(number);
        return content && save(content, entry);
      });
      if (contents.some((each) => !stored.has(each)))
        throw new PlaygraphError(`${shown} changed while it was read. Try again.`);
    }
    kept = select(tree, wanted.usual, wanted.named(environment, read));
  }

  layOut(tree, kept, root, fileOf, shown);
  rmSync(store, { recursive: true });
  cutEscapingLinks(root);
  return { root, environment };
}

function contentsOf(nodes: readonly (Node | undefined)[]): Content[] {
  return nodes.flatMap((node) => (node && 'content' in node ? node.content : []));
}

/** The wanted nodes by their real paths, with what their symlinks lead to, and the symlinks that lead to them. */
function select(tree: ImageTree, usual: RegExp, named: readonly string[]): Map<string, Node> {
  const kept = new Map<string, Node>();
  const ahead = [...named];
  const keep = (path: string, node: Node): void => {
    if (!kept.has(path) && 'target' in node) ahead.push(path);
    kept.set(path, node);
  };
  const links: [string, Node][] = [];
  for (const [path, node] of tree.walk()) {
    if (usual.test(path)) keep(path, node);
    else if ('target' in node) links.push([path, node]);
  }
  for (const from of ahead) {
    const { parts = [], node } = tree.resolve(from) ?? {};
    const path = parts.join('/');
    // A link to a folder above itself, such as /usr, would bring most of the image.
    if (!node || path === '' || kept.has(path) || from.startsWith(`${path}/`)) continue;
    keep(path, node);
    if (node instanceof Map) for (const below of tree.walk(node, `${path}/`)) keep(...below);
  }
  const reached = new Set<string>();
  for (const path of kept.keys())
    for (let up = path; up !== '.' && !reached.has(up); up = posix.dirname(up)) reached.add(up);
  for (const [path, node] of links) if (reached.has(tree.resolve(path)?.parts.join('/') ?? '')) kept.set(path, node);
  return kept;
}

/** Errors of a name that this file system can't hold, or takes for another since it ignores case. */
const OF_NAME = ['ENAMETOOLONG', 'EEXIST', 'ENOTDIR', 'EILSEQ', 'EINVAL'];

function layOut(
  tree: ImageTree,
  kept: ReadonlyMap<string, Node>,
  root: string,
  fileOf: (content: Content) => string,
  shown: string,
): void {
  const attempt = (action: () => unknown): void => {
    try {
      action();
    } catch (error) {
      if (!OF_NAME.includes((error as NodeJS.ErrnoException).code ?? ''))
        throw new PlaygraphError(`Can't unpack ${shown}: ${causeOf(error)}.`);
    }
  };
  const folders = new Set([...kept].map(([path, node]) => (node instanceof Map ? path : dirname(path))));
  for (const path of folders) attempt(() => mkdirSync(join(root, path), { recursive: true }));
  for (const [path, node] of kept)
    if ('content' in node) attempt(() => linkSync(fileOf(node.content), join(root, path)));
  // Symlinks come last, so that nothing is written through one.
  for (const [path, node] of kept) {
    const place = 'target' in node ? tree.resolve(path) : undefined;
    const target = place && (posix.relative(posix.dirname(`/${path}`), `/${place.parts.join('/')}`) || '.');
    if (target) attempt(() => symlinkSync(target, join(root, path)));
  }
}
