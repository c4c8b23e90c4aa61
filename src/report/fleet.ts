import { compareText } from '../base/order.js';
import type { Fleet, FleetSource } from '../coverage/fleet.js';
import { gapOf, STATUSES } from '../coverage/summary.js';
import { acceptedLineOf, acceptedSectionOf } from './accepted.js';
import { bypassLineOf, headlineOf } from './coverage-view.js';
import { shareInWords } from './sentences/share.js';
import type { TabledReport, TableSection } from './tabled-report.js';
import { count } from './terminal.js';

const MOST_MODULES = 20;

export function fleetLines({ totals, shard, sources }: Fleet): [headline: string, scope: string] {
  const { length } = sources.filter(({ assumed }) => assumed);
  const assumption =
    length > 0 &&
    `For ${count(length, 'source')}, the built-in index stands in for collections that are not installed; summary.json has their versions. For the exact answer, add --install or --collections-path.`;
  const caveats = [assumption, bypassLineOf(totals), acceptedLineOf(totals)]
    .map((line) => (line ? ` ${line}` : ''))
    .join('');
  const failed =
    totals.failed > 0
      ? ` ${count(totals.failed, 'source')} failed, and ${totals.failed === 1 ? 'is' : 'are'} not counted.`
      : '';
  return [
    headlineOf(totals),
    `${shard ? `Shard ${shard}: ` : ''}${count(totals.tasks, 'task')} in ${count(totals.ok, 'source')}.${failed}${caveats}`,
  ];
}

export function fleetReportOf(fleet: Fleet): TabledReport {
  const [headline, scope] = fleetLines(fleet);
  return { headline, lines: [scope], sections: sectionsOf(fleet) };
}

/** The sources that were read, the best covered first. */
export function rankedSourcesOf({ sources }: Fleet): FleetSource[] {
  return sources
    .filter(({ status }) => status === 'ok')
    .sort(
      (a, b) =>
        (b.summary?.percent ?? -1) - (a.summary?.percent ?? -1) || gapOf(b) - gapOf(a) || compareText(a.name, b.name),
    );
}

function sectionsOf(fleet: Fleet): TableSection[] {
  const { sources, modules } = fleet;
  const ranked = rankedSourcesOf(fleet);
  const rest =
    modules.length > MOST_MODULES
      ? ` The other ${count(modules.length - MOST_MODULES, 'module is', 'modules are')} in summary.json.`
      : '';
  return [
    {
      title: 'Failed sources',
      header: ['Source', 'Cause'],
      rows: sources.flatMap(({ name, cause }) => (cause === null ? [] : [[name, cause]])),
    },
    {
      title: 'The queries that would cover the most tasks',
      note: `What one new query for each module would cover.${rest}`,
      header: ['Module', 'Repositories', 'Tasks'],
      rows: modules.slice(0, MOST_MODULES).map(({ fqcn, repositories, tasks }) => [fqcn, repositories, tasks]),
    },
    {
      title: 'Repositories by coverage',
      note: 'Where there are errors, tasks may be missing from the figures.',
      header: ['Repository', 'Share covered', ...STATUSES, 'errors', 'bypassing'],
      rows: ranked.map(({ name, summary, errors }) => [
        name,
        (summary && shareInWords(summary)) ?? 'none needed',
        ...STATUSES.map((status) => summary?.[status] ?? 0),
        errors ?? 0,
        summary?.bypassing ?? 0,
      ]),
    },
    acceptedSectionOf(sources, 'Repository'),
    objectsSectionOf(fleet),
  ];
}

export function objectsSectionOf(fleet: Fleet): TableSection {
  const { totals } = fleet;
  const [kinds, ranked] = [Object.keys(totals.objects), rankedSourcesOf(fleet)];
  return {
    title: 'Objects by kind',
    header: ['Repository', ...kinds.map((kind) => `${kind}s`)],
    rows:
      ranked.length === 0
        ? []
        : [{ name: 'All', objects: totals.objects }, ...ranked].map(({ name, objects }) => [
            name,
            ...kinds.map((kind) => objects?.[kind] ?? 0),
          ]),
  };
}
