// A query is chosen for a module, but a task's own arguments may keep its result from naming the node. What `cover`
// says of a module must not promise those tasks.
import { groupBy } from '../../base/maps.js';
import type { Obstacle } from '../../queries/choose/choice.js';
import { obstacleInWords } from '../../report/sentences/choices.js';
import type { TaskRow } from '../types.js';

/** The tasks of one module that no query would count. */
interface UnnamedTasks {
  readonly count: number;
  /** Whether the module has no other task that needs a query. */
  readonly areAll: boolean;
  readonly because: string;
}

/** By module. A task that has a query now is left out, since another query may do better. */
export function unnamedTasksOf(tasks: readonly TaskRow[]): Map<string | null, UnnamedTasks> {
  const needing = tasks.filter(({ status }) => status !== 'exempt');
  return new Map(
    [...groupBy(needing, ({ module }) => module)].flatMap(([module, rows]) => {
      const unnamed = rows.filter(({ reason, query }) => reason === 'result-unnamed' && !query);
      const because = unnamed[0]?.detail;
      return because ? [[module, { count: unnamed.length, areAll: unnamed.length === rows.length, because }]] : [];
    }),
  );
}

/** Turning `invocation` on is advised only for the tasks that it gets counted. */
export function whyLeft(left: Obstacle, unnamed: UnnamedTasks | undefined): string {
  if (left.code !== 'wants-invocation' || !unnamed) return obstacleInWords(left);
  const { count, areAll, because } = unnamed;
  return areAll
    ? obstacleInWords({ code: 'unnamed', because })
    : `${obstacleInWords(left)} That would leave ${count} of its tasks uncounted. ${because}`;
}

export const noteOnUnnamed = (module: string, unnamed: UnnamedTasks | undefined): string[] =>
  unnamed?.areAll ? [`The query for ${module} counts none of its tasks as they are written. ${unnamed.because}`] : [];
