// Adds the files that hold no tasks to a graph's parts.
import { basename } from 'node:path';
import { remember } from '../base/maps.js';
import type { FileRead } from '../calls/visit.js';
import type { Workspace } from '../source/workspace.js';
import type { GraphParts } from './parts.js';

/** The new edges come after all others of their source, so those keep their keys. */
export function withFiles(workspace: Workspace, parts: GraphParts, reads: Iterable<FileRead>): GraphParts {
  const nodes = new Map(parts.nodes);
  const targets = new Map<string, Map<string, boolean>>();
  const idOf = (path: string): string => `file:${workspace.label(path)}`;
  for (const { reader, path, kind, possible, through } of reads) {
    if (!nodes.has(reader.id)) continue;
    const [id, file] = [idOf(path), workspace.label(path)];
    remember(nodes, id, () => () => ({ type: 'file', name: basename(file), file, kind }));
    const known = remember(
      targets,
      through === undefined ? reader.id : idOf(through),
      () => new Map<string, boolean>(),
    );
    known.set(id, possible && known.get(id) !== false);
  }
  const degrees = new Map(parts.edges.map(({ source, attributes }) => [source, attributes.order + 1]));
  const edges = [...targets].flatMap(([source, own]) =>
    Array.from(own, ([target, possible], index) => {
      const order = (degrees.get(source) ?? 0) + index;
      return { key: `${source}>${order}`, source, target, attributes: { kind: 'reads' as const, possible, order } };
    }),
  );
  return { nodes, edges: [...parts.edges, ...edges] };
}
