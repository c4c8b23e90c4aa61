import { isType, type ContentItem } from '../../content/content-item.js';
import { flagOf } from '../../content/keywords.js';
import type { Step } from '../../content/task.js';
import type { Analysis } from '../define-rule.js';
import type { TaskView } from '../task-view.js';

/** A module refuses its options only as it runs, and a play may be written to go on after that. */
export function failureSeverity({ task }: TaskView, { content }: Analysis): 'error' | 'warning' {
  const around: Step[] = [task];
  let parent: ContentItem | undefined = task;
  while ((parent = content.callers.parentOf(parent)) && isType(parent, 'block')) around.push(parent);
  const ignores = around.map(({ data }) => flagOf(data.get('ignore_errors'))).find((flag) => flag !== undefined);
  const isRescued = around.some(
    (step, index) =>
      step.type === 'block' &&
      step.data.has('rescue') &&
      step.sections.some(({ name, steps }) => name === 'block' && steps.includes(around[index - 1] as Step)),
  );
  return ignores === true || task.data.get('failed_when') === false || isRescued ? 'warning' : 'error';
}
