import type { Changes } from '../coverage/baseline.js';
import type { TaskPaths } from '../coverage/task-paths.js';
import type { Coverage, Summary } from '../coverage/types.js';
import type { Exactly } from './assumed.js';
import type { FollowedCalls } from './html/routes.js';
import { isAllUnknown, shareInWords } from './sentences/share.js';
import { count, figure, plain } from './terminal.js';

/** What the formats of `scan` are made from. */
export interface CoverageView {
  readonly coverage: Coverage;
  readonly changes?: Changes;
  /** The `cover` command that sees what this scan saw. */
  readonly coverCommand: string;
  /** Set if collections were assumed. */
  readonly exactly?: Exactly;
  /** Whether that leaves out `-e` values, which may be secrets. */
  readonly hasExtraVars?: boolean;
  /** Modules of the source collection that `generate` would give a query. */
  readonly draftable: readonly string[];
  /** What a CSV has one row for. */
  readonly by?: 'task' | 'module';
  /** From these the page learns what each playbook reaches. */
  readonly followed: FollowedCalls;
  paths(): TaskPaths;
}

/** What stands beside the percentage, if tasks work on resources out of every query's sight. */
export function bypassLineOf({ bypassing }: Summary): string | null {
  if (!bypassing) return null;
  return `${count(bypassing, 'exempt task works', 'exempt tasks work')} on resources through a command line or an API, where no query can see it.`;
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

export interface CoverAdvice {
  readonly lead: string;
  readonly command: string;
}

/** Whether the source was given as a collection's name, which `generate` takes too. */
export const isGivenByName = ({ source }: Coverage): boolean => source.location === source.collection;

/** @param isHere Whether the command names the project's folder, and so can be run where the scan was. */
export function coverAdviceOf(
  {
    coverage,
    coverCommand,
    hasExtraVars,
    exactly,
  }: Pick<CoverageView, 'coverage' | 'coverCommand' | 'hasExtraVars'> & {
    readonly exactly?: Pick<Exactly, 'needsImage'>;
  },
  isHere = ['directory', 'file'].includes(coverage.source.kind) && !isGivenByName(coverage),
): CoverAdvice | undefined {
  const { afterCover } = coverage;
  if (!afterCover || (afterCover.summary.percent ?? coverage.summary.percent) === null) return undefined;
  const where = isHere ? 'This' : "In the project's folder, this";
  const modules = count(afterCover.modules.length, 'module');
  const writes = coverage.tags
    ? `writes the queries that the project lacks, for ${modules} of these tasks, and would give them`
    : `writes queries for ${modules}, and would give`;
  const does = afterCover.modules.length > 0 ? writes : 'switches off faulty queries, and would give';
  const additions = [
    ...(exactly?.needsImage ? ["your execution environment's name"] : []),
    ...(hasExtraVars ? ['your -e options'] : []),
  ];
  const lead = `${where}${additions.length > 0 ? `, with ${additions.join(' and ')} added,` : ''} ${does} ${predictionOf(afterCover.summary)}:`;
  return { lead, command: coverCommand };
}

function predictionOf(summary: Summary): string {
  const share = isAllUnknown(summary) ? 'a share that is unknown' : (shareInWords(summary) ?? '100%');
  const doubt = summary.unknownArguments ? `; for ${figure(summary.unknownArguments)}, ${ON_ARGUMENT}` : '';
  return `${share} (${coveredTasksOf(summary)}${doubt})`;
}

/** Such as `3 of 6 tasks`, with how many of the others are unknown. */
export function coveredTasksOf(summary: Summary): string {
  const { covered, tasks, exempt, unknown } = summary;
  const all = count(tasks - exempt, 'task');
  if (isAllUnknown(summary)) return `${all} can't be told`;
  return `${figure(covered)} of ${all}${unknown > 0 ? `, and ${figure(unknown)} can't be told` : ''}`;
}

export function headlineOf(summary: Summary): string {
  const { unknown, unknownArguments } = summary;
  const share = unknown > 0 ? headlineWithUnknown(summary) : headlineOfKnown(summary);
  return unknownArguments ? `${share} For ${figure(unknownArguments)} of the covered tasks, ${ON_ARGUMENT}.` : share;
}

const ON_ARGUMENT = 'that depends on an argument that is not known';

function headlineOfKnown({ tasks, covered, exempt, percent }: Summary): string {
  if (percent === null)
    return tasks === 0 ? 'No tasks were found.' : 'Nothing here needs a query: all tasks are exempt.';
  return `${percent}% covered: AWX will see ${figure(covered)} of the ${count(tasks - exempt, 'task that needs', 'tasks that need')} a query.`;
}

/** An unknown task may be counted, or may need no query, so only what is known of the others is stated. */
function headlineWithUnknown(summary: Summary): string {
  const { tasks, covered, blocked, uncovered, exempt, unknown, percent } = summary;
  const all = `the ${count(tasks - exempt, 'task')} that may need a query`;
  if (isAllUnknown(summary)) return `Coverage is unknown: it can't be told whether AWX will see ${all}.`;
  const known = covered > 0 ? `see ${figure(covered)}` : `miss ${figure(blocked + uncovered)}`;
  const open = `${figure(unknown)} of the ${figure(tasks - exempt)} ${unknown === 1 ? 'is' : 'are'} unknown`;
  return `At least ${percent}% covered: AWX will ${known} of ${all}, and ${open}.`;
}
