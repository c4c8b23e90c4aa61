import { addressOf } from '../address.js';
import { capitalised, h } from './dom.js';
import { explorer } from './explorer.js';
import { link } from './links.js';
import { listView } from './lists.js';
import { data } from './model.js';
import { moduleList } from './modules.js';
import { overview } from './overview.js';
import { listAddress, panel, showPanel } from './panel.js';
import { picture } from './picture.js';
import { keep, keptPlace, presentPlace, returnTo, watchPlace } from './place.js';
import { folderList, playbookList } from './playbooks.js';
import { folders } from './reach.js';
import { sourceList } from './sources.js';
import { addressWith, paper, state } from './state.js';
import { taskList } from './tasks.js';

interface View {
  readonly id: string;
  readonly tab: string | undefined;
  readonly draw: () => HTMLElement[];
}

function graph(): HTMLElement[] {
  const isExploring = ['explore', 'from', 'module', 'open', 'q'].some((key) => state().has(key));
  return picture && !isExploring ? [picture] : explorer();
}

const tabbed = (id: string, draw: View['draw'], isThere = true): View[] =>
  isThere ? [{ id, tab: capitalised(id), draw }] : [];

const OVERVIEW: View = { id: 'overview', tab: 'Overview', draw: overview };
const { routes, sources } = data;
const views: View[] = [
  OVERVIEW,
  ...(sources ? tabbed(`${sources.noun}s`, () => sourceList(sources)) : []),
  ...tabbed('playbooks', playbookList, routes !== undefined),
  ...tabbed('folders', folderList, folders.size > 0),
  ...tabbed('modules', moduleList),
  ...tabbed('tasks', taskList),
  ...tabbed('graph', graph, routes !== undefined),
  ...data.sections.flatMap((each) => ('id' in each ? { id: each.id, tab: each.tab, draw: () => listView(each) } : [])),
];
const tabs = new Map(
  views.flatMap(({ id, tab }) => (tab ? [[id, h('a', { href: addressOf({ view: id }) }, tab)] as const] : [])),
);
const main = h('main', { tabindex: -1 });

/** The address that the list is drawn for. */
let drawn: string | undefined;

function draw(): void {
  const view = views.find(({ id }) => id === state().get('view')) ?? OVERVIEW;
  for (const [id, tab] of tabs) tab.setAttribute('aria-current', id === view.id ? 'page' : 'false');
  main.replaceChildren(...view.draw());
  drawn = listAddress();
}

function show(): void {
  const kept = keptPlace();
  if (drawn !== listAddress()) {
    panel.close();
    const isFirst = drawn === undefined;
    draw();
    if (kept) returnTo(kept);
    else if (!isFirst) startAtTop();
  } else if (!kept && !panel.open && addressWith({}) !== drawn) {
    keep({ ...presentPlace(), isOverList: true });
  }
  const wasOpen = panel.open;
  showPanel();
  if (kept && wasOpen && !panel.open) returnTo(kept);
}

/** The link that was followed is gone, unless it was in the header, so the focus needs a new place. */
function startAtTop(): void {
  if (!document.activeElement?.closest('header')) main.focus({ preventScroll: true });
  scrollTo(0, 0);
}

function drawForPaper(): void {
  const place = presentPlace();
  const redraw = (isPrinting: boolean): void => {
    paper.isPrinting = isPrinting;
    if (panel.open) showPanel();
    else draw();
  };
  redraw(true);
  addEventListener('afterprint', () => (redraw(false), returnTo(place)), { once: true });
}

document
  .querySelector('header')
  ?.append(
    h('p', { class: 'figures' }, data.figures.map(link)),
    h('nav', { 'aria-label': 'Views' }, [...tabs.values()]),
  );
document.body.append(main, panel);
addEventListener('hashchange', show);
addEventListener('remembered', () => (drawn = listAddress()));
addEventListener('beforeprint', drawForPaper);
watchPlace();
show();
