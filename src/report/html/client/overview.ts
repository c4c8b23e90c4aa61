import type { Card, List } from '../data.js';
import { h, number } from './dom.js';
import { advice, link } from './links.js';
import { columnsOf } from './lists.js';
import { data } from './model.js';
import { picture } from './picture.js';
import { paper, remember, state } from './state.js';
import { plainTable } from './table.js';
import { taskCards } from './task-cards.js';

const SHOWN = 10;

export function overview(): HTMLElement[] {
  const cards = data.sections.map((section) => ('items' in section ? card(section) : listCard(section)));
  const nodes = h('p', {}, h('a', { href: 'nodes.csv' }, 'nodes.csv'), ' beside this page lists every node.');
  const meaning = data.meaning.map(advice);
  const first = h(
    'div',
    { class: 'cards first' },
    h('section', {}, h('h2', {}, 'What this means'), meaning, data.hasNodes && nodes),
    h('section', { class: 'next' }, h('h2', {}, 'Next step'), advice(data.next)),
  );
  return [first, ...(picture ? [picture] : []), h('div', { class: 'cards' }, cards, data.routes && taskCards())];
}

/** The first few, and the rest behind a fold whose state is in the address. */
function folded(key: string, items: HTMLElement[]): HTMLElement[] {
  if (paper.isPrinting || items.length <= SHOWN + 1) return items;
  const others = (): string[] =>
    state()
      .getAll('unfold')
      .filter((each) => each !== key);
  const toggle = (): void => remember({ unfold: rest.hasAttribute('open') ? others() : [...others(), key] });
  const rest = h(
    'details',
    { open: state().getAll('unfold').includes(key) ? '' : undefined },
    h('summary', { click: toggle }, `${number(items.length - SHOWN)} more`),
    items.slice(SHOWN),
  );
  return [...items.slice(0, SHOWN), rest];
}

function card({ title, note, items }: Card): HTMLElement | undefined {
  if (items.length === 0) return undefined;
  return h(
    'section',
    {},
    h('h2', {}, title),
    note && h('p', { class: 'soft' }, note),
    folded(title, items.map(advice)),
  );
}

function listCard(list: List): HTMLElement | undefined {
  const { id, title, note, rows, tab } = list;
  if (tab || rows.length === 0) return undefined;
  const text = `${rows.length > SHOWN ? 'Show all' : 'Search and sort all'} ${number(rows.length)}`;
  return h(
    'section',
    {},
    h('h2', {}, title),
    note && h('p', { class: 'soft' }, note),
    plainTable(paper.isPrinting ? rows : rows.slice(0, SHOWN), columnsOf(list)),
    rows.length > 1 && h('p', { class: 'more' }, link({ text, to: { view: id }, count: rows.length })),
  );
}
