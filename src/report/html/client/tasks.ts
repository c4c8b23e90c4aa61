import { groupBy } from '../../../base/maps.js';
import type { Status } from '../../../coverage/types.js';
import { bypassAdviceOf } from '../../bypass-advice.js';
import type { TaskKind } from '../data.js';
import { itemsIn } from '../runs.js';
import { badge, breakable, h } from './dom.js';
import { link, named, panelLink } from './links.js';
import { allTasks, collectionOf, data, lazy, nameOf, placeOf, sources, stored, type Task } from './model.js';
import { folders, isOnlyPossible, playbooks, tasksOfAll } from './reach.js';
import { sourceCard } from './sources.js';
import { state } from './state.js';
import { statusFilter } from './summary-columns.js';
import { choicesOf, exactly, table, type Column, type Filter } from './table.js';

const GAPS_FIRST: readonly Status[] = ['uncovered', 'blocked', 'unknown', 'covered', 'exempt'];

const rows = lazy(() => {
  const byStatus = groupBy(allTasks(), ({ kind }) => kind.status);
  return GAPS_FIRST.flatMap((status) => byStatus.get(status) ?? []);
});

/** The module that would do what a bypassing task does, or `none`. */
export const alternativeOf = ({ bypass }: TaskKind): string => bypass?.instead ?? bypass?.uncountable?.module ?? 'none';

function reasonOf({ kind: { reason, bypass, accepted } }: Task): string {
  const unseen = bypass && `bypass with ${bypass.tool}: ${bypassAdviceOf(bypass)}`;
  return [reason, unseen, accepted !== undefined && 'accepted'].filter(Boolean).join(', ');
}

function among(key: string, title: string, tasksOf: (value: string) => readonly Task[] | undefined): Filter<Task> {
  return {
    key,
    title,
    test(value) {
      const tasks = new Set(tasksOf(value));
      return (task) => tasks.has(task);
    },
  };
}

const sets = new Map(Object.entries(data.sets ?? {}));

const filters = lazy((): Filter<Task>[] => [
  statusFilter(({ kind }, status) => kind.status === status),
  {
    ...exactly('reason', 'Reason', ({ kind }: Task) => kind.reason),
    choices: choicesOf(data.kinds.flatMap(({ reason }) => reason ?? [])),
  },
  {
    ...among('folder', 'Playbooks in', (folder) => tasksOfAll(folders.get(folder) ?? [])),
    choices: choicesOf(folders.keys()),
  },
  among('playbook', 'Playbook', (file) => playbooks.get(file)?.tasks),
  {
    ...among('set', 'Only', (key) => itemsIn(sets.get(key)?.tasks ?? [], stored)),
    words: (key) => sets.get(key)?.label ?? key,
  },
  {
    ...exactly('source', data.sources?.noun === 'template' ? 'Template' : 'Source', ({ source }: Task) => source?.key),
    words: (key) => sources.get(key)?.name ?? key,
  },
  exactly('module', 'Module', ({ kind }) => kind.module),
  exactly('collection', 'Collection', ({ kind }) => collectionOf(kind.module)),
  exactly('tool', 'Bypass with', ({ kind }) => kind.bypass?.tool),
  exactly('instead', 'Module for it', ({ kind }) => kind.bypass && alternativeOf(kind)),
  { key: 'type', title: 'Reports', test: (type) => (task) => task.kind.types?.includes(type) === true },
  {
    key: 'with',
    title: 'Only',
    test: (field) => (task) => task.kind[field as 'bypass' | 'accepted'] !== undefined,
    words: (field) => (field === 'bypass' ? 'work that no query can see' : 'accepted gaps'),
  },
]);

export const taskLink = (task: Task): HTMLElement =>
  panelLink(nameOf(task), { task: placeOf(task), of: task.source?.key ?? '' });

export function taskList(): HTMLElement[] {
  const [playbook, source] = [playbooks.get(state().get('playbook') ?? ''), sources.get(state().get('source') ?? '')];
  const module = state().get('module');
  const isPossible = (task: Task): boolean => (playbook ? isOnlyPossible(playbook, task) : task.kind.possible === true);
  const moduleOf = ({ kind }: Task): string => kind.module ?? kind.action ?? '';
  const ofSource: Column<Task> = {
    title: data.sources?.noun === 'template' ? 'Template' : 'Source',
    value: (task) => task.source?.name ?? '',
    cell: (task) => task.source && named(task.source.name, { view: 'tasks', source: task.source.key }),
  };
  const columns: Column<Task>[] = [
    { title: 'Task', value: ({ name }) => name, cell: taskLink },
    {
      title: 'Status',
      value: ({ kind }) => kind.status,
      cell: (task) => [badge(task.kind.status), isPossible(task) && h('span', { class: 'tag' }, 'only possible')],
    },
    { title: 'Reason', value: reasonOf },
    { title: 'Module', value: moduleOf, cell: (task) => breakable(moduleOf(task)) },
    { title: 'Where', value: placeOf, cell: (task) => breakable(placeOf(task)) },
    ...(data.sources && !source ? [ofSource] : []),
  ];
  const notes = [
    data.sources && !source && `A task is listed once for each ${data.sources.noun} that has it. `,
    data.sources?.leftOut,
    data.routes && module && link({ text: 'Show its paths', to: { view: 'graph', module } }),
    playbook && link({ text: 'Show what it calls', to: graphOf(playbook.unit.file) }),
  ].filter(Boolean);
  return [
    ...(source ? [h('section', {}, sourceCard(source))] : []),
    ...(notes.length > 0 ? [h('p', { class: 'soft figures' }, notes)] : []),
    ...table({ noun: 'task', rows: rows(), columns, filters: filters() }),
  ];
}

const graphOf = (file: string) => ({ view: 'graph', from: `playbook:${file}`, open: `playbook:${file}` });
