import { onDemand } from '../base/package.js';
import type { Status } from '../coverage/types.js';

const colors = onDemand<typeof import('picocolors')>('picocolors');

export interface TextOptions {
  readonly color: boolean;
  readonly verbose: boolean;
}

const STYLES = ['bold', 'dim', 'red', 'green', 'yellow', 'magenta', 'cyan'] as const;

export type Palette = Readonly<Record<(typeof STYLES)[number], (text: string) => string>>;

const UNSTYLED = Object.fromEntries(STYLES.map((style) => [style, (text: string) => text])) as Palette;

/** picocolors opens Node's stream for standard output as it loads, which would slow a small scan into a pipe. */
export function paletteOf({ color }: Pick<TextOptions, 'color'>): Palette {
  return color ? colors().createColors(true) : UNSTYLED;
}

export function paintStatus(palette: Palette, status: Status, text: string = status): string {
  const { green, red, yellow, magenta, dim } = palette;
  return { covered: green, blocked: red, uncovered: yellow, unknown: magenta, exempt: dim }[status](text);
}

/** Users' text on one line, with nothing left in it that a terminal would act on. */
export function plain(text: string): string {
  return withoutControls(text.replace(/\s+/g, ' ').trim());
}

/** Spells out the control characters other than tab and newline, and those that reorder text. */
export function withoutControls(text: string): string {
  return text.replace(
    /[^\t\n -~\xA0-\uFFFF]|[\u202A-\u202E\u2066-\u2069]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A whole number with commas. `toLocaleString` would load the locale data, which slows a small scan. */
export function figure(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${figure(amount)} ${amount === 1 ? noun : plural}`;
}

/** The first few of some names, and how many are left out. */
export function firstFew(names: readonly string[], most: number): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${figure(names.length - most)} more` : '');
}

export function place({ file, line }: { readonly file: string; readonly line: number | null }): string {
  return plain(line === null ? file : `${file}:${line}`);
}

/** Lines up rows of uncoloured text. Numbers go right. */
export function columns(rows: readonly (readonly (string | number)[])[], indent = '  '): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, index) => (widths[index] = Math.max(widths[index] ?? 0, String(cell).length)));
  const pad = (cell: string | number, index: number): string =>
    typeof cell === 'number'
      ? String(cell).padStart(widths[index] ?? 0)
      : cell.padEnd(Math.min(widths[index] ?? 0, 60));
  return rows.map((row) => indent + row.map(pad).join('  ').trimEnd());
}

/** Sections of lines, with a blank line between those that have any. */
export function paragraphs(sections: readonly (readonly string[])[]): string {
  const filled = sections.filter((lines) => lines.length > 0);
  return `${filled.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
