// The lists of playbooks, and of the folders that hold them.
import { gapOf } from '../../../coverage/summary.js';
import type { Summary } from '../../../coverage/types.js';
import { h } from './dom.js';
import { counted, named, summaryOf } from './links.js';
import { lazy } from './model.js';
import { folders, playbooks, tasksOfAll } from './reach.js';
import { hasStatusFilter, summaryColumns } from './summary-columns.js';
import { choicesOf, table, type Column, type Filter } from './table.js';

interface Row {
  readonly path: string;
  readonly summary: Summary;
}

const byGap = (a: Row, b: Row): number => gapOf(b) - gapOf(a) || b.summary.covered - a.summary.covered;

const playbookRows = lazy(() =>
  Array.from(playbooks, ([path, { tasks }]): Row => ({ path, summary: summaryOf(tasks) })).sort(byGap),
);
const folderRows = lazy(() =>
  Array.from(folders, ([path, some]): Row => ({ path, summary: summaryOf(tasksOfAll(some)) })).sort(byGap),
);

function columnsOf(key: 'playbook' | 'folder', title: string, ...others: Column<Row>[]): Column<Row>[] {
  return [
    { title, value: ({ path }) => path, cell: ({ path }) => named(path, { view: 'tasks', [key]: path }) },
    ...others,
    {
      title: 'Tasks',
      isFigure: true,
      value: ({ summary }) => summary.tasks,
      cell: ({ path, summary }) => counted(summary.tasks, { view: 'tasks', [key]: path }),
    },
    ...summaryColumns<Row>(({ path }) => ({ [key]: path })),
  ];
}

export function playbookList(): HTMLElement[] {
  const inFolder: Filter<Row> = {
    key: 'folder',
    title: 'Folder',
    choices: choicesOf(folders.keys()),
    test: (folder) => (row) => row.path.startsWith(`${folder}/`),
  };
  return [
    h('p', { class: 'soft' }, 'Each playbook has the tasks that it reaches with its own variables.'),
    ...table({
      noun: 'playbook',
      rows: playbookRows(),
      columns: columnsOf('playbook', 'Playbook'),
      filters: [hasStatusFilter, inFolder],
    }),
  ];
}

export function folderList(): HTMLElement[] {
  const sizeOf = ({ path }: Row): number => folders.get(path)?.length ?? 0;
  const size: Column<Row> = {
    title: 'Playbooks',
    isFigure: true,
    value: sizeOf,
    cell: (row) => counted(sizeOf(row), { view: 'playbooks', folder: row.path }),
  };
  return [
    h('p', { class: 'soft' }, 'Each folder has the tasks that the playbooks in it and below it reach, each task once.'),
    ...table({
      noun: 'folder',
      rows: folderRows(),
      columns: columnsOf('folder', 'Folder', size),
      filters: [hasStatusFilter],
    }),
  ];
}
