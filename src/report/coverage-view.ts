import { groupBy } from '../base/maps.js';
import { PLATFORM_RELEASE } from '../catalog/core-release.js';
import type { Changes } from '../coverage/baseline.js';
import type { TaskPaths } from '../coverage/task-paths.js';
import type { Bypass, Coverage, Summary, TaskRow } from '../coverage/types.js';
import type { FileGraphNode } from '../graph/file-graph.js';
import { count, figure, place, plain } from './terminal.js';

/** What the formats of `scan` are made from. */
export interface CoverageView {
  readonly coverage: Coverage;
  readonly changes?: Changes;
  /** The `cover` command that sees what this scan saw. */
  readonly coverCommand: string;
  /** Whether that leaves out `-e` values, which may be secrets. */
  readonly hasExtraVars?: boolean;
  /** What a CSV has one row for. */
  readonly by?: 'task' | 'module';
  outline(): FileGraphNode[];
  paths(): TaskPaths;
}

export interface BypassGroup extends Bypass {
  readonly tasks: number;
  /** The place of one of them. */
  readonly example: string;
}

/** What stands beside the percentage, if tasks work on resources out of every query's sight. */
export function bypassLineOf({ bypassing }: Summary): string | null {
  if (!bypassing) return null;
  return `${count(bypassing, 'exempt task works', 'exempt tasks work')} on resources through a command line or an API, where no query can see it.`;
}

export function platformLineOf({ diagnostics }: Coverage): string | null {
  const { length } = diagnostics.filter(({ code }) => code === 'release-differs');
  if (length === 0) return null;
  return `${count(length, 'task or module has', 'tasks or modules have')} another status on ansible-core 2.${PLATFORM_RELEASE}, the platform's default. Give yours with --ansible-core.`;
}

export function errorsLineOf({ diagnostics }: Coverage): string | null {
  const { size } = new Set(diagnostics.filter(({ severity }) => severity === 'error').map(({ file }) => file));
  return size > 0 ? `${count(size, 'file has', 'files have')} errors, so these figures may be incomplete.` : null;
}

export function tagsLineOf({ tags, tasks }: Coverage): string | null {
  if (!tags) return null;
  const flags = [
    ...(tags.run.length > 0 ? [`--tags ${tags.run.join()}`] : []),
    ...(tags.skip.length > 0 ? [`--skip-tags ${tags.skip.join()}`] : []),
  ];
  const { length } = tasks.filter(({ possible }) => possible);
  const doubt = length > 0 ? ` For ${count(length, 'task')} that depends on a variable.` : '';
  return `Only what runs with ${plain(flags.join(' '))} is counted.${doubt}`;
}

/** The caveats that stand beside the percentage. */
export function caveatsOf(coverage: Coverage): string[] {
  return [tagsLineOf(coverage), bypassLineOf(coverage.summary), platformLineOf(coverage)].filter(
    (line) => line !== null,
  );
}

/** The tasks with a bypass, by tool and by the module to use, most first. */
export function bypassGroupsOf({ tasks }: Pick<Coverage, 'tasks'>): BypassGroup[] {
  const groups = groupBy(
    tasks.filter(({ bypass }) => bypass),
    ({ bypass }) => `${bypass?.tool} ${bypass?.instead}`,
  );
  return [...groups.values()]
    .flatMap(([first, ...others]) =>
      first?.bypass ? { ...first.bypass, tasks: others.length + 1, example: place(first) } : [],
    )
    .sort((a, b) => b.tasks - a.tasks);
}

/** The collections without which a module that may need a query can't be judged, most tasks first. */
export function collectionsToInstall({ tasks }: Coverage): string[] {
  const groups = groupBy(
    tasks.flatMap((task) => missingCollectionOf(task) ?? []),
    (name) => name,
  );
  // A name from the source goes into a command only if a shell would take it as one word.
  return [...groups]
    .sort((a, b) => b[1].length - a[1].length)
    .flatMap(([name]) => (/^\w+\.\w+$/.test(name) ? name : []));
}

export function missingCollectionOf({ reason, detail }: TaskRow): string | undefined {
  return reason === 'collection-missing' ? /collection (\S+)/.exec(detail ?? '')?.[1] : undefined;
}

export interface CoverAdvice {
  readonly lead: string;
  readonly command: string;
}

export function coverAdviceOf({ coverage, coverCommand, hasExtraVars }: CoverageView): CoverAdvice | undefined {
  const { afterCover, source } = coverage;
  if (!afterCover) return undefined;
  const { percent, covered, tasks, exempt } = afterCover.summary;
  const where = source.kind === 'directory' || source.kind === 'file' ? 'This' : "In the project's folder, this";
  const modules = count(afterCover.modules.length, 'module');
  const writes = coverage.tags
    ? `writes the queries that the project lacks, for ${modules} of these tasks, and would give them`
    : `writes queries for ${modules}, and would give`;
  const does = afterCover.modules.length > 0 ? writes : 'switches off faulty queries, and would give';
  const lead = `${where}${hasExtraVars ? ', with your -e options added,' : ''} ${does} ${percent ?? 100}% (${figure(covered)} of ${count(tasks - exempt, 'task')}):`;
  return { lead, command: coverCommand };
}

export function headlineOf({ tasks, covered, exempt, percent }: Summary): string {
  if (percent === null)
    return tasks === 0 ? 'No tasks were found.' : 'Nothing here needs a query: all tasks are exempt.';
  return `${percent}% covered: AWX will see ${figure(covered)} of the ${count(tasks - exempt, 'task that needs', 'tasks that need')} a query.`;
}
