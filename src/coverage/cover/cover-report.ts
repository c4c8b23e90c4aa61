import type { Diagnostic } from '../../base/diagnostics.js';
import type { FileChange } from '../../base/file-changes.js';
import { compareText } from '../../base/order.js';
import { posixRelative } from '../../base/paths.js';
import type { Choice } from '../../queries/choose/choice.js';
import { objectionInWords, realFaultInWords } from '../../report/sentences/choices.js';
import { unseenExternalInWords } from '../../report/sentences/jobs.js';
import { INSTALL_COLLECTION } from '../../report/sentences/jobs.js';
import { caveatsOf, countingNotes } from './caveats.js';
import { obstacleNotes } from './job-obstacles.js';
import type { Assessment } from './plan.js';
import { mayHaveExternalQueries } from '../external-queries.js';
import type { Coverage, Summary } from '../types.js';
import type { CoverChanges } from './changes.js';
import type { NameChanges } from './name-changes.js';
import { noteOnUnnamed, unnamedTasksOf, whyLeft } from './unnamed-tasks.js';

export interface CoverReport extends NameChanges {
  readonly format: 'playgraph-cover';
  readonly version: 1;
  readonly collection: {
    readonly name: string;
    /** Null if there is no query to hold, and so no collection. */
    readonly version: string | null;
    /** Relative to the source. */
    readonly path: string;
  };
  readonly before: Summary;
  readonly after: Summary;
  /** All that the collection holds. */
  readonly queries: readonly {
    readonly module: string;
    readonly evidence: 'ran' | 'read';
    /** `events` is a draft from real results, `repaired` another file's query with a mend, and `user` an edited or added one. */
    readonly origin: 'shipped' | 'draft' | 'events' | 'repaired' | 'user';
    readonly tasks: number;
    /** What is wrong with the query that it replaces. */
    readonly replaces?: string;
    /** Set if the module only lists, so that all it returns counts. */
    readonly lists?: true;
    /** Set if each deployment makes what it counts anew, as another node. */
    readonly shortLived?: true;
    /** What its ids are unique within, such as `vCenter`, if not everywhere. */
    readonly uniqueWithin?: string;
  }[];
  /** The modules that still lack a working query. `reason` ends with the next step. */
  readonly left: readonly { readonly module: string; readonly tasks: number; readonly reason: string }[];
  /** The keys whose queries were taken out. */
  readonly removed: readonly string[];
  /** The keys that no task needs, which `prune` would take out. */
  readonly unused: readonly string[];
  /** The files that were changed, or in a dry run would be. */
  readonly files: readonly { readonly path: string; readonly change: 'added' | 'changed' | 'removed' }[];
  /** What to know before committing. */
  readonly notes: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

const SUBSCRIPTION =
  'The nodes that these queries count may affect your subscription usage. To see them before you commit, run playgraph replay on the events of a past job.';

export function coverReport(
  root: string,
  { coverage, plan }: Assessment,
  { name, version, home, changes, notes }: CoverChanges,
  scanAfter: Pick<Coverage, 'summary' | 'tasks' | 'diagnostics'>,
  diagnostics: readonly Diagnostic[],
): CoverReport {
  const counts = new Map(coverage.modules.map(({ fqcn, tasks }) => [fqcn, tasks]));
  const needing = new Set(coverage.tasks.filter(({ status }) => status !== 'exempt').map(({ module }) => module));
  const hasOnlyExemptTasks = (module: string): boolean => Boolean(counts.get(module)) && !needing.has(module);
  const unnamed = unnamedTasksOf(coverage.tasks);
  const byTasks = <T extends { module: string }>(rows: readonly T[]): (T & { tasks: number })[] =>
    rows
      .map((row) => ({ ...row, tasks: counts.get(row.module) ?? 0 }))
      .sort((a, b) => b.tasks - a.tasks || compareText(a.module, b.module));
  const chosenKeys = new Set(
    [...plan.choices.values()].flatMap(({ query, resolution }) => (query ? resolution.reportedAs : [])),
  );
  const held: [string, Choice][] = [
    ...[...plan.choices].filter(([, { resolution }]) => plan.queries.has(resolution.reportedAs ?? '')),
    ...[...plan.queries].flatMap(([key, query]): [string, Choice][] => (chosenKeys.has(key) ? [] : [[key, { query }]])),
  ];
  const queries = held.flatMap(([module, { query, replaces }]) =>
    query && query.origin !== 'off'
      ? {
          module,
          evidence: query.evidence,
          origin: query.origin,
          ...(replaces && { replaces: objectionInWords(replaces) }),
          ...(query.origin !== 'user' && caveatsOf(module, plan.choices.get(module))),
        }
      : [],
  );
  const left = [
    ...[...plan.choices].flatMap(([module, choice]) =>
      choice.left && !plan.unused.includes(module) && (counts.has(module) || !module.startsWith('ansible.legacy.'))
        ? { module, reason: whyLeft(choice.left, unnamed.get(module)) }
        : [],
    ),
    ...coverage.modules.flatMap(({ fqcn: module, reason, detail }) =>
      reason === 'collection-missing' && !plan.choices.has(module)
        ? { module, reason: `${detail} ${INSTALL_COLLECTION}` }
        : [],
    ),
  ];
  const changeOf = ({ before, after: next }: FileChange): 'added' | 'changed' | 'removed' => {
    if (!before) return 'added';
    return next ? 'changed' : 'removed';
  };
  return {
    format: 'playgraph-cover',
    version: 1,
    collection: { name, version, path: posixRelative(root, home) },
    before: coverage.summary,
    after: scanAfter.summary,
    queries: byTasks(queries),
    left: byTasks(left.filter(({ module }) => !hasOnlyExemptTasks(module))),
    removed: [...plan.earlier.keys()].filter((key) => !plan.queries.has(key)),
    unused: plan.unused,
    ...plan.names,
    files: changes.map((change) => ({ path: posixRelative(root, change.path), change: changeOf(change) })),
    notes: [
      ...obstacleNotes(scanAfter),
      ...plan.remaining.filter(({ key }) => !plan.choices.get(key)?.left).map(realFaultInWords),
      ...queries.flatMap(({ module }) => (changes.length > 0 ? noteOnUnnamed(module, unnamed.get(module)) : [])),
      ...countingNotes(plan),
      ...notes,
      ...(changes.length > 0 || queries.length === 0
        ? [unseenExternalInWords(mayHaveExternalQueries(coverage)) ?? []].flat()
        : []),
      ...(queries.length > 0 && changes.length > 0 ? [SUBSCRIPTION] : []),
    ],
    diagnostics,
  };
}
