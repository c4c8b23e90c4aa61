import { plain } from '../terminal.js';

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Users' text on one line, without the characters that XML has no way to hold. */
export function legible(text: string): string {
  return plain(text).replace(/[\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
}

export function escaped(text: string): string {
  return legible(text).replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

export const rounded = (value: number): number => Math.round(value * 10) / 10;

/** The children are markup: text must pass through `escaped`. */
export function element(tag: string, attributes: Attributes, ...children: string[]): string {
  const written = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return ` ${name}="${typeof value === 'number' ? rounded(value) : escaped(value)}"`;
  });
  return `<${tag}${written.join('')}${children.length > 0 ? `>${children.join('')}</${tag}>` : '/>'}`;
}
