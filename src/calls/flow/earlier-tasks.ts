import { memoized, remember, unique } from '../../base/maps.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import { isDynamic } from '../../content/include.js';
import { flagOf } from '../../content/keywords.js';
import { argumentsOf } from '../../content/module-args.js';
import type { Play } from '../../content/playbook.js';
import type { Role, RoleEntry } from '../../content/role.js';
import type { Block, Task } from '../../content/task.js';
import { playOf, type CallPath } from '../call-paths.js';
import { mainsAt } from '../call.js';
import { loopLengthOf, mayBeSkipped, maySkipTarget } from '../may-be-skipped.js';
import { isOnlyCall } from './open-roles.js';
import type { Steps } from './steps.js';

/**
 * A task that may have run. `sometime` is for one that surely has, but perhaps at an earlier place, since Ansible
 * passes over a role that it has already run.
 */
export interface EarlierTask {
  readonly task: Task;
  readonly ran: 'surely' | 'sometime' | 'perhaps';
}

/** What the tasks do to the variable that is asked about. */
export interface TaskEffects {
  /** Whether a task only registers it, which a skipped task does too. */
  readonly setsWhenSkipped?: (task: Task) => boolean;
  /** Whether a task overwrites all that earlier ones have set, so that those need no look once it has surely run. */
  readonly kills?: (task: Task) => boolean;
}

/** Past these, the order within a piece of content is not worked out, and any of its tasks may be the last. */
const DEEPEST = 150;
const MOST_ABOVE = 3000;

/** Which of some tasks can have run before the end of a call path. Each list has the latest first. */
export class EarlierTasks {
  /** For each item that leads to one of the tasks, the indexes of its steps that do so, the last first. */
  readonly #leads = new Map<ContentItem, number[]>();
  readonly #summaries = new Map<ContentItem, readonly EarlierTask[]>();
  readonly #reached = new Map<ContentItem, readonly EarlierTask[]>();
  readonly #hasHandlers: boolean;
  #depth = 0;

  constructor(
    private readonly steps: Steps,
    private readonly tasks: ReadonlySet<Task>,
    private readonly effects: TaskEffects = {},
  ) {
    this.#hasHandlers = [...tasks].some((task) => steps.calls.handlers.has(task));
    for (const task of tasks) this.#leads.set(task, []);
    for (const item of this.#leads.keys())
      for (const { parent, index } of steps.above(item)) remember(this.#leads, parent, () => []).push(index);
    for (const places of this.#leads.values()) places.sort((a, b) => b - a);
  }

  /**
   * An include counts once it has begun. `reaches` tells whether an earlier play ran on all the hosts of this one.
   * Without it, earlier plays don't count.
   */
  before(callPath: CallPath, reaches?: (earlier: Play) => boolean): EarlierTask[] {
    const found: EarlierTask[] = [];
    for (const earlier of this.#backwardsFrom(callPath, reaches)) {
      found.push(earlier);
      if (earlier.ran === 'surely' && this.effects.kills?.(earlier.task)) break;
    }
    return distinct(found);
  }

  *#backwardsFrom(callPath: CallPath, reaches: ((earlier: Play) => boolean) | undefined): Generator<EarlierTask> {
    const play = playOf(callPath);
    const top = play ? callPath.indexOf(play) : 0;
    const handler = callPath.findIndex((item) => isType(item, 'task') && this.steps.calls.handlers.has(item));
    const start = callPath[top] as ContentItem;
    // A handler runs at any flush, so after any task of its play, and before any other.
    if (handler < 0) yield* this.#handlersOf(start);
    for (let index = callPath.length - 1; index >= Math.max(top, handler); index--) {
      const [item, child] = [callPath[index] as ContentItem, callPath[index + 1]];
      if (!this.#leads.has(item)) continue;
      if (isType(item, 'task')) {
        if (loopLengthOf(item).most > 1) yield* this.#anyUnder(item);
        if (child && this.tasks.has(item)) yield { task: item, ran: 'surely' };
      } else if (child && 'type' in item) {
        yield* this.#stepsOf(item, child);
        if (this.steps.beginsCycle(item)) yield* this.#anyUnder(item);
      }
    }
    if (handler >= 0) yield* this.#anyUnder(start);
    for (let index = top - 1; reaches && index >= 0; index--) {
      const item = callPath[index] as ContentItem;
      if (!isType(item, 'playbook')) continue;
      const open = new Set<ContentItem>([item]);
      for (const entry of this.#leading(item, callPath[index + 1])) yield* this.#plays(entry, reaches, open);
    }
  }

  #plays(item: ContentItem, reaches: (earlier: Play) => boolean, open: Set<ContentItem>): readonly EarlierTask[] {
    if (isType(item, 'play')) return reaches(item) ? this.#summary(item) : perhaps(this.#summary(item));
    // A playbook that is imported again is not worked out again.
    if (open.has(item) || open.size > DEEPEST) return this.#anyUnder(item);
    open.add(item);
    const all = distinct(this.#leading(item).flatMap((child) => this.#plays(child, reaches, open)));
    const calls = isType(item, 'import') ? (this.steps.calls.bySite.get(item) ?? []) : [];
    return mayBeSkipped(item) || calls.some((call) => !isOnlyCall(call, calls)) ? perhaps(all) : all;
  }

  /** The steps of an item that lead to one of the tasks and come before `end`, the last first. */
  #leading(item: ContentItem, end?: ContentItem): ContentItem[] {
    const steps = this.steps.under(item);
    const limit = end ? steps.indexOf(end) : -1;
    const places = (this.#leads.get(item) ?? []).filter((index) => limit < 0 || index < limit);
    return places.map((index) => steps[index] as ContentItem);
  }

  *#stepsOf(item: ContentItem, end?: ContentItem): Generator<EarlierTask> {
    if (isType(item, 'import')) return;
    for (const step of this.#leading(item, end)) {
      // The call decides which of a role's files runs, and a play's handlers are no step of its order.
      if (isType(item, 'role') && isType(step, 'taskfile')) continue;
      if (isType(item, 'play') && sectionsOf(item).get(step) === 'handlers') continue;
      const summary = this.#summary(step);
      yield* isType(item, 'block') && mayBeCutShort(item, step, end) ? perhaps(summary) : summary;
    }
  }

  /** What has run once an item is done. */
  #summary(item: ContentItem): readonly EarlierTask[] {
    if (!this.#leads.has(item)) return [];
    if (this.#depth > DEEPEST) return this.#anyUnder(item);
    return remember(this.#summaries, item, () => {
      // This ends the recursion for content that includes itself. The outer call lists its tasks.
      this.#summaries.set(item, []);
      this.#depth++;
      const under = this.#under(item);
      this.#depth--;
      const isSkipped = mayLeaveUnset(item);
      const own: EarlierTask[] =
        isType(item, 'task') && this.tasks.has(item)
          ? [{ task: item, ran: isSkipped && !this.effects.setsWhenSkipped?.(item) ? 'perhaps' : 'surely' }]
          : [];
      return distinct([...(isSkipped ? perhaps(under) : under), ...own]);
    });
  }

  #under(item: ContentItem): readonly EarlierTask[] {
    if (isType(item, 'play')) return [...this.#handlersOf(item), ...this.#stepsOf(item)];
    if ('type' in item && item.type !== 'task') return [...this.#stepsOf(item)];
    const { bySite } = this.steps.calls;
    const calls = bySite.get(item) ?? [];
    if (calls.some((call) => !isOnlyCall(call, calls))) return this.#anyUnder(item).filter(({ task }) => task !== item);
    const found = calls.toReversed().flatMap(({ kind, target, entryPoint }) => {
      if (target.type !== 'role') return kind === 'handlers_from' ? [] : this.#summary(target);
      const main = mainsAt(entryPoint, bySite.get(target) ?? []).find((call) => call.kind === 'tasks');
      return [...(main ? this.#summary(main.target) : []), ...this.#summary(target)];
    });
    if (isType(item, 'task') && calls.some(maySkipTarget)) return perhaps(found);
    const mayBePassedOver =
      found.length > 0 &&
      calls.some(
        ({ target }) => target.type === 'role' && !allowsDuplicates(item, target) && this.steps.mayRepeat(target),
      );
    return mayBePassedOver ? found.map(({ task, ran }) => ({ task, ran: ran === 'surely' ? 'sometime' : ran })) : found;
  }

  #handlersOf(start: ContentItem): EarlierTask[] {
    const { handlers } = this.steps.calls;
    return this.#hasHandlers ? this.#anyUnder(start).filter(({ task }) => handlers.has(task)) : [];
  }

  #anyUnder(top: ContentItem): readonly EarlierTask[] {
    if (!this.#leads.has(top)) return [];
    return remember(this.#reached, top, () => {
      const seen = new Set([top]);
      if (this.#leads.size > MOST_ABOVE) for (const task of this.tasks) seen.add(task);
      else for (const item of seen) for (const step of this.#leading(item)) seen.add(step);
      return [...seen].flatMap((task) =>
        isType(task, 'task') && this.tasks.has(task) ? { task, ran: 'perhaps' } : [],
      );
    });
  }
}

function perhaps(tasks: readonly EarlierTask[]): EarlierTask[] {
  return tasks.map(({ task }) => ({ task, ran: 'perhaps' }));
}

function distinct(tasks: readonly EarlierTask[]): EarlierTask[] {
  const seen = { surely: new Set<Task>(), sometime: new Set<Task>(), perhaps: new Set<Task>() };
  return unique(tasks).filter(({ task, ran }) => !seen.surely.has(task) && !seen[ran].has(task) && seen[ran].add(task));
}

const sectionsOf = memoized(
  ({ sections }: Play | Block) =>
    new Map<ContentItem, string>(sections.flatMap(({ name, steps }) => steps.map((step) => [step, name] as const))),
);

/** Whether a failure can have kept a block's step from running, though the run got to `end`, or past the block. */
function mayBeCutShort(block: Block, step: ContentItem, end: ContentItem | undefined): boolean {
  const section = sectionsOf(block).get(step);
  if (end) return section !== sectionsOf(block).get(end);
  return section !== 'always' && block.sections.some(({ name, steps }) => name === 'rescue' && steps.length > 0);
}

/**
 * Whether a host can get past an item without the variables that it sets. Beside a skip, that is so if they go to
 * another host, if a failure is ignored, and if only one host gets an include's tasks.
 */
export function mayLeaveUnset(item: ContentItem): boolean {
  if (mayBeSkipped(item)) return true;
  if (!isType(item, 'task')) return false;
  const { data } = item;
  const mayMiss = flagOf(data.get('delegate_facts')) || (flagOf(data.get('ignore_errors')) && !item.isInclude);
  return Boolean(mayMiss) || (isDynamic(item) && data.has('run_once'));
}

function allowsDuplicates(site: RoleEntry | Task, role: Role): boolean {
  if (isType(site, 'task')) return (flagOf(argumentsOf(site).get('allow_duplicates')) ?? true) === true;
  return flagOf(role.metadata?.get('allow_duplicates')) === true;
}
