import type { CallGraph, GraphEdge } from './types.js';

/** Whether an edge is taken during a run, and does not merely say which folder holds what. */
export function isCall(graph: CallGraph, source: string, { kind }: GraphEdge): boolean {
  if (kind === 'variable') return false;
  return kind !== 'contains' || !['project', 'collection', 'role'].includes(graph.getNodeAttribute(source, 'type'));
}

/** The part of a graph that lies within some edges of an entry point. */
export function withinDepth(graph: CallGraph, depth: number): CallGraph {
  const calls = (node: string): string[] =>
    graph.filterOutEdges(node, (_, edge) => isCall(graph, node, edge)).map((edge) => graph.target(edge));
  const units = graph.filterNodes((_, { type }) => type === 'playbook' || type === 'role' || type === 'taskfile');
  const called = new Set(graph.nodes().flatMap(calls));
  const depths = new Map<string, number>();
  // What only a cycle calls becomes an entry point too.
  for (const starts of [units.filter((node) => !called.has(node)), ...units.map((node) => [node])]) {
    const queue = starts.filter((node) => !depths.has(node));
    for (const node of queue) depths.set(node, 0);
    for (const node of queue) {
      for (const next of calls(node).filter((each) => !depths.has(each))) {
        depths.set(next, (depths.get(node) ?? 0) + 1);
        queue.push(next);
      }
    }
  }
  const part = graph.copy();
  for (const [node, distance] of depths) if (distance > depth) part.dropNode(node);
  return part;
}
