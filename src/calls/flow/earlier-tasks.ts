import { remember, unique } from '../../base/maps.js';
import { heldBy, isType, type ContentItem } from '../../content/content-item.js';
import { isDynamic } from '../../content/include.js';
import { flagOf, tagsOf } from '../../content/keywords.js';
import { argumentsOf, loopKeyOf } from '../../content/module-args.js';
import type { Play } from '../../content/playbook.js';
import type { Role, RoleEntry } from '../../content/role.js';
import type { Block, Task } from '../../content/task.js';
import { Sequence } from '../../yaml/values.js';
import { playOf, type CallPath } from '../call-paths.js';
import { mainsAt, type CallSite } from '../call.js';
import type { Calls } from '../calls.js';
import { isOnlyCall } from './open-roles.js';

/**
 * A task that may have run. `sometime` is for one that surely has, but perhaps at an earlier place, since Ansible
 * passes over a role that it has already run.
 */
export interface EarlierTask {
  readonly task: Task;
  readonly ran: 'surely' | 'sometime' | 'perhaps';
}

/** Past these, the order within a piece of content is not worked out, and any of its tasks may be the last. */
const DEEPEST = 150;
const MOST_ABOVE = 3000;

/** The calls as lists of steps, read both ways. */
export class Steps {
  readonly #under = new Map<ContentItem, readonly ContentItem[]>();
  readonly #above = new Map<ContentItem, { parent: ContentItem; index: number }[]>();
  readonly #repeats = new Map<ContentItem, boolean>();

  constructor(readonly calls: Calls) {
    const items = new Set<ContentItem>([...calls.playbooks, ...calls.roles, ...calls.taskFiles]);
    for (const parent of items) {
      const called = (calls.bySite.get(parent as CallSite) ?? []).map(({ target }) => target);
      const children = [...heldBy(parent), ...called];
      if (children.length > 0) this.#under.set(parent, children);
      children.forEach((child, index) => {
        remember(this.#above, child, () => []).push({ parent, index });
        if (!isType(child, 'task') || child.isInclude) items.add(child);
      });
    }
  }

  under(item: ContentItem): readonly ContentItem[] {
    return this.#under.get(item) ?? [];
  }

  above(item: ContentItem): readonly { parent: ContentItem; index: number }[] {
    return this.#above.get(item) ?? [];
  }

  /** Whether one play can come to a role or a task more than once. */
  mayRepeat(start: Role | Task): boolean {
    return remember(this.#repeats, start, () => {
      const seen = new Set<ContentItem>([start]);
      for (const item of seen) {
        if (isType(item, 'task') && item.isInclude && loopKeyOf(item)) return true;
        for (const { parent } of isType(item, 'play') ? [] : this.above(item)) {
          if (seen.has(parent)) return true;
          seen.add(parent);
        }
      }
      return false;
    });
  }
}

/** Which of some tasks can have run before the end of a call path. Each list has the latest first. */
export class EarlierTasks {
  /** For each item that leads to one of the tasks, the indexes of its steps that do so, the last first. */
  readonly #leads = new Map<ContentItem, number[]>();
  readonly #summaries = new Map<ContentItem, readonly EarlierTask[]>();
  readonly #reached = new Map<ContentItem, readonly EarlierTask[]>();
  #hasHandlers: boolean | undefined;
  #depth = 0;

  /** `ignoresWhen` is for what a task does even when it is skipped. */
  constructor(
    private readonly steps: Steps,
    private readonly tasks: ReadonlySet<Task>,
    private readonly ignoresWhen: (task: Task) => boolean = () => false,
  ) {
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
    const play = playOf(callPath);
    const top = play ? callPath.indexOf(play) : 0;
    const handler = callPath.findIndex((item) => isType(item, 'task') && this.steps.calls.handlers.has(item));
    const start = callPath[top] as ContentItem;
    // A handler runs at any flush, so after any task of its play, and before any other.
    const found = handler < 0 ? this.#handlersOf(start) : [];
    for (let index = callPath.length - 1; index >= Math.max(top, handler); index--) {
      const [item, child] = [callPath[index] as ContentItem, callPath[index + 1]];
      if (!this.#leads.has(item)) continue;
      if (isType(item, 'task')) {
        if (mayRunTwice(item)) found.push(...this.#anyUnder(item));
        if (child && this.tasks.has(item)) found.push({ task: item, ran: 'surely' });
      } else if (child && 'type' in item) {
        found.push(...this.#stepsOf(item, child));
      }
    }
    if (handler >= 0) found.push(...this.#anyUnder(start));
    for (let index = top - 1; reaches && index >= 0; index--) {
      const item = callPath[index] as ContentItem;
      if (isType(item, 'playbook')) found.push(...this.#plays(item, reaches, new Set(), callPath[index + 1]));
    }
    return distinct(found);
  }

  #plays(
    item: ContentItem,
    reaches: (earlier: Play) => boolean,
    open: Set<ContentItem>,
    end?: ContentItem,
  ): readonly EarlierTask[] {
    if (isType(item, 'play')) return reaches(item) ? this.#summary(item) : perhaps(this.#summary(item));
    // A playbook that is imported again is not worked out again.
    if (open.has(item) || open.size > DEEPEST) return this.#anyUnder(item);
    open.add(item);
    const all = distinct(this.#leading(item, end).flatMap((child) => this.#plays(child, reaches, open)));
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

  #stepsOf(item: ContentItem, end?: ContentItem): EarlierTask[] {
    if (isType(item, 'import')) return [];
    const steps = this.#leading(item, end).filter((step) => {
      if (isType(item, 'role')) return !isType(step, 'taskfile');
      return !isType(item, 'play') || sectionOf(item, step) !== 'handlers';
    });
    return steps.flatMap((step) =>
      isType(item, 'block') && mayBeCutShort(item, step, end) ? perhaps(this.#summary(step)) : this.#summary(step),
    );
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
      const isSkipped = mayBeSkipped(item);
      const own: EarlierTask[] =
        isType(item, 'task') && this.tasks.has(item)
          ? [{ task: item, ran: isSkipped && !this.ignoresWhen(item) ? 'perhaps' : 'surely' }]
          : [];
      return distinct([...(isSkipped ? perhaps(under) : under), ...own]);
    });
  }

  #under(item: ContentItem): readonly EarlierTask[] {
    if (isType(item, 'play')) return [...this.#handlersOf(item), ...this.#stepsOf(item)];
    if ('type' in item && item.type !== 'task') return this.#stepsOf(item);
    const { bySite } = this.steps.calls;
    const calls = bySite.get(item) ?? [];
    if (calls.some((call) => !isOnlyCall(call, calls))) return this.#anyUnder(item).filter(({ task }) => task !== item);
    const found = calls.toReversed().flatMap(({ kind, target, entryPoint }) => {
      if (target.type !== 'role') return kind === 'handlers_from' ? [] : this.#summary(target);
      const main = mainsAt(entryPoint, bySite.get(target) ?? []).find((call) => call.kind === 'tasks');
      return [...(main ? this.#summary(main.target) : []), ...this.#summary(target)];
    });
    const mayBePassedOver =
      found.length > 0 &&
      calls.some(
        ({ target }) => target.type === 'role' && !allowsDuplicates(item, target) && this.steps.mayRepeat(target),
      );
    return mayBePassedOver ? found.map(({ task, ran }) => ({ task, ran: ran === 'surely' ? 'sometime' : ran })) : found;
  }

  #handlersOf(start: ContentItem): EarlierTask[] {
    const { handlers } = this.steps.calls;
    this.#hasHandlers ??= [...this.tasks].some((task) => handlers.has(task));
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

function sectionOf({ sections }: Play | Block, step: ContentItem): string | undefined {
  return sections.find(({ steps }) => steps.some((each) => each === step))?.name;
}

/** Whether a failure can have kept a block's step from running, though the run got to `end`, or past the block. */
function mayBeCutShort(block: Block, step: ContentItem, end: ContentItem | undefined): boolean {
  const section = sectionOf(block, step);
  if (end) return section !== sectionOf(block, end);
  return section !== 'always' && block.sections.some(({ name, steps }) => name === 'rescue' && steps.length > 0);
}

function loopOf(task: Task): { length: number | undefined } | undefined {
  const key = loopKeyOf(task);
  const items = key === 'loop' ? task.data.get(key) : undefined;
  return key === undefined ? undefined : { length: items instanceof Sequence ? items.items.length : undefined };
}

function mayRunTwice(task: Task): boolean {
  const loop = loopOf(task);
  return loop !== undefined && (loop.length ?? Infinity) > 1;
}

export function mayBeSkipped(item: ContentItem): boolean {
  if (!('data' in item)) return false;
  const { data } = item;
  if ((data.has('when') && data.get('when') !== true) || tagsOf(data.get('tags')).includes('never')) return true;
  if (!isType(item, 'task')) return false;
  const loop = loopOf(item);
  const mayMiss = flagOf(data.get('delegate_facts')) || (flagOf(data.get('ignore_errors')) && !item.isInclude);
  return (loop !== undefined && !loop.length) || Boolean(mayMiss) || (isDynamic(item) && data.has('run_once'));
}

function allowsDuplicates(site: RoleEntry | Task, role: Role): boolean {
  if (isType(site, 'task')) return (flagOf(argumentsOf(site).get('allow_duplicates')) ?? true) === true;
  return flagOf(role.metadata?.get('allow_duplicates')) === true;
}
