// What a report of a scan says, and in which order of importance. Text, Markdown and HTML only lay it out.
import { groupBy, unique } from '../base/maps.js';
import { PLATFORM_RELEASE } from '../catalog/core-release.js';
import { mayHaveExternalQueries } from '../coverage/external-queries.js';
import { isGap } from '../coverage/summary.js';
import type { Bypass, Coverage, ModuleRow, Reason, TaskRow } from '../coverage/types.js';
import { acceptedLineOf } from './accepted.js';
import { assumedLineOf } from './assumed.js';
import {
  bypassLineOf,
  coverAdviceOf,
  errorsLineOf,
  headlineOf,
  tagsLineOf,
  type CoverAdvice,
  type CoverageView,
} from './coverage-view.js';
import { unseenExternalInWords } from './sentences/jobs.js';
import { count, place, plain } from './terminal.js';

export interface CoverageSections {
  readonly headline: string;
  /** What to keep in mind when reading the percentage. */
  readonly caveats: readonly {
    readonly kind:
      'assumed' | 'listing' | 'tags' | 'exempt' | 'accepted' | 'bypass' | 'platform' | 'external' | 'errors';
    readonly text: string;
  }[];
  readonly coverAdvice: CoverAdvice | undefined;
  /** The modules without a query, most tasks first. `tasks` counts only those that are gaps, and `example` is one. */
  readonly uncovered: readonly (ModuleRow & { readonly example: TaskRow | undefined })[];
  readonly draftable: readonly string[];
  readonly blockedOrUnknown: readonly TaskRow[];
  readonly accepted: readonly TaskRow[];
  /** The collections without which a module that may need a query can't be judged, most tasks first. */
  readonly toInstall: readonly string[];
  /** The tasks with a bypass, by tool and by the module to use, most first. `example` is the place of one. */
  readonly bypasses: readonly (Bypass & { readonly tasks: number; readonly example: string })[];
}

export function sectionsOf(view: CoverageView): CoverageSections {
  const { coverage } = view;
  const { summary, tasks } = coverage;
  const caveats = [
    ['assumed', assumedLineOf(coverage, view.exactly)],
    ['listing', listingLineOf(coverage)],
    ['tags', tagsLineOf(coverage)],
    ['exempt', exemptLineOf(tasks)],
    ['accepted', acceptedLineOf(summary)],
    ['bypass', bypassLineOf(summary)],
    ['platform', platformLineOf(coverage)],
    ['external', unseenExternalInWords(mayHaveExternalQueries(coverage))],
    ['errors', errorsLineOf(coverage)],
  ] as const;
  return {
    headline: headlineOf(summary),
    caveats: caveats.flatMap(([kind, text]) => (text ? { kind, text } : [])),
    coverAdvice: coverAdviceOf(view),
    uncovered: uncoveredModulesOf(coverage),
    draftable: view.draftable,
    blockedOrUnknown: tasks.filter(({ status }) => status === 'blocked' || status === 'unknown'),
    accepted: tasks.filter(({ accepted }) => accepted !== undefined),
    toInstall: largestGroups(tasks, ({ missingCollection }) => missingCollection)
      .map(([{ missingCollection = '' }]) => missingCollection)
      // A name from the source goes into a command only if a shell would take it as one word.
      .filter((name) => /^\w+\.\w+$/.test(name)),
    bypasses: largestGroups(
      tasks,
      ({ bypass }) => bypass && `${bypass.tool} ${bypass.instead ?? bypass.uncountable?.module}`,
    ).map((group) => ({
      ...(group[0].bypass as Bypass),
      tasks: group.length,
      example: place(group[0]),
    })),
  };
}

/** The tasks that have a key, grouped by it, with the largest group first. */
export function largestGroups(
  tasks: readonly TaskRow[],
  keyOf: (task: TaskRow) => string | null | undefined,
): [TaskRow, ...TaskRow[]][] {
  const groups = [...groupBy(tasks.filter(keyOf), keyOf).values()] as [TaskRow, ...TaskRow[]][];
  return groups.sort((a, b) => b.length - a.length);
}

/** A module whose tasks are all exempt is no gap, unless it is the source's own and so is there for others to use. */
function uncoveredModulesOf({ modules, tasks, source }: Coverage): CoverageSections['uncovered'] {
  const gapsOf = groupBy(
    tasks.filter(({ status, reason }) => isGap(status) && reason !== 'result-unnamed'),
    ({ module }) => module,
  );
  return modules
    .filter(
      ({ fqcn, status, collection }) =>
        status === 'uncovered' && (gapsOf.has(fqcn) || collection === source.collection),
    )
    .map((row) => ({ ...row, tasks: gapsOf.get(row.fqcn)?.length ?? 0, example: gapsOf.get(row.fqcn)?.[0] }))
    .sort((a, b) => b.tasks - a.tasks);
}

const WHY_EXEMPT: readonly (readonly [reason: Reason, one: string, many: string])[] = [
  ['no-node', 'has arguments with which it touches no node', 'have arguments with which they touch no node'],
  ['inventory-host', 'works on the inventory host itself', 'work on the inventory host itself'],
  ['left-out', 'is left out by the count: setting', 'are left out by the count: setting'],
  ['test-only', 'runs only in tests', 'run only in tests'],
];

/** The tasks that are exempt although their modules need a query, which a reader would otherwise miss among the gaps. */
function exemptLineOf(tasks: readonly TaskRow[]): string | null {
  const parts = WHY_EXEMPT.flatMap(([reason, one, many]) => {
    const { length } = tasks.filter((task) => task.status === 'exempt' && task.reason === reason);
    return length > 0 ? `${count(length, one, many)} (${reason})` : [];
  });
  return parts.length > 0 ? `Of the exempt tasks, ${parts.join(', ')}.` : null;
}

function platformLineOf({ diagnostics }: Coverage): string | null {
  const { length } = diagnostics.filter(({ code }) => code === 'release-differs');
  if (length === 0) return null;
  return `${count(length, 'task or module has', 'tasks or modules have')} a different status on ansible-core 2.${PLATFORM_RELEASE}, the default in Ansible Automation Platform. Give the release that you run with --ansible-core.`;
}

function listingLineOf({ diagnostics }: Coverage): string | null {
  const files = unique(diagnostics.filter(({ code }) => code === 'listing-fails').map(({ file }) => file));
  if (files.length === 0) return null;
  const others = files.length > 1 ? ` and ${count(files.length - 1, 'other file')}` : '';
  return `A job that has a broken collection installed stores no node, whatever queries are written. Fix ${plain(files[0] ?? '')}${others}.`;
}
