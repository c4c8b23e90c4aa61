import { compareText } from '../base/order.js';
import { isCall } from '../graph/filter.js';
import type { CallGraph, GraphAttributes, GraphEdge, GraphNode } from '../graph/types.js';
import { count, paletteOf, place, plain, withoutControls, type Palette, type TextOptions } from './terminal.js';

interface Branch {
  readonly node: string;
  readonly edge?: GraphEdge;
  /** What stands before this line, and before the lines under it. */
  readonly lead: string;
  readonly indent: string;
}

export function renderGraphTree(graph: CallGraph, options: TextOptions): string {
  const palette = paletteOf(options);
  const lines: string[] = [];
  const shown = new Set<string>();

  const callsOf = (node: string): { node: string; edge: GraphEdge }[] =>
    graph
      .mapOutEdges(node, (_, edge, __, target) => ({ node: target, edge }))
      .filter(({ edge }) => edge.kind !== 'module' && isCall(graph, node, edge))
      .sort((a, b) => a.edge.order - b.edge.order);

  const print = (root: string): void => {
    const stack: Branch[] = [{ node: root, lead: '', indent: '' }];
    for (let branch = stack.pop(); branch; branch = stack.pop()) {
      const { node, edge, lead, indent } = branch;
      // A notify is a reference: the handler is spelled out where it is listed.
      const calls =
        edge?.kind === 'notify' ? [] : callsOf(node).filter((call) => !(edge?.tasksFrom && call.edge.kind === 'tasks'));
      const key = edge?.tasksFrom ? `entry ${node}` : node;
      const isRepeat = calls.length > 0 && shown.has(key);
      lines.push(
        palette.dim(lead) +
          label(graph.getNodeAttributes(node), edge, palette) +
          (isRepeat ? palette.dim(' (shown above)') : ''),
      );
      if (edge?.kind !== 'notify') shown.add(key);
      if (isRepeat) continue;
      calls.reverse().forEach((call, index) => {
        stack.push({
          ...call,
          lead: indent + (index === 0 ? '└─ ' : '├─ '),
          indent: indent + (index === 0 ? '   ' : '│  '),
        });
      });
    }
  };

  const isCalled = (node: string): boolean => graph.someInEdge(node, (_, edge, source) => isCall(graph, source, edge));
  for (const wanted of ['playbook', 'role', 'taskfile']) {
    const nodes = graph.filterNodes((_, { type }) => type === wanted);
    // What is left after the uncalled ones is called only from a cycle or through an entry point.
    const isLeft = (node: string): boolean => !shown.has(node) && callsOf(node).some((call) => !shown.has(call.node));
    nodes.filter((node) => !isCalled(node)).forEach(print);
    for (const node of nodes) if (isLeft(node)) print(node);
  }
  return [...lines, ...answerOf(graph.getAttributes(), lines.length > 0)].map((line) => `${line}\n`).join('');
}

/** One path on each line, for a script to read. */
export function renderPlaybooks(graph: CallGraph): string {
  const files =
    graph.getAttribute('playbooks')?.map(({ file }) => file) ??
    graph.mapNodes((_, node) => node).flatMap((node) => (node.type === 'playbook' ? node.file : []));
  return files
    .sort(compareText)
    .map((file) => `${withoutControls(file).replaceAll('\n', '\\n')}\n`)
    .join('');
}

function answerOf({ playbooks, unreached = [] }: GraphAttributes, followsTree: boolean): string[] {
  if (!playbooks) return [];
  const lines = playbooks.map(({ file, possible, conditional }) => {
    if (possible) return `  ${plain(file)} (possibly)`;
    return `  ${plain(file)}${conditional ? ' (a run may skip it)' : ''}`;
  });
  return [
    ...(followsTree ? [''] : []),
    playbooks.length > 0
      ? `${count(playbooks.length, 'playbook reaches', 'playbooks reach')} it:`
      : 'No playbook is known to reach it.',
    ...lines,
    ...(playbooks.length > 0 && unreached.length > 0 ? ['No playbook is known to reach these:'] : []),
    ...(playbooks.length > 0 || unreached.length > 1 ? unreached.map((file) => `  ${plain(file)}`) : []),
  ];
}

function label(node: GraphNode, edge: GraphEdge | undefined, { bold, cyan, dim, yellow }: Palette): string {
  const mark = edge?.possible ? yellow(' (possible)') : '';
  const section = edge?.section && !['tasks', 'block'].includes(edge.section) ? edge.section : undefined;
  const how =
    edge && ['dependency', 'handlers', 'tasks_from', 'handlers_from', 'notify', 'reads'].includes(edge.kind)
      ? edge.kind
      : section;
  const prefix = how ? dim(`${how}: `) : '';
  if (node.type === 'task' && edge?.kind === 'notify')
    return `${prefix}${plain(node.name ?? '')} ${dim(place(node))}${mark}`;
  if ('line' in node) {
    const lines = dim(node.line === node.endLine ? `(line ${node.line})` : `(lines ${node.line}-${node.endLine})`);
    const name = node.name === null ? '' : `${plain(node.name)} `;
    if (node.type !== 'task') return `${prefix}${bold(node.type)} ${name}${lines}`;
    return `${prefix}${name}${lines} → ${cyan(plain(node.module ?? `${node.action ?? 'no module'} (unresolved)`))}`;
  }
  if (node.type === 'role') return `${prefix}${bold('role')} ${plain(node.name)} ${dim(plain(node.file))}${mark}`;
  return `${prefix}${bold(node.type)} ${plain('file' in node ? (node.file ?? node.name) : node.name)}${mark}`;
}
