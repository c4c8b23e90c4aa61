import type { Diagnostic } from '../base/diagnostics.js';
import { unique } from '../base/maps.js';
import { isAllUnknown } from '../report/sentences/share.js';
import type { Changes } from './baseline.js';
import { isGap, ownModulesOf, summarise } from './summary.js';
import type { Coverage, ModuleRow, Status, Summary } from './types.js';

export interface Gates {
  readonly failUnder?: number;
  readonly failOn?: readonly Status[];
  /** The path of an earlier scan's JSON. */
  readonly baseline?: string;
}

export const LEAVES_TASKS_OUT =
  /^(yaml-(syntax|refused)|file-(binary|unreadable|vault)|limit-exceeded|invalid-structure)$/;

/** The files and folders whose tasks are missing, since they could not be read. */
export function unreadFilesOf(diagnostics: readonly Diagnostic[]): string[] {
  return unique(
    diagnostics
      .filter(({ code, severity }) => severity !== 'info' && LEAVES_TASKS_OUT.test(code))
      .map(({ file }) => file),
  );
}

/** Why the scan does not pass the gates that were set. */
export function gateFailures(coverage: Coverage, { failUnder, failOn }: Gates, changes: Changes | undefined): string[] {
  if (failUnder === undefined && !failOn && !changes) return [];
  // A collection whose tasks need no query would pass whatever its modules lack.
  const own = coverage.summary.percent === null ? ownModulesOf(coverage) : [];
  const unaccepted = coverage.tasks.filter(({ accepted }) => accepted === undefined);
  const [summary, rows] = own.length > 0 ? [summarise(own), 'Modules'] : [summarise(unaccepted), 'Tasks'];
  const unread = unreadFilesOf(coverage.diagnostics);
  const tasks = changes?.lost.tasks.filter(({ accepted }) => accepted === undefined) ?? [];
  const modules = changes?.lost.modules.filter((module) => !isAcceptedLoss(coverage, module)) ?? [];
  const aside = coverage.summary.accepted ? ' That figure leaves out the accepted gaps.' : '';
  return [
    summary.percent !== null && summary.percent < (failUnder ?? 0) && whyUnder(summary, failUnder ?? 0) + aside,
    ...(failOn ?? []).map((status) => summary[status] > 0 && `${rows} that are ${status}: ${summary[status]}.`),
    tasks.length > 0 && `Tasks newly not covered: ${tasks.length}.`,
    modules.length > 0 && `Modules that lost their query: ${modules.length}.`,
    unread.length > 0 &&
      `${unread[0]}${unread.length > 1 ? ` and ${unread.length - 1} more` : ''} could not be read, so tasks may be uncounted. Fix each such file, or leave it out with --exclude.`,
  ].filter((failure) => failure !== false);
}

/** A module that lost its query fails no gate if each gap that this leaves is accepted. Others use a collection's own. */
function isAcceptedLoss({ tasks, source }: Coverage, { fqcn, collection }: ModuleRow): boolean {
  const gaps = tasks.filter(({ module, status }) => module === fqcn && isGap(status));
  return collection !== source.collection && gaps.length > 0 && gaps.every(({ accepted }) => accepted !== undefined);
}

/** An unknown task counts against the share, but the message must not state that it is not covered. */
function whyUnder(summary: Summary, required: number): string {
  const { percent, unknown } = summary;
  if (unknown === 0) return `${percent}% is covered, under the ${required}% required.`;
  const untold = `Tasks whose status is unknown: ${unknown}.`;
  if (isAllUnknown(summary)) return `The covered share is unknown, and ${required}% is required. ${untold}`;
  return `At least ${percent}% is covered, but ${required}% is required. ${untold}`;
}
