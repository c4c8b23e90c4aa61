// Whether a variable that only tasks define can be undefined where it is read.
import { isType, type ContentItem } from '../../content/content-item.js';
import type { ContentLoader } from '../../content/loader.js';
import type { Play } from '../../content/playbook.js';
import type { Task } from '../../content/task.js';
import { toJson, type Value } from '../../yaml/values.js';
import type { WalkContext } from '../walk-context.js';
import { mayLeaveUnset } from './earlier-tasks.js';

export function hasDefault(values: readonly Value[]): boolean {
  return /\|\s*(ansible\.builtin\.)?(default|d)\b/.test(JSON.stringify(values.map((value) => toJson(value))));
}

/** A task without a default fails where its variable is not set, so it can go nowhere else. */
export function allowsAbsence(item: ContentItem | undefined): boolean {
  if (!item || !isType(item, 'task')) return false;
  return hasDefault([...item.data].filter(([key]) => key !== 'when' && key !== 'name').map(([, value]) => value));
}

/**
 * Whether a task of the reader's file always runs before it, in the same list or in one around it. A handler runs
 * only when it is notified, and at any flush.
 */
export function surelyPrecedes(task: Task, { stack, handler }: WalkContext, loader: ContentLoader): boolean {
  const reader = stack?.item;
  if (!reader || !('line' in reader) || handler === 'listed' || mayLeaveUnset(task)) return false;
  if (loader.kindOf(task.path) !== 'playbook')
    return task.line < reader.line && loader.taskFile(task.path).steps.includes(task);
  let step: ContentItem = reader;
  for (let above = stack.parent; above; above = above.parent) {
    if (isType(above.item, 'play')) return runsBefore(above.item, task, step);
    step = above.item;
  }
  return false;
}

/** Sections run in their own order, wherever they are written. */
function runsBefore({ sections }: Play, task: Task, step: ContentItem): boolean {
  const steps: ContentItem[] = sections.flatMap(({ name, steps }) => (name === 'handlers' ? [] : steps));
  return steps.includes(task) && steps.indexOf(task) < steps.indexOf(step);
}
