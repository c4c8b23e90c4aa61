// The details of a task or a source, in a dialog over the list, which stays as it is.
import { h, type Child } from './dom.js';
import { sources } from './model.js';
import { keptPlace } from './place.js';
import { sourceCard } from './sources.js';
import { addressWith, state } from './state.js';
import { chosenTasks, taskDetails } from './task-details.js';

/** The present address without a panel. */
export const listAddress = (): string => addressWith({ task: '', of: '', about: '' });

function close(): void {
  // Going back leaves no entry in the history that would open the panel again.
  if (keptPlace()?.isOverList) history.back();
  else location.replace(listAddress());
}

export const panel = h('dialog', {
  cancel: (event: Event) => (event.preventDefault(), close()),
  // The dialog's content covers it, so only a click on the backdrop has it as its target.
  click: (event: Event) => void (event.target === panel && close()),
}) as HTMLDialogElement;

export function showPanel(): void {
  const source = sources.get(state().get('about') ?? '');
  const content: Child[] = source ? sourceCard(source) : chosenTasks().flatMap(taskDetails);
  if (content.length === 0) return panel.close();
  panel.setAttribute('aria-label', source ? 'Details' : 'Task details');
  panel.replaceChildren(h('div', {}, h('button', { class: 'close', click: close }, 'Close'), content));
  if (!panel.open) panel.showModal();
}
