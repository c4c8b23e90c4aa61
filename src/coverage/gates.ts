import type { Diagnostic } from '../base/diagnostics.js';
import { unique } from '../base/maps.js';
import { isAllUnknown } from '../report/sentences/share.js';
import type { Changes } from './baseline.js';
import { ownModulesOf, summarise } from './summary.js';
import type { Coverage, Status, Summary } from './types.js';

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
  const [summary, rows] = own.length > 0 ? [summarise(own), 'Modules'] : [coverage.summary, 'Tasks'];
  const unread = unreadFilesOf(coverage.diagnostics);
  const { tasks = [], modules = [] } = changes?.lost ?? {};
  return [
    summary.percent !== null && summary.percent < (failUnder ?? 0) && whyUnder(summary, failUnder ?? 0),
    ...(failOn ?? []).map((status) => summary[status] > 0 && `${rows} that are ${status}: ${summary[status]}.`),
    tasks.length > 0 && `Tasks newly not covered: ${tasks.length}.`,
    modules.length > 0 && `Modules that lost their query: ${modules.length}.`,
    unread.length > 0 &&
      `${unread[0]}${unread.length > 1 ? ` and ${unread.length - 1} more` : ''} could not be read, so tasks may be uncounted. Mend or --exclude that.`,
  ].filter((failure) => failure !== false);
}

/** An unknown task counts against the share, but the message must not state that it is not covered. */
function whyUnder(summary: Summary, required: number): string {
  const { percent, unknown } = summary;
  if (unknown === 0) return `${percent}% is covered, under the ${required}% required.`;
  const untold = `Tasks that can't be told: ${unknown}.`;
  if (isAllUnknown(summary)) return `The covered share is unknown, and ${required}% is required. ${untold}`;
  return `At least ${percent}% is covered, but ${required}% is required. ${untold}`;
}
