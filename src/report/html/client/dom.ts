import type { Status } from '../../../coverage/types.js';

export type Child = Node | string | number | null | undefined | false;
type Attributes = Record<string, string | number | undefined | ((event: never) => void)>;

/** Makes an element. Children are appended as text, so nothing from the source becomes markup. */
export function h(tag: string, attributes: Attributes = {}, ...children: Child[]): HTMLElement {
  const isSvg = /^(svg|g|rect|path|text|tspan|title)$/.test(tag);
  const element = (
    isSvg ? document.createElementNS('http://www.w3.org/2000/svg', tag) : document.createElement(tag)
  ) as HTMLElement;
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value as EventListener);
    else if (value !== undefined) element.setAttribute(name, String(value));
  }
  for (const child of children) if (child || child === 0) element.append(child instanceof Node ? child : String(child));
  return element;
}

/** Each status has a sign, so that colour is never the only cue. */
export const SIGNS: Record<Status, string> = { covered: '✓', blocked: '✕', uncovered: '○', unknown: '?', exempt: '–' };
export const STATUSES = Object.keys(SIGNS) as Status[];
export const number = (value: number): string => value.toLocaleString('en-US');

export const count = (amount: number, noun: string): string => `${number(amount)} ${noun}${amount === 1 ? '' : 's'}`;

export function badge(status: Status, amount?: number): HTMLElement {
  return h(
    'span',
    { class: `status ${status}` },
    `${SIGNS[status]} ${amount === undefined ? '' : `${number(amount)} `}${status}`,
  );
}
