import { PlaygraphError } from '../source/errors.js';
import { didYouMean } from '../source/suggest.js';
import type { CallGraph, GraphEdge } from './types.js';

/** Whether an edge is taken during a run, and does not merely say which folder holds what. */
export function isCall(graph: CallGraph, source: string, { kind }: GraphEdge): boolean {
  if (kind === 'variable') return false;
  return kind !== 'contains' || !['project', 'collection', 'role'].includes(graph.getNodeAttribute(source, 'type'));
}

/** The part of a graph from which a module is reached. */
export function pathsTo(graph: CallGraph, fqcn: string): CallGraph {
  const modules = graph.filterNodes((_, { type }) => type === 'module').map((id) => id.slice('module:'.length));
  if (!modules.includes(fqcn)) {
    const sameName = modules.find((module) => module.split('.').at(-1) === fqcn.split('.').at(-1));
    const hint = sameName ? ` Did you mean ${sameName}?` : didYouMean(fqcn, modules);
    throw new PlaygraphError(`No task resolves to ${fqcn}.${hint || ' Run scan to list the modules in use.'}`);
  }
  const nodes = new Set([`module:${fqcn}`]);
  const edges = new Set<string>();
  const stack = [{ node: `module:${fqcn}`, throughMain: false }];
  const seen = new Set<string>();
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { node, throughMain } = next;
    graph.forEachInEdge(node, (key, edge, source) => {
      if (!isCall(graph, source, edge) || (throughMain && edge.tasksFrom)) return;
      nodes.add(source);
      edges.add(key);
      const state = `${edge.kind === 'tasks'} ${source}`;
      if (!seen.has(state)) stack.push({ node: source, throughMain: edge.kind === 'tasks' });
      seen.add(state);
    });
  }
  const part = graph.nullCopy();
  graph.forEachNode((node, attributes) => nodes.has(node) && part.addNode(node, attributes));
  graph.forEachEdge((key, edge, source, target) => edges.has(key) && part.addEdgeWithKey(key, source, target, edge));
  return part;
}
