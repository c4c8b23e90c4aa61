// What each playbook reaches, and by which way. The page is told all of it, since joined edges can't give it.
import { remember } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import type { Unit } from '../../calls/call.js';
import type { Calls } from '../../calls/calls.js';
import { reachOf, type Way } from '../../calls/reach.js';
import type { TagSelection } from '../../calls/tags/select.js';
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
): Routes {
  const indexes = new Map<Unit, number>();
  const indexOf = (unit: Unit): number => remember(indexes, unit, () => indexes.size);
  const steps = new Pool<Step>();
  const known = new WeakMap<Way, number>();
  const stepOf = (unit: Unit, way: Way): number =>
    remember(known, way, () => {
      const { caller, possible } = way;
      const before = caller ? stepOf(caller.unit, caller.way) : -1;
      const line = caller && 'line' in caller.site ? caller.site.line : 0;
      return steps.indexOf([indexOf(unit), before, line, possible ? 1 : 0]);
    });

  const reach = reachOf(calls, selection);
  const playbooks = [...(selection?.byPlaybook.keys() ?? calls.playbooks)]
    .sort((a, b) => compareText(workspace.label(a.path), workspace.label(b.path)))
    .map((playbook) => {
      const ways = reach.from(playbook);
      return {
        unit: indexOf(playbook),
        steps: runsOf(Array.from(ways, ([unit, way]) => stepOf(unit, way))),
        tasks: runsOfTasks(reach.tasksFrom(playbook, ways.keys())),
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
  const units = Array.from(indexes.keys(), ({ type, path }) => ({ type, file: workspace.label(path) }));
  return { units, steps: steps.values, playbooks, unreached };
}
