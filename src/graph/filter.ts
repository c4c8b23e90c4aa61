import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import type { CallGraph, GraphEdge } from './types.js';

/** Whether an edge is taken during a run, and does not merely say which folder holds what. */
export function isCall(graph: CallGraph, source: string, { kind }: GraphEdge): boolean {
  if (kind === 'variable') return false;
  return kind !== 'contains' || !['project', 'collection', 'role'].includes(graph.getNodeAttribute(source, 'type'));
}

export function requireModule(modules: readonly string[], fqcn: string, isByTags: boolean): void {
  if (modules.includes(fqcn)) return;
  const sameName = modules.find((module) => module.split('.').at(-1) === fqcn.split('.').at(-1));
  const hint = sameName ? ` Did you mean ${sameName}?` : didYouMean(fqcn, modules);
  throw new PlaygraphError(
    `No task ${isByTags ? 'that the tags select ' : ''}resolves to ${fqcn}.${hint || ' Run scan to list the modules in use.'}`,
  );
}

/** The part of a graph from which a module is reached. */
export function pathsTo(graph: CallGraph, fqcn: string, isByTags = false): CallGraph {
  const modules = graph.filterNodes((_, { type }) => type === 'module').map((id) => id.slice('module:'.length));
  requireModule(modules, fqcn, isByTags);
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
