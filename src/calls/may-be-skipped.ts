// The one test of whether a run that gets to a piece of content may pass over it.
import { isType, type ContentItem } from '../content/content-item.js';
import { builtinName, tagsOf } from '../content/keywords.js';
import { loopKeyOf } from '../content/module-args.js';
import type { Task } from '../content/task.js';
import { isTemplate } from '../jinja/template.js';
import { asList, Mapping, Sequence } from '../yaml/values.js';
import type { Call } from './call.js';

/** It may under a `when`, under the tag `never`, and with a loop that may have no item. */
export function mayBeSkipped(item: ContentItem): boolean {
  if (!('data' in item)) return false;
  return isConditional(item.data) || (isType(item, 'task') && loopLengthOf(item).least === 0);
}

/** An include runs whatever its `apply` says, and the tasks that it loads are then skipped one by one. */
export function maySkipTarget({ passes }: Call): boolean {
  return passes !== undefined && isConditional(passes);
}

function isConditional(data: Mapping): boolean {
  return asList(data.get('when')).some((condition) => condition !== true) || tagsOf(data.get('tags')).includes('never');
}

const ONCE = { least: 1, most: 1 };
const ANY = { least: 0, most: Infinity };

/** How often a task runs, as far as its loop shows that without any variable's value. */
export function loopLengthOf(task: Task): { readonly least: number; readonly most: number } {
  const key = loopKeyOf(task);
  if (key === undefined) return ONCE;
  const terms = task.data.get(key);
  if (!(terms instanceof Sequence)) return ANY;
  const { items } = terms;
  switch (key === 'loop' ? 'list' : builtinName(key.slice('with_'.length))) {
    case 'list':
      return { least: items.length, most: items.length };
    case 'items': {
      // It flattens one level, so a template may stand for an empty list.
      const least = items.flatMap((term) => (isTemplate(term) ? [] : asList(term))).length;
      return { least, most: items.some(isTemplate) ? Infinity : least };
    }
    case 'first_found':
      // Without `skip` it fails if it finds nothing.
      return items.some((term) => term instanceof Mapping && term.has('skip')) ? { least: 0, most: 1 } : ONCE;
    default:
      return ANY;
  }
}
