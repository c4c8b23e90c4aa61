import { groupBy, remember, unique } from '../../base/maps.js';
import type { ContentItem } from '../../content/content-item.js';
import type { Play } from '../../content/playbook.js';
import type { Task } from '../../content/task.js';
import type { Definitions } from '../../variables/definitions.js';
import { rankOf, type Variable } from '../../variables/precedence.js';
import type { Uses } from '../../variables/uses.js';
import { asTexts } from '../../yaml/values.js';
import type { Callers } from '../call-paths.js';
import type { Calls } from '../calls.js';
import { runOrder, type Turn } from './run-order.js';

/** One time that a name is set in a run. */
interface Setting {
  readonly at: number;
  readonly variable: Variable;
  readonly turn: Turn;
}

const MOST_SETTERS = 20;

/** For each task that sets variables, the later tasks that read them, over all call paths at once. */
export function readersOf(
  calls: Calls,
  callers: Callers,
  definitions: Definitions,
  uses: ReadonlyMap<ContentItem | Variable, Uses>,
): Map<Task, Map<Task, Set<string>>> {
  const edges = new Map<Task, Map<Task, Set<string>>>();
  for (const start of calls.starts) {
    const turns = runOrder(calls, start);
    const all = [...turns].flatMap(([task, turn]) =>
      definitions
        .setBy(task, callers.roleOf(task)?.path)
        .flatMap((variable) => unique([turn.first, turn.last]).map((at) => ({ at, variable, turn }))),
    );
    const settings = groupBy(
      all.sort((a, b) => a.at - b.at),
      ({ variable }) => variable.name,
    );
    for (const [reader, { first, last, play }] of settings.size > 0 ? turns : []) {
      for (const name of unique(uses.get(reader)?.uses.map((use) => use.name) ?? [])) {
        const earlier = unique([first, last]).map((at) => latestBefore(settings.get(name) ?? [], at));
        for (const { task } of earlier.flatMap((each) => stillHolding(each, reader, play, callers))) {
          if (!task || task === reader) continue;
          const ofSetter = remember(edges, task, () => new Map<Task, Set<string>>());
          remember(ofSetter, reader, () => new Set<string>()).add(name);
        }
      }
    }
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

/** Of some settings, the latest first, those that no later one has surely replaced. */
function stillHolding(
  settings: readonly Setting[],
  reader: Task,
  play: Play | undefined,
  callers: Callers,
): Variable[] {
  const hostsOf = (each: Play | undefined): string => asTexts(each?.data.get('hosts')).join();
  const found: Variable[] = [];
  let floor = -1;
  for (const { variable, turn } of settings) {
    if (rankOf(variable.kind) <= floor) continue;
    found.push(variable);
    // A skipped task still registers, and what stands above both tasks holds for both.
    const mayBeSkipped =
      (variable.kind !== 'register' && variable.task?.data.has('when')) ||
      variable.possible ||
      variable.kind === 'inventory-host';
    const isAlongside = callers.parentOf(variable.task as Task) === callers.parentOf(reader);
    if (!mayBeSkipped && (!turn.isConditional || isAlongside) && [hostsOf(play), 'all'].includes(hostsOf(turn.play)))
      floor = rankOf(variable.kind);
  }
  return found;
}
