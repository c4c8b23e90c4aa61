// What a report of a scan says, and in which order of importance. Text, Markdown and HTML only lay it out.
import { groupBy } from '../base/maps.js';
import { PLATFORM_RELEASE } from '../catalog/core-release.js';
import type { Bypass, Coverage, ModuleRow, TaskRow } from '../coverage/types.js';
import {
  bypassLineOf,
  coverAdviceOf,
  errorsLineOf,
  headlineOf,
  tagsLineOf,
  type CoverAdvice,
  type CoverageView,
} from './coverage-view.js';
import { count, place } from './terminal.js';

export interface CoverageSections {
  readonly headline: string;
  /** What to keep in mind when reading the percentage. */
  readonly caveats: readonly { readonly kind: 'tags' | 'bypass' | 'platform' | 'errors'; readonly text: string }[];
  readonly coverAdvice: CoverAdvice | undefined;
  /** The modules without a query, most tasks first. */
  readonly uncovered: readonly ModuleRow[];
  readonly draftable: readonly string[];
  readonly blockedOrUnknown: readonly TaskRow[];
  /** The collections without which a module that may need a query can't be judged, most tasks first. */
  readonly toInstall: readonly string[];
  /** The tasks with a bypass, by tool and by the module to use, most first. `example` is the place of one. */
  readonly bypasses: readonly (Bypass & { readonly tasks: number; readonly example: string })[];
}

export function sectionsOf(view: CoverageView): CoverageSections {
  const { coverage } = view;
  const { summary, tasks, modules } = coverage;
  const caveats = [
    ['tags', tagsLineOf(coverage)],
    ['bypass', bypassLineOf(summary)],
    ['platform', platformLineOf(coverage)],
    ['errors', errorsLineOf(coverage)],
  ] as const;
  return {
    headline: headlineOf(summary),
    caveats: caveats.flatMap(([kind, text]) => (text ? { kind, text } : [])),
    coverAdvice: coverAdviceOf(view),
    uncovered: modules.filter(({ status }) => status === 'uncovered').sort((a, b) => b.tasks - a.tasks),
    draftable: view.draftable,
    blockedOrUnknown: tasks.filter(({ status }) => status === 'blocked' || status === 'unknown'),
    toInstall: largestGroups(tasks, ({ missingCollection }) => missingCollection)
      .map(([{ missingCollection = '' }]) => missingCollection)
      // A name from the source goes into a command only if a shell would take it as one word.
      .filter((name) => /^\w+\.\w+$/.test(name)),
    bypasses: largestGroups(tasks, ({ bypass }) => bypass && `${bypass.tool} ${bypass.instead}`).map((group) => ({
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

function platformLineOf({ diagnostics }: Coverage): string | null {
  const { length } = diagnostics.filter(({ code }) => code === 'release-differs');
  if (length === 0) return null;
  return `${count(length, 'task or module has', 'tasks or modules have')} another status on ansible-core 2.${PLATFORM_RELEASE}, the platform's default. Give yours with --ansible-core.`;
}
