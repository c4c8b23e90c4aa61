import { groupBy } from '../../base/maps.js';
import type { Task } from '../../content/task.js';
import type { Call, CallNode, Definition } from '../call.js';
import { Calls, type TaskLoad } from '../calls.js';
import type { Site } from '../walk-context.js';
import type { Run } from './run-play.js';
import type { Tagged } from './tagged-calls.js';

/** The calls with all that does not run left out, for the later stages to take as they would the whole. */
export function selectedCalls(all: Calls, run: Run, possible: ReadonlySet<Definition>): Calls {
  const kept = groupBy(run.reached, ({ definition }) => definition);
  const isKept = (definition: Definition): boolean => kept.has(definition);
  const only = <K>(table: ReadonlyMap<K, Call[]>, isWanted: (call: Call, from: K) => boolean): Map<K, Call[]> =>
    new Map([...table].map(([from, calls]) => [from, calls.filter((call) => isWanted(call, from))]));
  const bySite = only(all.bySite, (call) => run.taken.has(call));
  const running = new Set<unknown>([...bySite].filter(([, calls]) => calls.length > 0).map(([site]) => site));
  const callers = callersOf(run);

  const loadsOf = (task: Task, loads: readonly TaskLoad[]): TaskLoad[] => {
    const ways = kept.get(task) ?? [];
    // A caller that the tags leave out must not decide by the arguments that it passes.
    const ofRunning = loads.filter(({ caller, argumentSets }) => !argumentSets || !caller || running.has(caller));
    const hasOwnArguments = loads.some(({ argumentSets }) => argumentSets !== loads[0]?.argumentSets);
    const fitting = (hasOwnArguments && ofRunning.length > 0 ? ofRunning : loads).flatMap((load) => {
      const way = ways.find(({ noLog }) => fits(load, noLog));
      if (!way) return [];
      return load.caller && !running.has(load.caller) ? { ...load, caller: callers.get(way) } : load;
    });
    return fitting.length > 0 ? fitting : [...loads];
  };

  class SelectedCalls extends Calls {
    override from(definition: CallNode): Call[] {
      return super
        .from(definition)
        .filter(({ target }) => isKept(target))
        .map((call) => (possible.has(call.target) ? { ...call, possible: true } : call));
    }
  }
  return Object.assign(new SelectedCalls(Infinity), all, {
    playbooks: new Set([...all.playbooks].filter(isKept)),
    taskFiles: new Set([...all.taskFiles].filter(isKept)),
    roles: new Set([...all.roles].filter(isKept)),
    starts: all.starts.filter(isKept),
    bySite,
    notifies: only(all.notifies, ({ target }, step) => isKept(step) && isKept(target)),
    loads: new Map(
      [...all.loads].filter(([task]) => isKept(task)).map(([task, loads]) => [task, loadsOf(task, loads)]),
    ),
  });
}

/** A caller that the tags leave out must not block a task with its `no_log`. */
function fits({ noLog }: TaskLoad, written: Tagged['noLog']): boolean {
  if (written === undefined) return noLog === undefined || typeof noLog.setBy === 'string';
  return written === 'templated' ? noLog?.template !== undefined : noLog?.value === written;
}

/** The nearest call above each task, on a way that runs. */
function callersOf({ reached, taken }: Run): Map<Tagged, Site> {
  const callers = new Map<Tagged, Site>();
  for (const { below } of reached)
    for (const { call, site, tagged } of below)
      if (site && 'line' in site && taken.has(call) && !callers.has(tagged)) callers.set(tagged, site);
  for (const [{ below }, site] of callers)
    for (const { tagged } of below) if (reached.has(tagged) && !callers.has(tagged)) callers.set(tagged, site);
  return callers;
}
