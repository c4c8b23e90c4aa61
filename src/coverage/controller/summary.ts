import type { ControllerContent, JobTemplate } from '../../awx/controller/job-template.js';
import { groupBy, unique } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { redact } from '../../base/redact.js';
import type { ListedSource } from '../../source/source-list.js';
import type { NodeCount } from '../count/types.js';
import { summariseFleet } from '../fleet-summary.js';
import type { SourceFigures, SourceMetadata } from '../fleet.js';
import { gapOf } from '../summary.js';
import { imageNameOf, templateRowOf } from './template-row.js';
import type { ControllerSummary, ProjectRow, TemplateRow } from './types.js';

/** A job template as a batch's source. */
export interface TemplateSource extends ListedSource {
  readonly template: JobTemplate;
}

interface Scanned {
  readonly row: TemplateRow;
  readonly entry: TemplateSource;
  readonly figures: SourceFigures | undefined;
}

/** A batch's summary, with everything ranked by the jobs that it bears on. */
export function summariseController(
  { location, counting, notes }: ControllerContent,
  entries: readonly TemplateSource[],
  metadataOf: (entry: TemplateSource) => SourceMetadata,
  shard: string | null,
  nodes?: NodeCount,
): ControllerSummary {
  const counted = new Map(nodes?.byTemplate.toReversed().map(({ id, now, afterCover }) => [id, { now, afterCover }]));
  const nodesOf = ({ id }: JobTemplate) => nodes && { nodes: counted.get(id) ?? { now: 0, afterCover: 0 } };
  const all = entries
    .map((entry): Scanned => {
      const metadata = metadataOf(entry);
      return {
        entry,
        row: { ...templateRowOf(entry.template, entry.folder, metadata), ...nodesOf(entry.template) },
        figures: metadata.status === 'ok' ? metadata : undefined,
      };
    })
    .sort(
      ({ row: a }, { row: b }) =>
        byNodes(a, b) ||
        byJobs(a, b) ||
        gapOf(b) - gapOf(a) ||
        compareText(a.name, b.name) ||
        compareText(a.folder, b.folder),
    );
  return {
    ...summariseFleet(
      all.map(({ entry }) => entry),
      metadataOf,
      shard,
    ),
    modules: moduleRowsOf(all, nodes),
    controller: { location: redact(location), counting, notes: notes.map(redact) },
    ...(nodes && { nodes }),
    templates: all.map(({ row }) => row),
    projects: projectRowsOf(all),
    missingImages: missingImagesOf(all),
  };
}

export function jobsOf(rows: readonly Pick<TemplateRow, 'jobs'>[]): number | null {
  return rows.every(({ jobs }) => jobs === null) ? null : rows.reduce((sum, { jobs }) => sum + (jobs ?? 0), 0);
}

function byJobs(a: Pick<TemplateRow, 'jobs'>, b: Pick<TemplateRow, 'jobs'>): number {
  return (b.jobs ?? -1) - (a.jobs ?? -1);
}

function byNodes({ nodes: a }: TemplateRow, { nodes: b }: TemplateRow): number {
  return a && b ? b.afterCover - a.afterCover || b.now - a.now : 0;
}

function weightOf(group: readonly Scanned[]): { templates: number; jobs: number | null } {
  return { templates: group.length, jobs: jobsOf(group.map(({ row }) => row)) };
}

function moduleRowsOf(all: readonly Scanned[], nodes: NodeCount | undefined): ControllerSummary['modules'] {
  const gains = new Map(nodes?.byModule.map(({ module, gain }) => [module, gain]));
  const uses = all.flatMap((scanned) => scanned.figures?.wanted.map((wanted) => ({ ...scanned, ...wanted })) ?? []);
  return Array.from(
    groupBy(uses, ({ fqcn }) => fqcn),
    ([fqcn, group]) => ({
      fqcn,
      repositories: new Set(group.map(({ entry }) => entry.location)).size,
      tasks: group.reduce((sum, { tasks }) => sum + tasks, 0),
      ...weightOf(group),
      ...(nodes && { nodes: gains.get(fqcn) ?? 0 }),
    }),
  ).sort(
    (a, b) =>
      (b.nodes ?? 0) - (a.nodes ?? 0) ||
      byJobs(a, b) ||
      b.templates - a.templates ||
      b.tasks - a.tasks ||
      compareText(a.fqcn, b.fqcn),
  );
}

function projectRowsOf(all: readonly Scanned[]): ProjectRow[] {
  const scanned = all.filter(({ figures }) => figures?.template?.cover);
  const groups = groupBy(scanned, ({ row }) => JSON.stringify([row.organization, row.project, row.branch]));
  return Array.from(groups.values(), (group): ProjectRow => {
    const [{ row }] = group as [Scanned];
    const found = group.flatMap(({ figures }) => figures?.template ?? []);
    const withImage = found.filter(({ hasImage }) => hasImage);
    const used = withImage.length > 0 ? withImage : found;
    return {
      name: row.project ?? '',
      organization: row.organization,
      branch: row.branch,
      ...weightOf(group),
      modules: unique(used.flatMap(({ coverable }) => coverable)).sort(compareText),
      clone: used[0]?.cover?.clone ?? null,
      commands: unique(used.flatMap(({ cover }) => cover?.command ?? [])),
    };
  }).sort((a, b) => byJobs(a, b) || b.modules.length - a.modules.length || compareText(a.name, b.name));
}

function missingImagesOf(all: readonly Scanned[]): ControllerSummary['missingImages'] {
  const without = all.filter(({ figures }) => figures && !figures.template?.hasImage);
  return Array.from(
    groupBy(without, ({ entry }) => imageNameOf(entry.template)),
    ([name, group]) => ({
      name,
      image: group[0]?.entry.template.environment?.image ? name : null,
      ...weightOf(group),
    }),
  ).sort((a, b) => byJobs(a, b) || b.templates - a.templates || compareText(a.name, b.name));
}
