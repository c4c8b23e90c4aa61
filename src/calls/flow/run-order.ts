import { isType, type ContentItem } from '../../content/content-item.js';
import { childrenOf, type Play } from '../../content/playbook.js';
import type { Task } from '../../content/task.js';
import type { Call, Calls } from '../calls.js';

/** Where a task comes in a run. A file may be included many times, so it has a first and a last place. */
export interface Turn {
  readonly first: number;
  last: number;
  readonly play: Play | undefined;
  /** Whether a condition, a `rescue` or a templated target stands above it. */
  readonly isConditional: boolean;
}

interface Step {
  readonly item: ContentItem;
  readonly call?: Call;
  readonly play: Play | undefined;
  readonly isConditional: boolean;
}

/**
 * The order of the tasks in a run from one entry point. A file is entered twice at most, which shows both that its
 * tasks can follow each other and that they can follow what came between.
 */
export function runOrder(calls: Calls, start: ContentItem): Map<Task, Turn> {
  const turns = new Map<Task, Turn>();
  const entered = new Map<ContentItem, number>();
  const again: [ContentItem, number][] = [];
  const stack: Step[] = [{ item: start, play: undefined, isConditional: false }];
  let now = 0;
  for (let step = stack.pop(); step; step = stack.pop()) {
    const { item, call } = step;
    const times = entered.get(item) ?? 0;
    if (call && !call.tasksFrom) entered.set(item, times + 1);
    if (call && times >= 2) {
      again.push([item, now++]);
      continue;
    }
    const play = isType(item, 'play') ? item : step.play;
    if (isType(item, 'task')) {
      const turn = turns.get(item) ?? {
        first: now,
        last: now,
        play,
        isConditional: step.isConditional || calls.handlers.has(item),
      };
      turn.last = now++;
      turns.set(item, turn);
    }
    const isConditional = step.isConditional || ('data' in item && item.data.has('when'));
    const rescued = isType(item, 'block') ? item.sections.find(({ name }) => name === 'rescue')?.steps : undefined;
    for (const next of stepsUnder(calls, item, call).reverse()) {
      stack.push({
        ...next,
        play,
        isConditional:
          isConditional || next.call?.possible === true || rescued?.some((each) => each === next.item) === true,
      });
    }
  }
  // The later calls of a file move the last turn of all that it reaches.
  const moved = new Set<ContentItem>();
  for (const [top, at] of again.reverse()) {
    for (const items = [top]; items.length > 0;) {
      const item = items.pop() as ContentItem;
      if (moved.has(item)) continue;
      moved.add(item);
      const turn = isType(item, 'task') ? turns.get(item) : undefined;
      if (turn) turn.last = Math.max(turn.last, at + turn.first / (now + 1));
      for (const next of stepsUnder(calls, item)) items.push(next.item);
    }
  }
  return turns;
}

function stepsUnder(calls: Calls, item: ContentItem, via?: Call): { item: ContentItem; call?: Call }[] {
  const held = (items: readonly ContentItem[]): { item: ContentItem }[] => items.map((each) => ({ item: each }));
  if (isType(item, 'playbook')) return held(item.entries);
  if (isType(item, 'taskfile')) return held(item.steps);
  if (isType(item, 'play') || isType(item, 'block')) return held(childrenOf(item));
  const outgoing = (calls.bySite.get(item) ?? []).filter(({ kind }) => !(via?.tasksFrom && kind === 'tasks'));
  return [
    ...(isType(item, 'role') ? held(item.dependencies) : []),
    ...outgoing.map((call) => ({ item: call.target, call })),
  ];
}
