// What each playbook reaches, and by which way. The page is told all of it, since joined edges can't give it.
import { remember } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import type { Unit } from '../../calls/call.js';
import type { Calls } from '../../calls/calls.js';
import { reachOf } from '../../calls/reach.js';
import type { TagSelection } from '../../calls/tags/select.js';
import type { Visit } from '../../calls/visit.js';
import type { Playbook } from '../../content/playbook.js';
import type { Task } from '../../content/task.js';
import type { Workspace } from '../../source/workspace.js';
import type { Routes, Step } from './data.js';
import { Pool } from './pool.js';
import { runsOf, type Runs } from './runs.js';

export interface FollowedCalls {
  readonly workspace: Workspace;
  readonly calls: Calls;
  /** The calls that run with the given tags. */
  readonly selected: Calls;
  readonly selection: TagSelection | undefined;
}

export function packRoutes(
  { workspace, calls, selected, selection }: FollowedCalls,
  runsOfTasks: (tasks: readonly Task[]) => Runs,
  textIndex: (text: string) => number,
): Routes {
  const indexes = new Map<Unit, number>();
  const indexOf = (unit: Unit): number => remember(indexes, unit, () => indexes.size);
  const steps = new Pool<Step>();
  const reach = reachOf(calls, selection);
  // A role may be called twice with other variables, so a way goes back through visits, and not through files.
  const bestStepsFrom = (playbook: Playbook): Map<Unit, number> => {
    const start = steps.indexOf([indexOf(playbook), -1, 0, 0]);
    const [best, ofVisits] = [new Map<Unit, number>([[playbook, start]]), new Map<Visit, number>()];
    reach.visitsFrom(playbook, (from, { site, visit }, possible) => {
      const line = 'line' in site ? site.line : 0;
      const step = steps.indexOf([indexOf(visit.unit), ofVisits.get(from) ?? start, line, possible ? 1 : 0]);
      ofVisits.set(visit, step);
      remember(best, visit.unit, () => step);
    });
    return best;
  };
  const playbooks = [...(selection?.byPlaybook.keys() ?? calls.playbooks)]
    .sort((a, b) => compareText(workspace.label(a.path), workspace.label(b.path)))
    .map((playbook) => {
      const best = bestStepsFrom(playbook);
      return {
        unit: indexOf(playbook),
        steps: runsOf(best.values()),
        tasks: runsOfTasks(reach.tasksFrom(playbook, best.keys())),
      };
    });
  const others: Unit[] = [...selected.roles, ...selected.taskFiles].filter((unit) => !indexes.has(unit));
  const unreached = others.flatMap((unit) => {
    const from = indexOf(unit);
    // An entry point takes in its role's dependencies, but not the role's `main`.
    const written = selected
      .writtenIn(unit)
      .flatMap((call) => (call.entryPoint ? selected.from(call.entryPoint) : call));
    return written.map(({ target, possible }) => [from, indexOf(target as Unit), possible ? 1 : 0] as const);
  });
  const units = Array.from(indexes.keys(), ({ type, path }) => [type, textIndex(workspace.label(path))] as const);
  return { units, steps: steps.values, playbooks, unreached };
}
