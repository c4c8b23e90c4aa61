import { haveSameItems, remember } from '../base/maps.js';
import type { PluginScope } from '../catalog/plugin-scope.js';
import type { Step, Task } from '../content/task.js';
import type { WalkContext } from './walk-context.js';

/** What came of loading the tasks that stand between two includes or blocks. */
interface Summary {
  readonly context: WalkContext;
  readonly scope: PluginScope;
  /** The place of the step after them. */
  readonly end: number;
  /** Those that rest on variables or folders. Ansible makes the same of the others for every caller that loads them alike. */
  readonly unsettled: readonly Task[];
}

/** The summaries of one place are compared one by one, so their list must stay short. */
const MOST_KEPT = 8;

/** A file is walked once for each set of variables that its includes and arguments rest on. This spares loading its other tasks again. */
export class TaskSummaries {
  readonly #all = new Map<readonly Step[], (Summary[] | undefined)[]>();

  find(steps: readonly Step[], from: number, context: WalkContext, scope: PluginScope): Summary | undefined {
    return this.#all.get(steps)?.[from]?.find((each) => each.scope === scope && loadAlike(each.context, context));
  }

  add(steps: readonly Step[], from: number, summary: Summary): void {
    const byPlace = remember(this.#all, steps, () => []);
    const kept = byPlace[from];
    if (!kept) byPlace[from] = [summary];
    else if (kept.length < MOST_KEPT) kept.push(summary);
  }
}

function loadAlike(a: WalkContext, b: WalkContext): boolean {
  return (
    a.noLog?.value === b.noLog?.value &&
    a.noLog?.template === b.noLog?.template &&
    !a.checkMode === !b.checkMode &&
    !a.possible === !b.possible &&
    a.handler === b.handler &&
    a.defaultCollection === b.defaultCollection &&
    haveSameItems(a.search, b.search)
  );
}
