import { stringify } from 'csv-stringify/sync';
import { groupBy, unique } from '../base/maps.js';
import { compareText } from '../base/order.js';
import type { ListedNode } from '../coverage/count/node-count.js';
import type { Group } from '../coverage/count/tally.js';
import type { NodesReport } from '../coverage/replay/nodes-report.js';
import type { Verdict } from '../coverage/types.js';
import { deviceTypeOf } from '../base/device-types.js';
import type { CoverageView } from './coverage-view.js';
import { withoutControls } from './terminal.js';

type Cell = string | number | null | undefined;

/** CSV as spreadsheets open it: marked as UTF-8, and with no cell that they would take for a formula. */
function csv(header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const string = (text: string): string =>
    withoutControls(text).replace(/^(?=\s*[=+\-@\uFF1D\uFF0B\uFF0D\uFF20]|[\t\r])/, "'");
  return stringify([header, ...rows] as Cell[][], {
    bom: true,
    record_delimiter: 'windows',
    quoted_match: /[\n;\t]/,
    cast: { string },
  });
}

export function renderNodesCsv({ nodes, jobs }: NodesReport): string {
  const rows = nodes.map((node) => {
    const job = jobs.find(({ name }) => name === node.job) ?? jobs[0];
    return [
      node.name,
      deviceTypeOf(node.facts),
      JSON.stringify(node.canonical_facts),
      JSON.stringify(node.facts),
      node.events.join(' '),
      node.count,
      job?.name,
      job?.lost ? 'no' : 'yes',
    ];
  });
  return csv(['name', 'device_type', 'canonical_facts', 'facts', 'events', 'count', 'job', 'stored'], rows);
}

/** The nodes of `controller --count`. */
export function renderCountCsv(nodes: readonly ListedNode[]): string {
  const yesOrNo = (value: boolean): string => (value ? 'yes' : 'no');
  const rows = nodes.map((node) => {
    const valuesOf = (by: Group['by'], index = 0): string =>
      unique(node.groups.flatMap((group) => (group.by === by ? (group.key[index] ?? []) : [])).map(String))
        .sort(compareText)
        .join('; ');
    return [
      ...[node.name, valuesOf('type'), yesOrNo(node.isNow), yesOrNo(node.isAfterCover), node.aliases.join('; ')],
      ...[
        valuesOf('organization'),
        valuesOf('template', 1),
        valuesOf('module'),
        node.jobs,
        node.firstDay,
        node.lastDay,
      ],
      ...[yesOrNo(node.isOnlyListed), yesOrNo(node.changed), node.host],
    ];
  });
  const header = [
    ...['name', 'device_type', 'now', 'after_cover', 'other_names'],
    ...['organizations', 'templates', 'modules', 'jobs', 'first_day', 'last_day'],
    ...['only_listed', 'changed', 'inventory_host'],
  ];
  return csv(header, rows);
}

export function renderCoverageCsv({ coverage, by, coverCommand }: CoverageView): string {
  const { tasks, modules, afterCover } = coverage;
  const mendedBy = (module: string | null): Cell => (afterCover?.modules.includes(module ?? '') ? coverCommand : null);
  const header = ['status', 'reason', 'detail', 'query_key', 'query_match', 'query_origin', 'query_file'];
  const verdict = ({ status, reason, detail, query }: Verdict): Cell[] => [
    status,
    reason,
    detail,
    query?.key,
    query?.match,
    query?.origin,
    query?.file,
  ];
  const needs = new Map(modules.map(({ fqcn, need }) => [fqcn, need]));
  const accepted = groupBy(
    tasks.filter((task) => task.accepted !== undefined),
    ({ module }) => module,
  );
  if (by === 'module')
    return csv(
      ['module', 'collection', 'tasks', ...header, 'need', 'need_because', 'gets_query_by', 'accepted', 'assumed'],
      modules.map((row) => [
        row.fqcn,
        row.collection,
        row.tasks,
        ...verdict(row),
        row.need.kind,
        row.need.because,
        mendedBy(row.fqcn),
        accepted
          .get(row.fqcn)
          ?.map((task) => `${task.accepted} (${task.file}:${task.line})`)
          .join('\n'),
        row.assumed && 'yes',
      ]),
    );
  return csv(
    [
      'file',
      'line',
      'name',
      'action',
      'module',
      'reported_as',
      ...header,
      'need',
      'bypass_tool',
      'bypass_instead',
      'gets_query_by',
      'accepted',
      'assumed',
    ],
    tasks.map((row) => [
      ...[row.file, row.line, row.name, row.action, row.module, row.reportedAs, ...verdict(row)],
      ...[needs.get(row.module ?? '')?.kind, row.bypass?.tool, row.bypass?.instead],
      ...[row.status === 'exempt' ? null : mendedBy(row.module), row.accepted, row.assumed && 'yes'],
    ]),
  );
}
