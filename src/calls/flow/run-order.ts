import { remember } from '../../base/maps.js';
import { heldBy, isType, type ContentItem } from '../../content/content-item.js';
import type { Play } from '../../content/playbook.js';
import type { Task } from '../../content/task.js';
import { mainsAt, type Call, type CallSite } from '../call.js';
import type { Calls } from '../calls.js';

/** Where a task comes in a run. A file may be included many times, so it has a first and a last index. */
export interface RunPosition {
  readonly first: number;
  last: number;
  readonly play: Play | undefined;
  /** Whether a condition, a `rescue` or a templated target stands above it. */
  readonly isConditional: boolean;
}

/** What stands under an item, and whether that alone makes it conditional. */
interface Below {
  readonly item: ContentItem;
  readonly call?: Call;
  readonly isConditional: boolean;
}

/** Tells the order of the tasks in a run. Many runs pass the same content, so what is under each item is listed once. */
export class RunOrder {
  readonly #below = new Map<ContentItem, readonly Below[]>();

  constructor(private readonly calls: Calls) {}

  /**
   * From one entry point. A file is entered twice at most, which shows both that its tasks can follow each other and
   * that they can follow what came between.
   */
  from(start: ContentItem): Map<Task, RunPosition> {
    const positions = new Map<Task, RunPosition>();
    const entered = new Map<ContentItem, number>();
    const again: [ContentItem, number][] = [];
    const stack: (Below & { readonly play: Play | undefined })[] = [
      { item: start, call: undefined, isConditional: false, play: undefined },
    ];
    let now = 0;
    for (let step = stack.pop(); step; step = stack.pop()) {
      const { item, call, isConditional } = step;
      const times = call ? (entered.get(item) ?? 0) : 0;
      if (call && !call.entryPoint?.replaces.includes('tasks')) entered.set(item, times + 1);
      if (times >= 2) {
        again.push([item, now++]);
        continue;
      }
      const play = isType(item, 'play') ? item : step.play;
      if (isType(item, 'task')) {
        const position = positions.get(item);
        if (position) position.last = now;
        else
          positions.set(item, {
            first: now,
            last: now,
            play,
            isConditional: isConditional || this.calls.handlers.has(item),
          });
        now++;
      }
      const below = this.#under(item);
      for (let index = below.length - 1; index >= 0; index--) {
        const next = below[index] as Below;
        if (!next.call || mainsAt(call?.entryPoint, [next.call]).length > 0)
          stack.push({ item: next.item, call: next.call, isConditional: isConditional || next.isConditional, play });
      }
    }
    // The later calls of a file move the last position of all that it reaches.
    const moved = new Set<ContentItem>();
    for (const [top, at] of again.reverse()) {
      for (const items = [top]; items.length > 0;) {
        const item = items.pop() as ContentItem;
        if (moved.has(item)) continue;
        moved.add(item);
        const position = isType(item, 'task') ? positions.get(item) : undefined;
        if (position) position.last = Math.max(position.last, at + position.first / (now + 1));
        for (const next of this.#under(item)) items.push(next.item);
      }
    }
    return positions;
  }

  #under(item: ContentItem): readonly Below[] {
    if (isType(item, 'task') && !item.isInclude) return NOTHING;
    return remember(this.#below, item, () => {
      const hasCondition = 'data' in item && item.data.has('when');
      const rescued = new Set<ContentItem>(
        isType(item, 'block') ? item.sections.find(({ name }) => name === 'rescue')?.steps : [],
      );
      return [
        ...heldBy(item).map((each) => ({
          item: each,
          call: undefined,
          isConditional: hasCondition || rescued.has(each),
        })),
        ...(this.calls.bySite.get(item as CallSite) ?? []).map((call) => ({
          item: call.target,
          call,
          isConditional: hasCondition || call.possible === true,
        })),
      ];
    });
  }
}

const NOTHING: readonly Below[] = [];
