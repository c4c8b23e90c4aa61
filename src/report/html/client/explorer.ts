import { Graph, layout } from '@dagrejs/dagre';
import { Camera } from './camera.js';
import { badge, h, number, SIGNS, STATUSES } from './dom.js';
import { above, units, WORST_FIRST, type Unit } from './model.js';
import { picture } from './picture.js';
import { linkTo, remember, state } from './state.js';

const STEP = { starts: 15, lit: 120 };

/** The nodes to draw: the entry points or the search's hits with what is opened under them, or the paths to a module. */
function chosen(pages: number): { shown: Set<Unit>; lit: Set<Unit>; left: number } {
  const [query, open] = [state().get('q')?.toLowerCase() ?? '', state().getAll('open')];
  const lit = above([units.get(`module:${state().get('module')}`)]);
  const from = units.get(state().get('from') ?? '');
  const isStart = (unit: Unit): boolean => {
    if (query) return unit.key.toLowerCase().includes(query);
    return from ? unit === from : unit.callers.length === 0 && unit.type !== 'module';
  };
  const starts = lit.size > 0 ? [...lit] : [...units.values()].filter(isStart);
  const rank = ({ type, status }: Unit): number =>
    (({ playbook: 0, role: 10 })[type] ?? 20) + WORST_FIRST.indexOf(status);
  if (lit.size === 0) starts.sort((a, b) => rank(a) - rank(b));
  const shown = new Set(starts.slice(0, pages * (lit.size > 0 ? STEP.lit : STEP.starts)));
  const left = starts.length - shown.size;
  for (const unit of shown) if (open.includes(unit.key)) for (const next of callsOf(unit)) shown.add(next);
  return { shown, lit, left };
}

/** Exempt modules would crowd out the rest. */
const callsOf = ({ calls }: Unit): Unit[] =>
  calls.filter(({ type, status }) => type !== 'module' || status !== 'exempt');
const labelOf = ({ type, name }: Unit): string =>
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
  let pages = 1;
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
  const more = h('button', { click: () => (pages++, restart({})) }, 'Show more');

  function toggle(unit: Unit): void {
    const open = state().getAll('open');
    if (unit.type === 'module') restart({ module: state().get('module') === unit.name ? '' : unit.name, open: [] });
    else remember({ open: open.includes(unit.key) ? open.filter((key) => key !== unit.key) : [...open, unit.key] });
    draw().get(unit)?.focus({ preventScroll: true });
  }

  function draw(): Map<Unit, HTMLElement> {
    const { shown, lit, left } = chosen(pages);
    const open = state().getAll('open');
    const plan = new Graph().setGraph({ rankdir: 'LR', nodesep: 10, ranksep: 50, ranker: 'tight-tree' });
    const widthOf = (unit: Unit): number => 7.9 * labelOf(unit).length + 52;
    const edges = [...shown].flatMap((from) =>
      from.calls
        .filter((to) => shown.has(to) && (open.includes(from.key) || (lit.has(from) && lit.has(to))))
        .map((to) => ({ from, to })),
    );
    for (const unit of shown) plan.setNode(unit.key, { width: widthOf(unit), height: 28 });
    for (const { from, to } of edges) plan.setEdge(from.key, to.key, {});
    if (shown.size > 0) layout(plan as Parameters<typeof layout>[0]);
    const at = ({ key }: Unit): { x: number; y: number } => plan.node(key) as { x: number; y: number };

    const paths = edges.map(({ from, to }) => {
      const [x1, x2, y1, y2] = [at(from).x + widthOf(from) / 2, at(to).x - widthOf(to) / 2, at(from).y, at(to).y];
      return h('path', {
        class: `edge${from.possible.has(to) ? ' possible' : ''}${lit.has(to) ? ' lit' : ''}`,
        d: `M${x1} ${y1}C${x1 + 40} ${y1} ${x2 - 40} ${y2} ${x2} ${y2}`,
      });
    });
    const nodes = [...shown].map((unit): [Unit, HTMLElement] => {
      const isOpen = callsOf(unit).length === 0 ? undefined : open.includes(unit.key);
      const sign = isOpen ? '−' : '+';
      const node: HTMLElement = h(
        'g',
        {
          class: `node ${unit.type} ${unit.status}${lit.has(unit) ? ' lit' : ''}`,
          transform: `translate(${at(unit).x - widthOf(unit) / 2} ${at(unit).y - 14})`,
          role: 'button',
          tabindex: 0,
          'aria-label': `${unit.type} ${unit.name}, ${unit.status}`,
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
          h('tspan', { class: 'mark' }, SIGNS[unit.status]),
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
    picture && h('a', { href: linkTo({ view: 'graph' }) }, 'Back to the picture'),
    search,
    ...camera.buttons(),
    h('button', { click: () => restart({ open: [], module: '', from: '' }) }, 'Collapse all'),
    more,
    note,
  );
  const help = h(
    'p',
    { class: 'soft' },
    'Choose a node to open it, or a module to light up the paths to it. A node has the worst status that it reaches; a dashed call is only possible. ',
    ...STATUSES.map((status) => badge(status)),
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
