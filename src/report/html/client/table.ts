import { memoized } from '../../../base/maps.js';
import type { Query } from '../data.js';
import { count, h, number, type Child } from './dom.js';
import { addressWith, paper, remember, state } from './state.js';

export interface Column<Row> {
  readonly title: string;
  /** What is searched and sorted. */
  readonly value: (row: Row) => string | number;
  readonly cell?: (row: Row) => Child | Child[];
  /** A column of figures is set to the right, is not searched, and sorts the largest first. */
  readonly isFigure?: boolean;
}

/** An exact filter, whose values stand in the address under its key. */
export interface Filter<Row> {
  readonly key: string;
  readonly title: string;
  /** The test of a row for one value. With several values, a row has to pass one. */
  readonly test: (value: string) => (row: Row) => boolean;
  /** Values with their words. A filter that has them is a menu, and any other shows only while it is set. */
  readonly choices?: readonly (readonly [value: string, words: string])[];
  readonly words?: (value: string) => string;
}

export interface Table<Row> {
  readonly noun: string;
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  readonly filters?: readonly Filter<Row>[];
}

const PAGE = 100;
const SHORT = 14;
/** A list with few columns has long texts in them, which need the room of so many. */
const WIDTH_OF_TEXTS = 10;
const MOST_NAMED = 3;
const ARROWS = { none: '↕', ascending: '↑', descending: '↓' };
const { compare } = new Intl.Collator('en', { numeric: true });

const classOf = ({ isFigure }: { readonly isFigure?: boolean }): string | undefined =>
  isFigure ? 'figure' : undefined;

function rowOf<Row>(row: Row, columns: readonly Column<Row>[]): HTMLElement {
  const cells = columns.map((column) => {
    const content = (column.cell ?? column.value)(row);
    const cell = h(
      'td',
      { class: classOf(column), 'data-title': column.title },
      typeof content === 'number' ? number(content) : content,
    );
    // Any word may be broken, so without a hint a long neighbour would squeeze a cell to a letter's width.
    cell.classList.add(cell.textContent.length <= SHORT ? 'short' : 'long');
    return cell;
  });
  return h('tr', {}, cells);
}

/** The style sheet turns the rows into cards where the frame has no room for so many columns. */
function framed(
  attributes: Record<string, string>,
  heads: HTMLElement[],
  body: HTMLElement,
  columns: number,
): HTMLElement {
  return h(
    'div',
    { class: 'frame', style: `--columns:${columns}` },
    h('table', attributes, h('thead', {}, h('tr', {}, heads)), body),
  );
}

/** Some rows, with no search and no sort. */
export function plainTable<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): HTMLElement {
  const heads = columns.map((column) => h('th', { scope: 'col', class: classOf(column) }, column.title));
  const body = rows.map((row) => rowOf(row, columns));
  return framed({ class: 'plain' }, heads, h('tbody', {}, body), heads.length);
}

/** A table that can be searched, filtered and sorted. Only the first rows are drawn, so it stays quick. */
export function table<Row extends object>({ noun, rows, columns, filters = [] }: Table<Row>): HTMLElement[] {
  const searched = columns.filter(({ isFigure }) => !isFigure);
  const textOf = memoized((row: Row) =>
    searched
      .map(({ value }) => value(row))
      .join(' ')
      .toLowerCase(),
  );
  const [body, total, chips] = [h('tbody'), h('span', { role: 'status' }), h('span', { class: 'chips' })];
  const change = (values: Query): void => {
    remember({ rows: '', ...values });
    draw();
  };
  const showMore = (limit: () => string) => (): void => {
    const { length } = body.children;
    change({ rows: limit() });
    body.children[length]?.querySelector('a')?.focus();
  };
  const more = h(
    'p',
    { class: 'tools more' },
    h('button', { click: showMore(() => String(body.children.length + 5 * PAGE)) }, 'Show more'),
    h('button', { click: showMore(() => 'all') }, 'Show all'),
  );
  const none = h('p', { class: 'soft' }, rows.length > 0 ? `No ${noun} matches.` : `There are no ${noun}s.`);
  const heads = columns.map((column) => {
    const { title, isFigure } = column;
    const [first, second] = isFigure ? [`-${title}`, title] : [title, `-${title}`];
    const click = (): void => change({ sort: state().get('sort') === first ? second : first });
    return h(
      'th',
      { scope: 'col', class: classOf(column) },
      h('button', { click }, title, h('span', { 'aria-hidden': 'true' })),
    );
  });

  function draw(): void {
    const now = state();
    const words = (now.get('q') ?? '').toLowerCase().split(/\s+/).filter(Boolean);
    const tests = filters.map(({ key, test }) => now.getAll(key).map(test)).filter(({ length }) => length > 0);
    const found = rows.filter(
      (row) =>
        tests.every((some) => some.some((test) => test(row))) && words.every((word) => textOf(row).includes(word)),
    );
    const sort = now.get('sort') ?? '';
    const column = columns.find(({ title }) => title === sort.replace(/^-/, ''));
    const order = sort.startsWith('-') ? 'descending' : 'ascending';
    if (column) found.sort((a, b) => (order === 'ascending' ? 1 : -1) * byValue(column.value(a), column.value(b)));
    heads.forEach((head, index) => {
      const own = columns[index] === column ? order : 'none';
      head.setAttribute('aria-sort', own);
      head.querySelector('span')?.replaceChildren(ARROWS[own]);
    });
    const limit =
      paper.isPrinting || now.get('rows') === 'all' ? Infinity : Math.max(PAGE, Number(now.get('rows')) || 0);
    body.replaceChildren();
    for (const row of found.slice(0, limit)) body.append(rowOf(row, columns));
    const scope = words.length > 0 ? ` with “${words.join(' ')}”` : '';
    total.textContent = `${count(found.length, noun)}${scope}${found.length > limit ? `, the first ${number(limit)} shown` : ''}`;
    chips.replaceChildren(...filters.flatMap((filter) => chipOf(filter, now.getAll(filter.key))));
    more.hidden = found.length <= limit;
    none.hidden = found.length > 0;
  }

  const valueOf = (event: Event): string => (event.target as HTMLInputElement).value;
  const search = h('input', {
    type: 'search',
    'aria-label': `Search ${noun}s`,
    placeholder: `Search ${noun}s`,
    value: state().get('q') ?? '',
    input: (event: Event) => change({ q: valueOf(event) }),
  });
  const menus = filters.map(({ key, title, choices = [] }) => {
    const chosen = state().get(key);
    const options = [['', `${title}: any`] as const, ...choices].map(([value, words]) =>
      h('option', { value, selected: value === chosen ? '' : undefined }, words),
    );
    const pick = (event: Event): void => change({ [key]: valueOf(event) });
    return choices.length > 0 && h('select', { 'aria-label': title, change: pick }, options);
  });
  draw();
  return [
    h('div', { class: 'tools' }, search, menus),
    h('p', { class: 'found' }, total, chips),
    framed({ id: 'list' }, heads, body, Math.max(heads.length, WIDTH_OF_TEXTS)),
    none,
    more,
  ];
}

/** A figure that is not known is a text, and sorts below every number. */
function byValue(a: string | number, b: string | number): number {
  if (typeof a === 'string' && typeof b === 'string') return compare(a, b);
  return (typeof a === 'number' ? a : -1) - (typeof b === 'number' ? b : -1);
}

/** Says that a filter is set, and offers to take it off. */
function chipOf<Row>({ key, title, choices, words }: Filter<Row>, values: readonly string[]): HTMLElement[] {
  if (values.length === 0) return [];
  const named = values
    .slice(0, MOST_NAMED)
    .map((value) => words?.(value) ?? choices?.find(([each]) => each === value)?.[1] ?? value);
  const rest = values.length > MOST_NAMED ? ` and ${number(values.length - MOST_NAMED)} more` : '';
  const remove = h(
    'a',
    { href: addressWith({ [key]: '', rows: '' }), 'aria-label': `Remove the filter ${title}` },
    '×',
  );
  return [h('span', { class: 'chip' }, `${title}: ${named.join(', ')}${rest}`, remove)];
}

/** The filter for a field that has to equal the value. */
export function exactly<Row>(key: string, title: string, fieldOf: (row: Row) => unknown): Filter<Row> {
  return { key, title, test: (value) => (row) => fieldOf(row) === value };
}

export const choicesOf = (values: Iterable<string>): [string, string][] =>
  [...new Set(values)].sort(compare).map((value) => [value, value]);
