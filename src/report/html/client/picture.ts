import { link } from './links.js';

/** It comes drawn with the page, so that it shows without a script too. A scan has one if anything needs a query, and a count has its chart. */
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
  const all = link({ text: 'explore every file and role', to: { view: 'graph', explore: 'all' } });
  picture
    .querySelector('figcaption p')
    ?.append(' Point at a box to trace its paths, choose it to list what it counts, or ', all, '.');
}
