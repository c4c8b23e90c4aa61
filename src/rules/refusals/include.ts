import { didYouMean } from '../../base/did-you-mean.js';
import { isFilled } from '../../content/keywords.js';
import type { Arguments } from '../../content/task.js';
import { Mapping } from '../../yaml/values.js';
import { isText } from './keywords.js';
import type { Loading } from './refusal.js';

/** What is refused in the options of an include or import, each with the option that it concerns. */
export function optionRefusals({ keywords, release }: Loading, action: string, args: Arguments): [string, string][] {
  const isRole = action.endsWith('_role');
  const valid = isRole ? keywords.role_options : keywords.tasks_options;
  const onlyForIncludes = ['apply', 'rescuable', ...(release < 17 ? ['public'] : [])];
  const refusals = [...args].flatMap(([key, value]): [string, string][] => {
    if (key === '_variable_params') return [[key, `a template as all the options of ${action}.`]];
    if (key === '_raw_params' && isRole) return [[key, `free text after ${action}. Give the role as name.`]];
    if (!valid.has(key)) return [[key, `the option ${key} of ${action}.${adviceOn(key, valid, keywords.task)}`]];
    if (action.startsWith('import') && onlyForIncludes.includes(key) && isFilled(value))
      return [[key, `the option ${key} of ${action}. Use ${action.replace('import', 'include')}.`]];
    if (key === 'apply' && !(value instanceof Mapping)) return [[key, 'an apply that is not a mapping.']];
    return key.endsWith('_from') && !isText(value) ? [[key, `a ${key} that is not text.`]] : [];
  });
  const hasTarget = (isRole ? ['name', 'role'] : ['_raw_params', 'file']).some((key) => isFilled(args.get(key)));
  return hasTarget || refusals.length > 0 ? refusals : [['', `${action} without a ${isRole ? 'name' : 'file'}.`]];
}

function adviceOn(key: string, options: ReadonlySet<string>, keywords: ReadonlySet<string>): string {
  return keywords.has(key) && key !== 'name' ? ' It is a keyword, so indent it less.' : didYouMean(key, options);
}
