// The tables that the page is given ready, such as the problems of a scan and the jobs of a count.
import type { Cell, List } from '../data.js';
import { breakable, h, number, type Child } from './dom.js';
import { link, named } from './links.js';
import { choicesOf, exactly, table, type Column } from './table.js';

type Row = List['rows'][number];

/** These columns have few values, so each gets a menu. */
const WITH_MENU = ['Severity', 'Code', 'Check', 'Organization', 'Counted', 'Alike by'];

function valueOf(cell: Cell = ''): string | number {
  return typeof cell === 'object' ? (cell.count ?? cell.text) : cell;
}

function contentOf(cell: Cell = ''): Child | Child[] {
  if (typeof cell === 'number') return number(cell);
  if (typeof cell === 'string') return breakable(cell);
  return cell.count === undefined ? named(cell.text, cell.to) : link(cell);
}

export function columnsOf({ header, rows }: List): Column<Row>[] {
  return header.map((title, index) => ({
    title,
    isFigure: rows.some((row) => typeof valueOf(row[index]) === 'number'),
    value: (row) => valueOf(row[index]),
    cell: (row) => contentOf(row[index]),
  }));
}

export function listView(list: List): HTMLElement[] {
  const { title, note, rows, tab } = list;
  const columns = columnsOf(list);
  const filters = columns
    .filter(({ isFigure }) => !isFigure)
    .map(({ title: name, value }) => ({
      ...exactly(name.toLowerCase(), name, value),
      choices: WITH_MENU.includes(name) ? choicesOf(rows.map((row) => String(value(row)))) : undefined,
    }));
  return [
    ...(tab ? [] : [h('h2', {}, title)]),
    ...(note ? [h('p', { class: 'soft' }, note)] : []),
    ...table({ noun: list.noun ?? 'row', rows, columns, filters }),
  ];
}
