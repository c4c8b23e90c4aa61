import { STATUSES } from '../../../coverage/summary.js';
import type { Status } from '../../../coverage/types.js';

export type Child = Node | string | number | null | undefined | false;
type Attributes = Record<string, string | number | undefined | ((event: never) => void)>;

/** Makes an element. Children are appended as text, so nothing from the source becomes markup. */
export function h(tag: string, attributes: Attributes = {}, ...children: (Child | readonly Child[])[]): HTMLElement {
  const isSvg = /^(svg|g|rect|path|text|tspan|title)$/.test(tag);
  const element = (
    isSvg ? document.createElementNS('http://www.w3.org/2000/svg', tag) : document.createElement(tag)
  ) as HTMLElement;
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value as EventListener);
    else if (value !== undefined) element.setAttribute(name, String(value));
  }
  for (const child of children.flat())
    if (child || child === 0) element.append(child instanceof Node ? child : String(child));
  return element;
}

/** Each status has a sign, so that colour is never the only cue. */
export const SIGNS: Record<Status, string> = { covered: '✓', blocked: '✕', uncovered: '○', unknown: '?', exempt: '–' };
export { STATUSES };

const FIGURES = new Intl.NumberFormat('en-US');
export const number = (value: number): string => FIGURES.format(value);

export const count = (amount: number, noun: string): string => `${number(amount)} ${noun}${amount === 1 ? '' : 's'}`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function badge(status: Status, text: string = status): HTMLElement {
  return h('span', { class: `status ${status}` }, h('span', { 'aria-hidden': 'true' }, `${SIGNS[status]} `), text);
}

/** A path or a module's name, which may wrap after a separator rather than inside a word. */
export function breakable(text: string): Child[] {
  return text.split(/(?<=[/._])(?=[^\d\s]{4})/).flatMap((part, index) => (index > 0 ? [h('wbr'), part] : part));
}

/** Terms with their descriptions. One whose description is empty is left out. */
export function facts(rows: readonly (readonly [term: string, ...description: (Child | Child[])[]])[]): HTMLElement {
  return h(
    'dl',
    {},
    rows
      .filter(([, ...description]) => description.flat().some(Boolean))
      .flatMap(([term, ...description]) => [h('dt', {}, term), h('dd', {}, ...description)]),
  );
}
