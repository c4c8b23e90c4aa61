import { nearest } from '../../base/did-you-mean.js';
import type { KeywordPlace } from '../../catalog/core-keywords.js';
import { isBalanced } from '../../content/key-value.js';
import { builtinName } from '../../content/keywords.js';
import { argumentsOf, isFreeForm, loopKeyOf } from '../../content/module-args.js';
import type { Task } from '../../content/task.js';
import { asMapping, Mapping } from '../../yaml/values.js';
import { optionRefusals } from './include.js';
import { isText, keywordRefusals } from './keywords.js';
import type { Loading, Refusal } from './refusal.js';

/** How a task is loaded, as far as its callers tell. */
export interface TaskSetting {
  /** Undefined when it may be either. */
  readonly isHandler: boolean | undefined;
  readonly isOutsideRoles: boolean;
  hasLookup(name: string): boolean;
}

export function taskRefusals(loading: Loading, task: Task, setting: TaskSetting): Refusal[] {
  const { data, action, actionKeyword, refusal } = task;
  // The parser has reported a task without exactly one module.
  if (action === null || refusal) return [];
  const [name, actionKey] = [builtinName(action), actionKeyword ?? action];
  const isDynamic = /^include_(tasks|role)$/.test(name);
  const places: KeywordPlace[] = isDynamic ? ['include', 'handler_include'] : ['task', 'handler'];
  const place = places[setting.isHandler === false ? 0 : 1] as KeywordPlace;
  // `local_action` stands for `delegate_to`, which an include does not take.
  const isOwn = (key: string): boolean =>
    key.startsWith('with_') || (key === actionKey && !(isDynamic && key === 'local_action'));
  const what = actionRefusal(loading, task, name, setting);
  const options = task.isInclude && name !== 'include' && !what ? optionRefusals(loading, name, argumentsOf(task)) : [];
  const line = data.lineOf(actionKey);
  const given = asMapping(data.get(actionKey));
  return [
    ...(what ? [{ line, key: name, what }] : []),
    ...options.map(([key, why]) => ({ line: given?.has(key) ? given.lineOf(key) : line, key, what: why })),
    ...keywordRefusals(loading, place, data, isOwn),
    ...loopRefusals(loading, task, name, setting),
  ];
}

function actionRefusal({ release }: Loading, task: Task, name: string, setting: TaskSetting): string | undefined {
  const value = task.data.get(task.actionKeyword ?? task.action ?? '');
  if (value !== null && !isText(value) && !(value instanceof Mapping))
    return `arguments of ${name} that are neither a string nor a mapping.`;
  if (typeof value === 'string' && !isBalanced(value))
    return `arguments of ${name} with an unpaired quote, {{, {% or {#, even in a comment. Give them as a mapping.`;
  if (setting.isHandler && /^(include|import)_role$/.test(name)) return `${name} as a handler.`;
  if (name === 'import_playbook')
    return 'import_playbook in a list of tasks. Move it to the top level of the playbook.';
  if (name === 'meta' && value === 'end_role' && release >= 18) {
    if (setting.isHandler) return 'end_role as a handler.';
    if (setting.isOutsideRoles) return 'end_role outside a role.';
  }
  const reserved = [...(asMapping(value)?.keys() ?? [])].find((key) => key.startsWith('_ansible_'));
  return reserved && !isFreeForm(name) ? `the option ${reserved}, whose prefix is reserved.` : undefined;
}

function loopRefusals({ keywords }: Loading, task: Task, name: string, setting: TaskSetting): Refusal[] {
  const { data } = task;
  const loop = loopKeyOf(task);
  if (loop === undefined) return [];
  if (/^import_(tasks|role)$/.test(name) && (loop !== 'loop' || data.get(loop) !== null))
    return [
      { line: data.lineOf(loop), key: loop, what: `a loop on ${name}. Use ${name.replace('import', 'include')}.` },
    ];
  const refusals: Refusal[] = [];
  // Only a `with_` looks for a loop before it: a later `loop` takes its place.
  let hasLoop = false;
  for (const [key, value, line] of data.located()) {
    if (key === 'loop') hasLoop = value !== null;
    if (!key.startsWith('with_')) continue;
    const lookup = key.slice('with_'.length);
    // A lookup may be installed where it can't be seen, so only a slip of a known name counts.
    const meant = keywords.lookups.has(lookup) || lookup.includes('.') ? undefined : nearest(lookup, keywords.lookups);
    if (meant && !setting.hasLookup(lookup))
      refusals.push({
        line,
        key,
        what: `${key}, which names no lookup. Did you mean with_${meant}?`,
        isTaskAttribute: true,
      });
    else if (hasLoop) refusals.push({ line, key, what: 'a second loop on one task.' });
    else if (value === null) refusals.push({ line, key, what: `${key} without a value.` });
    hasLoop = true;
  }
  return refusals;
}
