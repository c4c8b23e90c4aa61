import { MultiDirectedGraph } from 'graphology';
import { GRAPH_ATTRIBUTES, type GraphParts } from './parts.js';
import type { CallGraph, Reaching } from './types.js';

export function buildGraph({ nodes, edges }: GraphParts, more?: Reaching): CallGraph {
  const graph: CallGraph = new MultiDirectedGraph();
  graph.replaceAttributes({ ...GRAPH_ATTRIBUTES, ...more });
  nodes.forEach((describe, key) => graph.addNode(key, describe()));
  for (const { key, source, target, attributes } of edges) graph.addEdgeWithKey(key, source, target, attributes);
  return graph;
}
