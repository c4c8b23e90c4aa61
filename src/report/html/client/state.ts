// The view lives in the address, so that a link can be shared.
import { addressOf } from '../address.js';
import type { Query } from '../data.js';

export const state = (): URLSearchParams => new URLSearchParams(location.hash.slice(1));

/** The present address, with some values replaced. An empty one is taken out. */
export function addressWith(changes: Query): string {
  const now = state();
  return addressOf({ ...Object.fromEntries([...now.keys()].map((key) => [key, now.getAll(key)])), ...changes });
}

/** Changes the address without a new entry in the history, and without drawing the view again. */
export function remember(changes: Query): void {
  history.replaceState(history.state, '', addressWith(changes));
  dispatchEvent(new Event('remembered'));
}

/** Paper has no button for more, so while the page is printed each list has all its rows. */
export const paper = { isPrinting: false };
