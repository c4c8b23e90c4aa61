import { h } from './dom.js';
import { linkTo } from './state.js';

/** It comes drawn with the page, so that it shows without a script too. There is none if nothing needs a query. */
export const picture = document.getElementById('picture');

/** Brings out the paths through the box that an element belongs to, or all paths if there is none. */
function trace(target: EventTarget | null): void {
  const box = (target as Element | null)?.closest('[data-box]')?.getAttribute('data-box');
  for (const line of picture?.querySelectorAll('[data-through]') ?? []) {
    const isOnPath = !!box && !!line.getAttribute('data-through')?.split(' ').includes(box);
    line.classList.toggle('traced', isOnPath);
    line.classList.toggle('aside', !!box && !isOnPath);
  }
}

if (picture) {
  picture.remove();
  for (const type of ['pointerover', 'focusin']) picture.addEventListener(type, ({ target }) => trace(target));
  for (const type of ['pointerleave', 'focusout', 'click']) picture.addEventListener(type, () => trace(null));
  const all = h('a', { href: linkTo({ view: 'graph', explore: 'all' }) }, 'explore every file and role');
  picture
    .querySelector('figcaption p')
    ?.append(' Point at a box to trace its paths, choose it to open it, or ', all, '.');
}
