import { badge, count, h, STATUSES } from './dom.js';
import { explorer } from './explorer.js';
import { modules, playbooks, problems, taskList } from './lists.js';
import { data } from './model.js';
import { overview } from './overview.js';
import { picture } from './picture.js';
import { linkTo, state } from './state.js';

function graph(): HTMLElement[] {
  const isExploring = ['explore', 'from', 'module', 'open', 'q'].some((key) => state().has(key));
  return picture && !isExploring ? [picture] : explorer();
}

function caveat({ kind, text }: (typeof data.caveats)[number]): HTMLElement {
  if (kind === 'tags' || kind === 'exempt' || kind === 'external') return h('p', {}, text);
  const href =
    kind === 'bypass' || kind === 'accepted' ? linkTo({ view: 'tasks', q: kind }) : linkTo({ view: 'problems' });
  return h('p', {}, h('a', { href }, text));
}

const VIEWS = new Map(Object.entries({ overview, playbooks, modules, tasks: taskList, graph, problems }));
const { source, summary } = data;
const tabs = [...VIEWS.keys()].map((view) =>
  h('a', { href: linkTo({ view }) }, view.charAt(0).toUpperCase() + view.slice(1)),
);
const main = h('main');

document.body.append(
  h(
    'header',
    {},
    h(
      'p',
      { class: 'soft' },
      `Resource reporting for ${source.location}${source.commit ? ` at ${source.commit.slice(0, 10)}` : ''}: ${count(summary.tasks, 'task')} on ansible-core ${data.ansibleCore}`,
    ),
    h('h1', {}, data.headline),
    h(
      'p',
      {},
      ...STATUSES.filter((status) => summary[status] > 0).flatMap((status) => [
        h('a', { href: linkTo({ view: 'tasks', status }) }, badge(status, summary[status])),
        ' ',
      ]),
    ),
    ...data.caveats.map(caveat),
    h('nav', { 'aria-label': 'Views' }, ...tabs),
  ),
  main,
);

function show(): void {
  const view = VIEWS.get(state().get('view') ?? '') ?? overview;
  [...VIEWS.values()].forEach((each, index) =>
    each === view ? tabs[index]?.setAttribute('aria-current', 'page') : tabs[index]?.removeAttribute('aria-current'),
  );
  main.replaceChildren(...view());
  main.querySelector<HTMLElement>('[data-focus]')?.focus();
}
addEventListener('hashchange', show);
show();
