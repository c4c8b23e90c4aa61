// The cards of a scan's overview that add up its tasks. Each figure and its link use the same field of a task.
import { groupBy } from '../../../base/maps.js';
import { bypassSentenceOf } from '../../bypass-advice.js';
import { count, h, STATUSES, type Child } from './dom.js';
import { counted, link, named, statusLinks, summaryOf } from './links.js';
import { collectionOf, stored, type Task } from './model.js';
import { alternativeOf, taskLink } from './tasks.js';
import { paper } from './state.js';

const SHOWN = 10;
const COLLECTION_NAMES = new Map([
  ['none', 'Unresolved names'],
  ['ansible.legacy', 'Local modules (ansible.legacy)'],
]);

const firstOf = <T>(all: readonly T[]): readonly T[] => (paper.isPrinting ? all : all.slice(0, SHOWN));

function largestFirst(tasks: readonly Task[], keyOf: (task: Task) => string): [string, Task[]][] {
  return [...groupBy(tasks, keyOf)].sort(([, a], [, b]) => b.length - a.length);
}

export const taskCards = (): Child[] => [collections(), resources(), acceptedGaps(), bypasses()];

function collections(): Child {
  const needing = stored.filter(({ kind }) => kind.status !== 'exempt');
  const groups = largestFirst(needing, ({ kind }) => collectionOf(kind.module));
  const rows = firstOf(groups).map(([collection, tasks]) => {
    const summary = summaryOf(tasks);
    const width = Math.max(1, (100 * tasks.length) / (groups[0]?.[1].length ?? 1));
    const parts = STATUSES.filter((status) => summary[status] > 0);
    const name = named(COLLECTION_NAMES.get(collection) ?? collection, {
      view: 'tasks',
      collection,
      status: 'needing',
    });
    return h(
      'div',
      { class: 'chart' },
      h('div', {}, name, statusLinks(summary, { collection })),
      h(
        'div',
        { class: 'bar', style: `width:${width}%` },
        parts.map((status) => h('span', { class: status, style: `flex:${summary[status]}` })),
      ),
    );
  });
  const rest =
    groups.length > rows.length &&
    ` ${count(groups.length - rows.length, 'smaller collection')} can be found under Modules.`;
  const note = h('p', { class: 'soft' }, 'Exempt tasks are left out.', rest);
  return rows.length > 0 && h('section', {}, h('h2', {}, 'Tasks by collection'), rows, note);
}

function resources(): HTMLElement {
  const types = stored.flatMap(({ kind }) => [...new Set(kind.types)]);
  const rows = [...groupBy(types, (type) => type)]
    .sort(([, a], [, b]) => b.length - a.length)
    .flatMap(([type, { length }]) => [
      h('dt', {}, type),
      h('dd', {}, counted(length, { view: 'tasks', type }, 'task')),
    ]);
  return h(
    'section',
    {},
    h('h2', {}, 'Resource types that are reported'),
    rows.length > 0 ? h('dl', {}, rows) : h('p', {}, 'None is known to be.'),
  );
}

function showAll({ length }: readonly Task[], field: 'accepted' | 'bypass'): HTMLElement {
  const to = { view: 'tasks', with: field };
  return h('p', { class: 'more' }, link({ text: `Show all ${count(length, 'task')}`, to, count: length }));
}

function acceptedGaps(): Child {
  const all = stored.filter(({ kind }) => kind.accepted !== undefined);
  const rows = firstOf(all).flatMap((task) => [h('dt', {}, taskLink(task)), h('dd', {}, task.kind.accepted)]);
  const rest = all.length > SHOWN && showAll(all, 'accepted');
  return all.length > 0 && h('section', {}, h('h2', {}, 'Accepted gaps'), h('dl', {}, rows), rest);
}

function bypasses(): Child {
  const all = stored.filter(({ kind }) => kind.bypass);
  const groups = largestFirst(all, ({ kind }) => `${kind.bypass?.tool} ${alternativeOf(kind)}`);
  const rows = firstOf(groups).flatMap(([, tasks]) => {
    const { kind } = tasks[0] as Task;
    if (!kind.bypass) return [];
    const { tool } = kind.bypass;
    const to = { view: 'tasks', tool, instead: alternativeOf(kind) };
    const text = `${tool}: ${count(tasks.length, 'task')}`;
    return [h('dt', {}, link({ text, to, count: tasks.length })), h('dd', {}, bypassSentenceOf(kind.bypass))];
  });
  const rest = groups.length > SHOWN && showAll(all, 'bypass');
  return (
    all.length > 0 &&
    h('section', {}, h('h2', {}, 'Commands and API calls that no query can see'), h('dl', {}, rows), rest)
  );
}
