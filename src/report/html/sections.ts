import { oneLine, type TableSection } from '../tabled-report.js';
import { plain } from '../terminal.js';
import type { Advice, Card, List } from './data.js';

export function pasteable({ text, commands, link }: Advice): Advice {
  return { text: plain(text), commands: commands?.map(oneLine), link };
}

/** A section of the Markdown report, as the page shows it. */
export function sectionOf({ title, note, header = [], rows, items = [] }: TableSection): Card | List {
  if (!rows) return { title, note, items: items.map(pasteable) };
  return {
    id: title.toLowerCase().replaceAll(' ', '-'),
    title,
    note,
    header,
    rows: rows.map((row) => row.map((cell) => (typeof cell === 'string' ? plain(cell) : cell))),
  };
}
