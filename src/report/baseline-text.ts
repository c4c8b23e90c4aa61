import { NEEDS_NEW_VERSION, type Changes } from '../coverage/baseline.js';
import { count, place } from './terminal.js';

const SHOWN = 20;

const NEEDS_NONE =
  'It needs no query, but the one it had counted its results. If you took that away on purpose, as cover does with a wildcard that counts too much, write the baseline again.';

/** Titled lists of plain lines, for any format to set. */
export function changeLists(
  { lost, gained, rejudged, stale, renamed }: Changes,
  all: boolean,
): { title: string; lines: string[] }[] {
  const lists = [
    {
      title: `Edited without a new version: the queries of ${count(stale.length, 'collection')}`,
      lines: stale.map(({ name, version }) => `${name} ${version ?? 'has no version'}. ${NEEDS_NEW_VERSION}`),
    },
    {
      title: `Renamed: the nodes of ${count(renamed.length, 'module')}, so each resource counts twice in the month of the change`,
      lines: renamed.map(({ module, old, new: next }) => `${module}: "${old}" → "${next}"`),
    },
    {
      title: `Lost: ${count(lost.modules.length, 'module')} without the query it had`,
      lines: lost.modules.map(
        ({ fqcn, status, detail }) => `${fqcn}: ${detail ?? (status === 'exempt' ? NEEDS_NONE : 'no query')}`,
      ),
    },
    {
      title: `Lost: ${count(lost.tasks.length, 'task')} newly not covered`,
      lines: lost.tasks.map(
        (task) =>
          `${place(task)}  ${task.module ?? task.action}  ${task.reason}${task.accepted ? `, accepted: ${task.accepted}` : ''}`,
      ),
    },
    {
      title: `Not covered, though an earlier release of playgraph called them covered: ${count(rejudged.length, 'task')}. These fail no gate`,
      lines: rejudged.map((task) => `${place(task)}  ${task.module ?? task.action}  ${task.reason}`),
    },
    {
      title: `Gained: ${count(gained.modules.length, 'module')} newly covered`,
      lines: gained.modules.map(({ fqcn }) => fqcn),
    },
    {
      title: `Gained: ${count(gained.tasks.length, 'task')} newly covered`,
      lines: gained.tasks.map((task) => `${place(task)}  ${task.module}`),
    },
  ].filter(({ lines }) => lines.length > 0);
  const cut = (lines: string[]): string[] =>
    all || lines.length <= SHOWN ? lines : [...lines.slice(0, SHOWN), `… and ${lines.length - SHOWN} more`];
  return lists.length > 0
    ? lists.map(({ title, lines }) => ({ title, lines: cut(lines) }))
    : [{ title: 'No change from the baseline in which tasks and modules are covered.', lines: [] }];
}
