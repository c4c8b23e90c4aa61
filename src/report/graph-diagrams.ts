import { isCall } from '../graph/filter.js';
import type { CallGraph, GraphNode } from '../graph/types.js';
import { plain } from './terminal.js';

const LONGEST = 80;

/** Ids are made up, so that users' text stands only in labels. */
function diagramOf(graph: CallGraph) {
  const keys = graph.filterNodes((_, { type }) => type !== 'project' && type !== 'collection');
  const ids = new Map(keys.map((key, index) => [key, `n${index}`]));
  const nodes = keys.map((key) => {
    const node = graph.getNodeAttributes(key);
    const text = labelOf(node);
    return {
      id: ids.get(key) ?? '',
      label: [...(plain(text) || node.type)].slice(0, LONGEST).join(''),
      type: node.type,
    };
  });
  const edges = graph
    .filterEdges((_, edge, source) => isCall(graph, source, edge))
    .map((key) => {
      const { kind, possible } = graph.getEdgeAttributes(key);
      const [from = '', to = ''] = graph.extremities(key).map((node) => ids.get(node));
      return {
        from,
        to,
        label: kind === 'contains' || kind === 'module' ? '' : kind,
        isDashed: possible || kind === 'notify',
      };
    });
  return { nodes, edges };
}

function labelOf(node: GraphNode): string {
  if (node.type === 'module') return node.fqcn;
  if (node.type === 'task') return node.name ?? node.action ?? 'task';
  return `${node.type} ${node.type === 'playbook' || node.type === 'taskfile' || node.type === 'file' ? node.file : (node.name ?? '')}`;
}

export function renderDot(graph: CallGraph): string {
  const { nodes, edges } = diagramOf(graph);
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
  const shapeOf = (type: string): string =>
    ({ module: 'ellipse', role: 'folder', playbook: 'note', taskfile: 'note' })[type] ?? 'box';
  return [
    'digraph playgraph {',
    '  rankdir=LR;',
    ...nodes.map(({ id, label, type }) => `  ${id} [label=${quoted(label)}, shape=${shapeOf(type)}];`),
    ...edges.map(
      ({ from, to, label, isDashed }) =>
        `  ${from} -> ${to} [label=${quoted(label)}${isDashed ? ', style=dashed' : ''}];`,
    ),
    '}\n',
  ].join('\n');
}

export function renderMermaid(graph: CallGraph): string {
  const { nodes, edges } = diagramOf(graph);
  const quoted = (text: string): string =>
    `"${text.replace(/[^\p{L}\p{N} .,/-]/gu, (char, at: number) => (char === '_' && /\w_\w/.test(text.slice(at - 1, at + 2)) ? char : `#${char.codePointAt(0)};`))}"`;
  return [
    'flowchart LR',
    ...nodes.map(({ id, label, type }) =>
      type === 'module' ? `  ${id}([${quoted(label)}])` : `  ${id}[${quoted(label)}]`,
    ),
    ...edges.map(
      ({ from, to, label, isDashed }) => `  ${from} ${isDashed ? '-.->' : '-->'}${label && `|${label}|`} ${to}`,
    ),
    '',
  ].join('\n');
}
