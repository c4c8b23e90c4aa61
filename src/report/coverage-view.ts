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
  const doubt =
    length > 0
      ? ` For ${count(length, 'task')}, a variable decides whether the tags select ${length === 1 ? 'it' : 'them'}.`
      : '';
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
  const where = isHere ? 'The command below' : "Run in the project's folder, the command below";
  const modules = count(afterCover.modules.length, 'module');
  const writes = coverage.tags
    ? `writes all the queries that the project lacks, including those for ${modules} of these tasks. Their coverage would then be`
    : `writes queries for ${modules}. Coverage would then be`;
  const does = afterCover.modules.length > 0 ? writes : 'switches off faulty queries. Coverage would then be';
  const additions = [
    ...(exactly?.needsImage ? ["replace IMAGE with your execution environment's image"] : []),
    ...(hasExtraVars ? ['add your -e options'] : []),
  ];
  const first = additions.length > 0 ? `. Before you run it, ${additions.join(', and ')}` : '';
  const lead = `${where} ${does} ${predictionOf(afterCover.summary)}${first}:`;
  return { lead, command: coverCommand };
}

function predictionOf(summary: Summary): string {
  const share = isAllUnknown(summary) ? 'unknown' : (shareInWords(summary) ?? '100%');
  const doubt = summary.unknownArguments
    ? `; for ${figure(summary.unknownArguments)} of the covered tasks, ${ON_ARGUMENT}`
    : '';
  return `${share} (${coveredTasksOf(summary)}${doubt})`;
}

/** Such as `3 of 6 tasks`, with how many of the others are unknown. */
export function coveredTasksOf(summary: Summary): string {
  const { covered, tasks, exempt, unknown } = summary;
  const all = count(tasks - exempt, 'task');
  if (isAllUnknown(summary)) return `${all} of unknown status`;
  return `${figure(covered)} of ${all}${unknown > 0 ? `, with ${figure(unknown)} unknown` : ''}`;
}

export function headlineOf(summary: Summary): string {
  const { unknown, unknownArguments } = summary;
  const share = unknown > 0 ? headlineWithUnknown(summary) : headlineOfKnown(summary);
  return unknownArguments ? `${share} For ${figure(unknownArguments)} of the covered tasks, ${ON_ARGUMENT}.` : share;
}

const ON_ARGUMENT = 'coverage depends on an argument whose value is not known';

function headlineOfKnown({ tasks, covered, exempt, percent }: Summary): string {
  if (percent === null)
    return tasks === 0 ? 'No tasks were found.' : 'Nothing here needs a query: all tasks are exempt.';
  if (tasks - exempt === 1)
    return `${percent}% covered: AWX will ${covered === 1 ? 'see' : 'miss'} the only task that needs a query.`;
  return `${percent}% covered: AWX will see ${figure(covered)} of the ${count(tasks - exempt, 'task')} that need a query.`;
}

/** An unknown task may be counted, or may need no query, so only what is known of the others is stated. */
function headlineWithUnknown(summary: Summary): string {
  const { tasks, covered, blocked, uncovered, exempt, unknown, percent } = summary;
  const all = `the ${tasks - exempt === 1 ? 'only task' : count(tasks - exempt, 'task')} that may need a query`;
  if (isAllUnknown(summary)) return `Coverage is unknown: playgraph cannot tell whether AWX will see ${all}.`;
  const known = covered > 0 ? `see ${figure(covered)}` : `miss ${figure(blocked + uncovered)}`;
  const open = `${figure(unknown)} of the ${figure(tasks - exempt)} ${unknown === 1 ? 'is' : 'are'} unknown`;
  return `At least ${percent}% covered: AWX will ${known} of ${all}, and ${open}.`;
}
