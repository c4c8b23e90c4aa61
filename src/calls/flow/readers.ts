import { groupBy, remember, unique } from '../../base/maps.js';
import type { Play } from '../../content/playbook.js';
import type { Task } from '../../content/task.js';
import { ProjectVariables } from '../../project/variables.js';
import { rankOf, type Variable } from '../../variables/precedence.js';
import { UseReader } from '../../variables/uses.js';
import { asTexts } from '../../yaml/values.js';
import type { Callers } from '../call-paths.js';
import type { Calls } from '../calls.js';
import { RunOrder, type RunPosition } from './run-order.js';

/** One time that a name is set in a run. */
interface Setting {
  readonly at: number;
  readonly variable: Variable;
  readonly position: RunPosition;
}

const MOST_SETTERS = 20;

/** For each task that sets variables, the later tasks that read them before they are surely set again. */
export function readersOf(
  calls: Calls,
  callers: Callers,
  { definitions, atRun }: ProjectVariables,
  useReader: UseReader,
): Map<Task, Map<Task, Set<string>>> {
  for (const file of [...calls.playbooks, ...calls.taskFiles]) atRun.add(file);
  const edges = new Map<Task, Map<Task, Set<string>>>();
  const namesRead = new Map<Task, readonly string[]>();
  const namesReadBy = (task: Task): readonly string[] =>
    remember(namesRead, task, () =>
      unique(useReader.ofWritten(task, callers.roleOf(task)?.path).uses.map(({ name }) => name)),
    );
  const order = new RunOrder(calls);
  for (const start of calls.starts) {
    const positions = order.from(start);
    const all: Setting[] = [];
    positions.forEach((position, task) => {
      for (const variable of definitions.setBy(task, callers.roleOf(task)?.path)) {
        all.push({ at: position.first, variable, position });
        if (position.last !== position.first) all.push({ at: position.last, variable, position });
      }
    });
    if (all.length === 0) continue;
    const settings = groupBy(
      all.sort((a, b) => a.at - b.at),
      ({ variable }) => variable.name,
    );
    positions.forEach(({ first, last, play }, reader) => {
      for (const name of namesReadBy(reader)) {
        const ofName = settings.get(name);
        if (!ofName) continue;
        for (const at of first === last ? [first] : [first, last]) {
          for (const { task } of stillHolding(latestBefore(ofName, at), reader, play, callers)) {
            if (!task || task === reader) continue;
            const ofSetter = remember(edges, task, () => new Map<Task, Set<string>>());
            remember(ofSetter, reader, () => new Set<string>()).add(name);
          }
        }
      }
    });
  }
  return edges;
}

function latestBefore(settings: readonly Setting[], at: number): Setting[] {
  let [low, high] = [0, settings.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((settings[middle]?.at ?? 0) < at) low = middle + 1;
    else high = middle;
  }
  return settings.slice(Math.max(0, low - MOST_SETTERS), low).reverse();
}

/** The definitions that reach a reader: those that no later one has surely overwritten. `settings` has the latest first. */
function stillHolding(
  settings: readonly Setting[],
  reader: Task,
  play: Play | undefined,
  callers: Callers,
): Variable[] {
  const hostsOf = (each: Play | undefined): string => asTexts(each?.data.get('hosts')).join();
  const found: Variable[] = [];
  let overwrittenRank = -1;
  for (const { variable, position } of settings) {
    if (rankOf(variable.kind) <= overwrittenRank) continue;
    found.push(variable);
    // A skipped task still registers its result. A condition on a block around both tasks skips both or neither.
    const mayBeSkipped =
      (variable.kind !== 'register' && variable.task?.data.has('when')) ||
      variable.possible ||
      variable.kind === 'inventory-host';
    if (
      mayBeSkipped ||
      (position.isConditional && callers.parentOf(variable.task as Task) !== callers.parentOf(reader))
    )
      continue;
    if (play === position.play || [hostsOf(play), 'all'].includes(hostsOf(position.play)))
      overwrittenRank = rankOf(variable.kind);
  }
  return found;
}
