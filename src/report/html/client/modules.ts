import { gapOf } from '../../../coverage/summary.js';
import type { Summary } from '../../../coverage/types.js';
import type { ModuleFacts } from '../data.js';
import { badge, breakable, h } from './dom.js';
import { counted, named, statusLinks, summaryOf } from './links.js';
import { collectionOf, data, lazy, tasksByModule } from './model.js';
import { statusFilter } from './summary-columns.js';
import { choicesOf, exactly, table } from './table.js';

interface Row extends Partial<ModuleFacts> {
  readonly fqcn: string;
  /** Of its tasks, whose keywords and arguments can give them another status than the module has. */
  readonly summary: Summary;
}

const rows = lazy((): Row[] => {
  const used = tasksByModule();
  const modules =
    data.modules ?? [...used].flatMap(([fqcn, [task]]) => (fqcn === undefined ? [] : { fqcn, need: task?.kind.need }));
  const needs = ({ summary, status = 'exempt' }: Row): number =>
    summary.tasks > 0 ? summary.tasks - summary.exempt : Number(status !== 'exempt') / 2;
  return modules
    .map((module): Row => ({ ...module, summary: summaryOf(used.get(module.fqcn) ?? []) }))
    .sort((a, b) => gapOf(b) - gapOf(a) || needs(b) - needs(a) || b.summary.tasks - a.summary.tasks);
});

export function moduleList(): HTMLElement[] {
  const leftOut = data.sources?.leftOut;
  const list = table<Row>({
    noun: 'module',
    rows: rows(),
    columns: [
      {
        title: 'Module',
        value: ({ fqcn }) => fqcn,
        cell: ({ fqcn, summary }) =>
          summary.tasks > 0 ? named(fqcn, { view: 'tasks', module: fqcn }) : breakable(fqcn),
      },
      {
        title: 'Tasks',
        isFigure: true,
        value: ({ summary }) => summary.tasks,
        cell: ({ fqcn, summary }) => counted(summary.tasks, { view: 'tasks', module: fqcn }),
      },
      {
        title: 'Status',
        value: (row) => -gapOf(row),
        cell: ({ fqcn, summary, status }) =>
          summary.tasks === 0 && status ? badge(status) : statusLinks(summary, { module: fqcn }),
      },
      ...(data.modules ? [{ title: 'Query', value: ({ query = '' }: Row) => query }] : []),
      { title: 'Need', value: ({ need = '' }) => need },
    ],
    filters: [
      statusFilter(({ summary, status: own }, status) => (summary.tasks > 0 ? summary[status] > 0 : own === status)),
      {
        ...exactly('collection', 'Collection', ({ fqcn }: Row) => collectionOf(fqcn)),
        choices: choicesOf(rows().map(({ fqcn }) => collectionOf(fqcn))),
      },
      exactly('module', 'Module', ({ fqcn }) => fqcn),
    ],
  });
  return [
    h('p', { class: 'soft' }, 'A module shows the statuses of its tasks, or its own if no task uses it. ', leftOut),
    ...list,
  ];
}
