import type { Status } from '../../../coverage/types.js';
import { h, number, STATUSES, type Child } from './dom.js';
import { remember, state } from './state.js';

interface Column<Row> {
  readonly title: string;
  readonly value: (row: Row) => string | number;
  readonly cell?: (row: Row) => Child;
}

const PAGE = 100;
const ARROWS = { none: ' ↕', ascending: ' ↑', descending: ' ↓' };

/** A table that can be searched, filtered and sorted. Only the first rows are drawn, so it stays quick. */
export function table<Row>(
  noun: string,
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  has?: (row: Row, status: Status) => boolean,
  more?: (row: Row) => string,
): HTMLElement[] {
  const texts = rows.map((row) =>
    `${columns.map(({ value }) => value(row)).join(' ')} ${more?.(row) ?? ''}`.toLowerCase(),
  );
  const [body, total] = [h('tbody'), h('span', { role: 'status', class: 'soft' })];
  let limit = PAGE;
  const change = (values: Record<string, string>): void => {
    remember(values);
    limit = PAGE;
    draw();
  };
  const showMore = h('button', { click: () => ((limit += 5 * PAGE), draw()) }, 'Show more');
  const heads = columns.map(({ title }) =>
    h(
      'th',
      { scope: 'col' },
      h(
        'button',
        { click: () => change({ sort: state().get('sort') === title ? `-${title}` : title }) },
        title,
        h('span', { 'aria-hidden': 'true' }),
      ),
    ),
  );

  function draw(): void {
    const [words, status, sort = ''] = [
      (state().get('q') ?? '').toLowerCase().split(/\s+/),
      state().get('status') as Status | null,
      state().get('sort') ?? '',
    ];
    const found = rows.filter(
      (row, index) => words.every((word) => texts[index]?.includes(word)) && (!status || !has || has(row, status)),
    );
    const column = columns.find(({ title }) => title === sort.replace(/^-/, ''));
    const order = sort.startsWith('-') ? 'descending' : 'ascending';
    if (column) {
      const sign = order === 'ascending' ? 1 : -1;
      found.sort(
        (a, b) => sign * (Number(column.value(a) > column.value(b)) - Number(column.value(a) < column.value(b))),
      );
    }
    heads.forEach((head, index) => {
      const own = columns[index] === column ? order : 'none';
      head.setAttribute('aria-sort', own);
      head.querySelector('span')?.replaceChildren(ARROWS[own]);
    });
    body.replaceChildren(
      ...found
        .slice(0, limit)
        .map((row) => h('tr', {}, ...columns.map(({ cell, value }) => h('td', {}, (cell ?? value)(row))))),
    );
    total.textContent = `${number(found.length)} of ${number(rows.length)} ${noun}`;
    showMore.hidden = found.length <= limit;
  }

  const valueOf = (event: Event): string => (event.target as HTMLInputElement).value;
  const search = h('input', {
    type: 'search',
    'aria-label': `Search ${noun}`,
    placeholder: `Search ${noun}`,
    value: state().get('q') ?? '',
    input: (event: Event) => change({ q: valueOf(event) }),
  });
  const options = ['', ...STATUSES].map((value) =>
    h('option', { value, selected: value === state().get('status') ? '' : undefined }, value || 'Any status'),
  );
  const filter =
    has &&
    h('select', { 'aria-label': 'Status', change: (event: Event) => change({ status: valueOf(event) }) }, ...options);
  draw();
  return [
    h('div', { class: 'tools' }, search, filter, total),
    h('div', { class: 'scroll' }, h('table', {}, h('thead', {}, h('tr', {}, ...heads)), body)),
    h('p', {}, showMore),
  ];
}
