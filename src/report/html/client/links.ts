import { summarise } from '../../../coverage/summary.js';
import type { Status, Summary } from '../../../coverage/types.js';
import { addressOf } from '../address.js';
import type { Advice, Link, Query } from '../data.js';
import { badge, breakable, count, h, number, STATUSES, type Child } from './dom.js';
import type { Task } from './model.js';
import { addressWith } from './state.js';

export function link({ text, to, count: rows, status }: Link): HTMLElement {
  const attributes = { href: addressOf(to), 'data-count': rows, class: status };
  return h('a', attributes, status ? badge(status, text) : text);
}

/** A link whose text is a name of the user's. */
export const named = (name: string, to: Query): HTMLElement =>
  h('a', { href: addressOf(to), class: 'name' }, breakable(name));

/** A number of rows, which leads to them if there are any. */
export function counted(amount: number, to: Query, noun?: string): HTMLElement {
  const text = noun ? count(amount, noun) : number(amount);
  return amount > 0 ? link({ text, to, count: amount }) : h('span', { class: 'soft' }, text);
}

/** Opens a panel over the present list. The address is read on use, since a search changes it without a new drawing. */
export function panelLink(name: string, panel: Query): HTMLElement {
  const refresh = (): void => element.setAttribute('href', addressWith(panel));
  const element = h('a', { href: addressWith(panel), class: 'name', click: refresh, pointerdown: refresh }, name);
  return element;
}

export const summaryOf = (tasks: readonly Task[]): Summary => summarise(tasks.map(({ kind }) => kind));

/** A link for each status that some tasks have. */
export function statusLinks(summary: Summary, scope: Query, statuses: readonly Status[] = STATUSES): HTMLElement {
  const links = statuses
    .filter((status) => summary[status] > 0)
    .map((status) =>
      link({
        text: `${number(summary[status])} ${status}`,
        to: { view: 'tasks', ...scope, status },
        count: summary[status],
        status,
      }),
    );
  return h('span', { class: 'figures' }, links);
}

export function advice({ text, commands = [], link: to }: Advice): HTMLElement {
  // A link that has a name of its own is the advice's heading, and one that starts with a verb its end.
  const isHeading = to !== undefined && !to.text.startsWith('Show ');
  const parts: Child[] = [
    isHeading && h('p', { class: 'lead' }, link(to)),
    h('p', {}, text, to && !isHeading && [' ', link(to)]),
    commands.length > 0 && command(commands.join('\n')),
  ];
  return h('div', { class: 'advice' }, parts);
}

function command(text: string): HTMLElement {
  const code = h('pre', {}, text);
  const label = h('span', { 'aria-live': 'polite' }, 'Copy');
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      label.textContent = 'Copied';
    } catch {
      // A page that is served without TLS has no clipboard, so the reader copies the selection.
      getSelection()?.selectAllChildren(code);
      label.textContent = 'Selected';
    }
  };
  const button = h('button', { click: () => void copy(), blur: () => void (label.textContent = 'Copy') }, label);
  return h('div', { class: 'command' }, code, button);
}
