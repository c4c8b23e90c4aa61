import { legible } from './markup.js';

/** These share their widths, and nearly every machine has one of them. */
export const FONT = 'Helvetica, Arial, Liberation Sans, Arimo, sans-serif';

/** In ems, and a little generous: the viewer's font is not known, and the machine's must not change the bytes. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/\p{M}/u, 0],
  [/[ijl.,:;'|!]/, 0.27],
  [/[ ftrI/\\()[\]{}-]/, 0.35],
  [/[mW%@]/, 1],
  [/[wM#+<=>^~]/, 0.85],
  [/[A-Z&]/, 0.74],
  [/[\dbdghnpqu]/, 0.63],
  [/[ -~]/, 0.58],
  [/[\u0080-\u07FF]/, 0.72],
];

export function widthOf(text: string, size: number): number {
  return [...text].reduce((sum, char) => sum + (WIDTHS.find(([kind]) => kind.test(char))?.[1] ?? 1.1), 0) * size;
}

/** Cuts the middle out of a name that is too wide. Names mostly differ at their end, so more of that is kept. */
export function fitted(name: string, size: number, width: number): string {
  const text = legible(name);
  if (widthOf(text, size) <= width) return text;
  const chars = [...text];
  const room = width - widthOf('…', size);
  const endOf = (some: string[], most: number): string[] => {
    let used = 0;
    const fitting = some.findIndex((char) => (used += widthOf(char, size)) > most);
    return some.slice(0, fitting);
  };
  // A path loses its first folders instead.
  const head = text.includes('/') ? '' : endOf(chars, room * 0.35).join('');
  const tail = endOf(chars.reverse(), room - widthOf(head, size))
    .reverse()
    .join('');
  return `${head}…${tail.replace(/^[^/]{0,8}(?=\/)/, '')}`;
}
