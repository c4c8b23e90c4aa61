import { ownModulesOf, STATUSES, summarise } from '../../coverage/summary.js';
import type { HeldTask, TaskPaths } from '../../coverage/task-paths.js';
import type { Coverage, ModuleRow } from '../../coverage/types.js';
import { headlineOf, tagsLineOf } from '../coverage-view.js';
import { count, figure } from '../terminal.js';
import { STATUS_ORDER } from './choose.js';
import { moduleGroups } from './columns.js';
import { folded, MOST_ROWS } from './fold.js';
import { linksOf } from './links.js';
import type { Box, Picture } from './types.js';

/** Folds the paths into what one slide can hold. */
export function pictureOf(paths: TaskPaths): Picture {
  const { coverage, tasks } = paths;
  const own = ownModulesOf(coverage).filter(({ status }) => status !== 'exempt');
  if (tasks.length === 0 && own.length > 0) return collectionPicture(coverage, own);
  const { playbooks, holders, modules } = folded(paths);
  const columns = [
    { title: 'Playbooks', groups: playbooks },
    { title: 'Roles and files', groups: holders.every(({ box }) => box.kind === 'own') ? [] : holders },
    { title: paths.module === undefined ? 'Modules that need a query' : 'Module', groups: modules },
  ].filter(({ groups }) => groups.length > 0);
  const isShared = playbooks.reduce((sum, { box }) => sum + box.total, 0) > tasks.length;
  return {
    headline: paths.module === undefined ? headlineOf(coverage.summary) : moduleHeadline(paths.module, tasks),
    subject: subjectOf(coverage),
    unit: 'task',
    columns: columns.map(({ title, groups }) => ({ title, boxes: groups.map(({ box }) => box) })),
    links: linksOf(columns.map(({ groups }) => groups)),
    notes: [
      tasks.length > 0 &&
        (isShared ? 'The numbers count tasks. A task can belong to several playbooks.' : 'The numbers count tasks.'),
      paths.module === undefined && exemptNote(coverage),
    ].filter((note) => note !== false),
  };
}

function moduleHeadline(module: string, tasks: readonly HeldTask[]): string {
  const summary = summarise(tasks.map(({ row }) => row));
  const parts = STATUSES.filter((status) => summary[status] > 0).map(
    (status) => `${figure(summary[status])} ${status}`,
  );
  return `${count(tasks.length, 'task uses', 'tasks use')} ${module}: ${parts.join(', ')}.`;
}

function subjectOf(coverage: Coverage): string {
  const { source, summary, ansibleCore } = coverage;
  const commit = source.commit ? ` at ${source.commit.slice(0, 10)}` : '';
  return `${source.location}${commit}: ${count(summary.tasks, 'task')} on ansible-core ${ansibleCore}. ${tagsLineOf(coverage) ?? ''}`;
}

function exemptNote({ summary: { exempt, bypassing } }: Coverage): string | false {
  const unseen = bypassing
    ? `; ${count(bypassing, 'of them works', 'of them work')} on resources by command line or API`
    : '';
  return exempt > 0 && `${count(exempt, 'exempt task is', 'exempt tasks are')} not drawn${unseen}.`;
}

/** A collection's modules need queries whether or not it has tasks that use them. Each counts as one task would. */
function collectionPicture(coverage: Coverage, modules: readonly ModuleRow[]): Picture {
  const name = coverage.source.collection ?? '';
  const groups = moduleGroups(
    modules.map(({ fqcn, status, reason }) => ({ row: { module: fqcn, status, reason } }) as HeldTask),
    MOST_ROWS.modules,
  );
  const summary = summarise(modules);
  const counts = STATUS_ORDER.map((status) => [status, summary[status]] as const).filter(([, amount]) => amount > 0);
  const tasks = groups.flatMap((group) => group.tasks);
  const from: Box = { kind: 'collection', key: name, name, counts, total: modules.length, tasks };
  const exempt = ownModulesOf(coverage).length - modules.length;
  return {
    headline: `Covered: ${figure(summary.covered)} of ${count(modules.length, 'module that needs', 'modules that need')} a query.`,
    subject: subjectOf(coverage),
    unit: 'module',
    columns: [
      { title: 'Collection', boxes: [from] },
      { title: 'Modules that need a query', boxes: groups.map(({ box }) => box) },
    ],
    links: linksOf([[{ box: from, tasks }], groups]),
    notes: [
      'The numbers count modules.',
      ...(exempt > 0 ? [`${count(exempt, 'exempt module is', 'exempt modules are')} not drawn.`] : []),
    ],
  };
}
