import { isType, type Frame, type Play, type Task } from '../content/model.js';
import { childrenOf } from './callers.js';
import type { Link, Linked } from './linked.js';

/** Where a task comes in a run. A file may be included many times, so it has a first and a last place. */
export interface Turn {
  readonly first: number;
  last: number;
  readonly play: Play | undefined;
  /** Whether a condition, a `rescue` or a templated target stands above it. */
  readonly isConditional: boolean;
}

interface Step {
  readonly frame: Frame;
  readonly link?: Link;
  readonly play: Play | undefined;
  readonly isConditional: boolean;
}

/**
 * The order of the tasks in a run from one entry point. A file is entered twice at most, which shows both that its
 * tasks can follow each other and that they can follow what came between.
 */
export function runOrder(linked: Linked, start: Frame): Map<Task, Turn> {
  const turns = new Map<Task, Turn>();
  const entered = new Map<Frame, number>();
  const again: [Frame, number][] = [];
  const stack: Step[] = [{ frame: start, play: undefined, isConditional: false }];
  let now = 0;
  for (let step = stack.pop(); step; step = stack.pop()) {
    const { frame, link } = step;
    const times = entered.get(frame) ?? 0;
    if (link && !link.tasksFrom) entered.set(frame, times + 1);
    if (link && times >= 2) {
      again.push([frame, now++]);
      continue;
    }
    const play = isType(frame, 'play') ? frame : step.play;
    if (isType(frame, 'task')) {
      const turn = turns.get(frame) ?? {
        first: now,
        last: now,
        play,
        isConditional: step.isConditional || linked.handlers.has(frame),
      };
      turn.last = now++;
      turns.set(frame, turn);
    }
    const isConditional = step.isConditional || ('data' in frame && frame.data.has('when'));
    const rescued = isType(frame, 'block') ? frame.sections.find(({ name }) => name === 'rescue')?.steps : undefined;
    for (const next of stepsUnder(linked, frame, link).reverse()) {
      stack.push({
        ...next,
        play,
        isConditional:
          isConditional || next.link?.possible === true || rescued?.some((each) => each === next.frame) === true,
      });
    }
  }
  // The later calls of a file move the last turn of all that it reaches.
  const moved = new Set<Frame>();
  for (const [top, at] of again.reverse()) {
    for (const frames = [top]; frames.length > 0;) {
      const frame = frames.pop() as Frame;
      if (moved.has(frame)) continue;
      moved.add(frame);
      const turn = isType(frame, 'task') ? turns.get(frame) : undefined;
      if (turn) turn.last = Math.max(turn.last, at + turn.first / (now + 1));
      for (const next of stepsUnder(linked, frame)) frames.push(next.frame);
    }
  }
  return turns;
}

function stepsUnder(linked: Linked, frame: Frame, via?: Link): { frame: Frame; link?: Link }[] {
  const held = (frames: readonly Frame[]): { frame: Frame }[] => frames.map((each) => ({ frame: each }));
  if (isType(frame, 'playbook')) return held(frame.entries);
  if (isType(frame, 'taskfile')) return held(frame.steps);
  if (isType(frame, 'play') || isType(frame, 'block')) return held(childrenOf(frame));
  const links = (linked.links.get(frame) ?? []).filter(({ kind }) => !(via?.tasksFrom && kind === 'tasks'));
  return [
    ...(isType(frame, 'role') ? held(frame.dependencies) : []),
    ...links.map((link) => ({ frame: link.target, link })),
  ];
}
