// What a count of nodes adds to a controller's page.
import { basename } from 'node:path';
import { groupBy } from '../../base/maps.js';
import type { TemplateRow } from '../../coverage/controller/types.js';
import type { JobRow, NodeCount } from '../../coverage/count/types.js';
import type { Status } from '../../coverage/types.js';
import { countSectionsOf, NODES_BY_TEMPLATE } from '../node-count.js';
import { count, plain } from '../terminal.js';
import type { Card, Link, List } from './data.js';
import { counted } from './links.js';
import { sectionOf } from './sections.js';

const CHECKS: readonly (readonly [JobRow['check'], Status, one: string, many: string])[] = [
  ['agrees', 'covered', 'agrees', 'agree'],
  ['differs', 'blocked', 'differs', 'differ'],
  ['unchecked', 'unknown', 'unchecked', 'unchecked'],
];

export function checkLinksOf({ jobs }: NodeCount): Link[] {
  const byCheck = groupBy(jobs, ({ check }) => check);
  const links = CHECKS.flatMap(([check, status, one, many]) => {
    const { length = 0 } = byCheck.get(check) ?? [];
    return length > 0 ? { ...counted(length, { view: 'jobs', check }), text: count(length, one, many), status } : [];
  });
  return [counted(jobs.length, { view: 'jobs' }, 'job'), ...links];
}

export function countPageSectionsOf(nodes: NodeCount, templates: readonly TemplateRow[]): (Card | List)[] {
  const sections = countSectionsOf(nodes, Infinity).map((section) =>
    section.title === NODES_BY_TEMPLATE
      ? { ...sectionOf(section), rows: templateRowsOf(nodes, templates) }
      : sectionOf(section),
  );
  return [...sections, jobsOf(nodes)];
}

function templateRowsOf({ byTemplate, jobs }: NodeCount, templates: readonly TemplateRow[]): List['rows'] {
  const folders = new Map(templates.map(({ id, folder }) => [id, basename(folder)]));
  const keyOf = (row: Pick<JobRow, 'template' | 'organization'>): string =>
    JSON.stringify([plain(row.template), plain(row.organization ?? 'none')]);
  const named = groupBy(jobs, keyOf);
  return byTemplate
    .filter(({ now, afterCover }) => now + afterCover > 0)
    .map((row) => {
      const [template, organization] = [plain(row.template), plain(row.organization ?? 'none')];
      const source = row.id === null ? undefined : folders.get(row.id);
      // A job has only its template's name, which a deleted template may have had too.
      const isAlone = named.get(keyOf(row))?.length === row.jobs;
      return [
        source ? { text: template, to: { view: 'tasks', source } } : template,
        organization,
        isAlone ? counted(row.jobs, { view: 'jobs', template, organization }) : row.jobs,
        row.now,
        row.afterCover,
      ];
    });
}

function jobsOf({ jobs }: NodeCount): List {
  return {
    id: 'jobs',
    tab: 'Jobs',
    noun: 'job',
    title: 'Jobs',
    note: 'The figures are nodes. Each job is checked against the rows that the controller stored for it.',
    header: ['Job', 'Template', 'Organization', 'Ended (UTC)', 'Today', 'After cover', 'Check', 'Why'],
    rows: jobs.map((job) => [
      String(job.id),
      plain(job.template),
      plain(job.organization ?? 'none'),
      job.finished.slice(0, 16).replace('T', ' '),
      job.nodes,
      job.afterCover,
      job.check,
      plain([...new Set([job.cause, job.storedNothing, ...job.unread])].filter(Boolean).join(' ')),
    ]),
  };
}
