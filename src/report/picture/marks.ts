import type { Status } from '../../coverage/types.js';
import { element, escaped, rounded } from './markup.js';

export type Colours = Readonly<Record<Status | 'paper' | 'card' | 'text' | 'soft' | 'line', string>>;

/** Colour is never the only cue. The signs are paths, since a viewer's fonts may lack them. */
const SIGNS: Readonly<Record<Status, string>> = {
  covered: 'M-3.8 0.2l2.6 2.8l5-5.8',
  blocked: 'M-3-3l6 6m0-6l-6 6',
  uncovered: 'M-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0',
  unknown: 'M-2.5-2.2a2.5 2.4 0 1 1 3.6 2.1q-1.1 0.5-1.1 1.4m0 3v0.1',
  exempt: 'M-3.5 0h7',
};

export function text(
  words: string,
  x: number,
  y: number,
  size: number,
  fill: string,
  more: Record<string, string> = {},
): string {
  if (words === '') return '';
  return element('text', { x, y, 'font-size': size, fill, ...more }, escaped(words));
}

export function sign(status: Status, x: number, y: number, colours: Colours, scale = 1): string {
  return element(
    'g',
    { transform: `translate(${rounded(x)} ${rounded(y)}) scale(${scale})` },
    element('circle', { r: 8, fill: colours[status] }),
    element('path', {
      d: SIGNS[status],
      fill: 'none',
      stroke: colours.paper,
      'stroke-width': 1.7,
      'stroke-linecap': 'round',
      'stroke-linejoin': 'round',
    }),
  );
}
