import { remember } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import type { Calls } from '../../calls/calls.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import type { Task } from '../../content/task.js';
import type { Judge } from '../../queries/judge/judge.js';
import { JobQueries } from '../job-queries.js';
import { verdict, type Use } from '../module-status.js';
import { summarise } from '../summary.js';
import { worstLoadOf } from '../task-status.js';
import type { AfterCover, TaskRow, Verdict } from '../types.js';
import { seenFromRoot, type CoverPlan } from './plan.js';

/** What a scan would give once the plan is written. Undefined if that would change no query that a task runs with. */
export function predictCover(
  judge: Judge,
  calls: Calls,
  plan: CoverPlan,
  rows: ReadonlyMap<Task, TaskRow>,
  statusNow: (use: Use) => Verdict,
): AfterCover | undefined {
  const { project } = judge;
  if (!plan.isWritable) return undefined;
  let fromRoot: JobQueries | undefined;
  const served = new Set<string>();
  let switchesOff = false;
  const verdicts = new Map<Resolution, Verdict>();
  const judgeAfter = (use: Use): Verdict =>
    verdicts.get(use.resolution) ??
    remember(verdicts, use.resolution, () => {
      const seen = seenFromRoot(project, use);
      const { module, reportedAs, failure } = seen.resolution;
      const choice = failure ? undefined : plan.choices.get(module ?? '');
      const program = choice?.query && (plan.queries.get(reportedAs ?? '') ?? choice.query).program;
      const present = judge.queriesOf(use.collections).find(reportedAs)?.program ?? '';
      const comesIntoSight = seen !== use && plan.queries.size > 0;
      if (comesIntoSight && program === undefined)
        return (fromRoot ??= new JobQueries(judge)).statusOf(seen.resolution);
      if (module === null || program === undefined || program === present) return statusNow(use);
      if (program === '') {
        switchesOff = true;
        return verdict(choice?.left ? 'uncovered' : 'exempt', null, null);
      }
      served.add(module);
      return verdict('covered', null, null);
    });
  if (plan.queries.size === 0) return undefined;
  const after = Array.from(rows, ([task, row]) => {
    const loads = calls.loadsOf(task);
    if (loads.every((load) => judgeAfter(load) === statusNow(load))) return row;
    const { status } = worstLoadOf(task, loads, judgeAfter, project.catalog.core.release, project.workspace).verdict;
    return { status, bypass: row.bypass };
  });
  return served.size > 0 || switchesOff
    ? { command: 'playgraph cover', summary: summarise(after), modules: [...served].sort(compareText) }
    : undefined;
}
