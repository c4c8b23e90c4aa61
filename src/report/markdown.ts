import { plain } from './terminal.js';

const LONGEST = 200;

/** Text that Markdown shows as it is: no markup, table cell, link, emoji or mention comes of it. */
export function escaped(text: string, longest = LONGEST): string {
  const line = plain(text);
  const short = line.length > longest ? `${line.slice(0, longest)}…` : line;
  return short
    .replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`)
    .replace(/[\\`*[\]|~$]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&')
    .replace(/@|:(?=\/\/|\w+:)|(?<!&)#(?=\d)|(?<=www)\./g, '$&&#8203;');
}

export function table(
  header: readonly string[],
  rows: readonly (readonly (string | number)[])[],
  longest = LONGEST,
): string {
  const line = (cells: readonly (string | number)[]): string =>
    `| ${cells.map((cell) => escaped(String(cell), longest)).join(' | ')} |`;
  return [line(header), `|${'---|'.repeat(header.length)}`, ...rows.map(line)].join('\n');
}
