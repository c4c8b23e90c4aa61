import { Graph, layout } from '@dagrejs/dagre';
import { memoized } from '../../../base/maps.js';
import { CallGraph, nodeOf, nodes as allNodes, roots, WORST_FIRST, type GraphNode } from './call-graph.js';
import { Camera } from './camera.js';
import { badge, h, number, SIGNS, STATUSES } from './dom.js';
import { link } from './links.js';
import { picture } from './picture.js';
import { playbooks } from './reach.js';
import { remember, state } from './state.js';

const STEP = { starts: 15, lit: 120 };

interface Chosen {
  readonly graph: CallGraph;
  readonly shown: Set<GraphNode>;
  readonly lit: Set<GraphNode>;
  /** How many more could be shown. */
  readonly left: number;
}

/** The paths to a module. */
function pathsTo(module: GraphNode, pages: number): Chosen {
  const graph = new CallGraph([...playbooks.values()], module.name);
  const lit = graph.withCallers([module]);
  const shown = new Set([...lit].slice(0, pages * STEP.lit));
  return { graph, shown, lit, left: lit.size - shown.size };
}

/** The entry points or the search's hits, with what is opened under them. */
function opened(pages: number): Chosen {
  const [query, open] = [state().get('q')?.toLowerCase() ?? '', state().getAll('open')];
  const from = allNodes().get(state().get('from') ?? '');
  const entries = from ? [from] : roots();
  const starts = query ? [...allNodes().values()].filter(({ key }) => key.toLowerCase().includes(query)) : entries;
  // Under a playbook, a role has only the calls that this playbook's variables give. On its own it has those of all.
  const isAlone = query
    ? starts.some(({ type }) => type !== 'playbook')
    : from !== undefined && from.type !== 'playbook';
  const isOpenStart = (node: GraphNode): boolean => open.includes(node.key) && starts.includes(node);
  const graph = new CallGraph([...playbooks.values()].filter(({ unit }) => isAlone || isOpenStart(nodeOf(unit))));
  const rank = memoized(
    (node: GraphNode) =>
      ({ playbook: 0, role: 10, taskfile: 20, module: 20 })[node.type] + WORST_FIRST.indexOf(graph.statusOf(node)),
  );
  const shown = new Set(starts.toSorted((a, b) => rank(a) - rank(b)).slice(0, pages * STEP.starts));
  const left = starts.length - shown.size;
  for (const node of shown)
    if (open.includes(node.key)) for (const next of graph.calls.get(node)?.keys() ?? []) shown.add(next);
  return { graph, shown, lit: new Set(), left };
}

/** A playbook that is closed has no edges yet. */
function canOpen(graph: CallGraph, node: GraphNode): boolean {
  const playbook = node.type === 'playbook' ? playbooks.get(node.name) : undefined;
  if (!playbook || graph.calls.has(node)) return graph.calls.has(node);
  return playbook.steps.length > 1 || playbook.tasks.some(({ kind }) => kind.module && kind.status !== 'exempt');
}

const labelOf = ({ type, name }: GraphNode): string =>
  `${type === 'role' ? 'role ' : ''}${name.length > 38 ? `…${name.slice(-37)}` : name}`;

export function explorer(): HTMLElement[] {
  const layer = h('g');
  const svg = h(
    'svg',
    { class: 'explorer', role: 'group', 'aria-label': 'Call graph. The arrow keys move it.', tabindex: 0 },
    layer,
  );
  const camera = new Camera(svg, layer);
  const note = h('span', { role: 'status', class: 'soft' });
  const pages = (): number => Number(state().get('pages')) || 1;
  /** Text stays legible, so a large graph is cut off; then the chosen module is the part to keep in view. */
  const frame = (): void => {
    camera.fit(0.6);
    const module = layer.querySelector('.node.lit.module');
    if (module) camera.reveal(module, 'end');
  };
  const restart = (values: Record<string, string | string[]>): void => {
    // With nothing else left in the address, a reload would show the picture.
    remember({ ...values, explore: 'all' });
    draw();
    frame();
  };
  const more = h('button', { click: () => restart({ pages: String(pages() + 1) }) }, 'Show more');

  function toggle(unit: GraphNode): void {
    const open = state().getAll('open');
    if (unit.type === 'module') restart({ module: state().get('module') === unit.name ? '' : unit.name, open: [] });
    else if (state().has('module')) restart({ module: '', from: unit.key, open: [unit.key] });
    else remember({ open: open.includes(unit.key) ? open.filter((key) => key !== unit.key) : [...open, unit.key] });
    draw().get(unit)?.focus({ preventScroll: true });
  }

  function draw(): Map<GraphNode, HTMLElement> {
    const module = allNodes().get(`module:${state().get('module')}`);
    const { graph, shown, lit, left } = module ? pathsTo(module, pages()) : opened(pages());
    const open = state().getAll('open');
    const plan = new Graph().setGraph({ rankdir: 'LR', nodesep: 10, ranksep: 50, ranker: 'tight-tree' });
    const widthOf = (unit: GraphNode): number => 7.9 * labelOf(unit).length + 52;
    const edges = [...shown].flatMap((from) =>
      [...(graph.calls.get(from)?.keys() ?? [])]
        .filter((to) => shown.has(to) && (open.includes(from.key) || (lit.has(from) && lit.has(to))))
        .map((to) => ({ from, to })),
    );
    for (const unit of shown) plan.setNode(unit.key, { width: widthOf(unit), height: 28 });
    for (const { from, to } of edges) plan.setEdge(from.key, to.key, {});
    if (shown.size > 0) layout(plan as Parameters<typeof layout>[0]);
    const at = ({ key }: GraphNode): { x: number; y: number } => plan.node(key) as { x: number; y: number };

    const paths = edges.map(({ from, to }) => {
      const [x1, x2, y1, y2] = [at(from).x + widthOf(from) / 2, at(to).x - widthOf(to) / 2, at(from).y, at(to).y];
      return h('path', {
        class: `edge${graph.calls.get(from)?.get(to) ? ' possible' : ''}${lit.has(to) ? ' lit' : ''}`,
        d: `M${x1} ${y1}C${x1 + 40} ${y1} ${x2 - 40} ${y2} ${x2} ${y2}`,
      });
    });
    const nodes = [...shown].map((unit): [GraphNode, HTMLElement] => {
      const isOpen = !module && canOpen(graph, unit) ? open.includes(unit.key) : undefined;
      const status = graph.statusOf(unit);
      const sign = isOpen ? '−' : '+';
      const node: HTMLElement = h(
        'g',
        {
          class: `node ${unit.type} ${status}${lit.has(unit) ? ' lit' : ''}`,
          transform: `translate(${at(unit).x - widthOf(unit) / 2} ${at(unit).y - 14})`,
          role: 'button',
          tabindex: 0,
          'aria-label': `${unit.type} ${unit.name}, ${status}`,
          'aria-expanded': isOpen === undefined ? undefined : String(isOpen),
          click: () => toggle(unit),
          keydown: (event: KeyboardEvent) =>
            void (['Enter', ' '].includes(event.key) && (event.preventDefault(), toggle(unit))),
        },
        h('title', {}, `${unit.type} ${unit.name}`),
        h('rect', { width: widthOf(unit), height: 28, rx: unit.type === 'module' ? 14 : 4 }),
        h(
          'text',
          { x: 8, y: 19 },
          h('tspan', { class: 'mark' }, SIGNS[status]),
          ` ${labelOf(unit)} ${isOpen === undefined ? '' : sign}`,
        ),
      );
      return [unit, node];
    });
    layer.replaceChildren(...paths, ...nodes.map(([, node]) => node));
    note.textContent = `${lit.size > 0 ? `Paths to ${state().get('module')}. ` : ''}${number(shown.size)} shown${left > 0 ? `, ${number(left)} more` : ''}.`;
    more.hidden = left === 0;
    return new Map(nodes);
  }

  const input = (event: Event): void => restart({ q: (event.target as HTMLInputElement).value, module: '' });
  const search = h('input', {
    type: 'search',
    'aria-label': 'Search the graph',
    placeholder: 'Find a file, role or module',
    value: state().get('q') ?? '',
    input,
  });
  const tools = h(
    'div',
    { class: 'tools' },
    picture && link({ text: 'Back to the picture', to: { view: 'graph' } }),
    search,
    ...camera.buttons(),
    h('button', { click: () => restart({ open: [], module: '', from: '' }) }, 'Collapse all'),
    more,
    note,
  );
  const help = h(
    'p',
    { class: 'soft' },
    'Choose a node to open it, or a module to light up the paths to it. Each file is drawn once, on one of the paths from the open playbooks. A node shows the worst status below it. A dashed line is a call that may or may not happen. ',
    h(
      'span',
      { class: 'figures' },
      STATUSES.map((status) => badge(status)),
    ),
  );
  const body = h(
    'div',
    { focusin: (event: FocusEvent) => void (event.target !== svg && camera.reveal(event.target as Element)) },
    svg,
  );
  draw();
  requestAnimationFrame(frame);
  return [tools, help, body];
}
