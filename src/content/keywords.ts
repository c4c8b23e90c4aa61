import { isTemplate } from '../jinja/template.js';
import { asBoolean, asTexts, Mapping, Sequence, type Value } from '../yaml/values.js';

const words = (text: string): string[] => text.trim().split(/\s+/);

/** Keywords whose nearest setting wins: a task's own, else its block's, role's or play's. */
export const OVERRIDING_KEYWORDS: readonly string[] = words(`
  any_errors_fatal become become_exe become_flags become_method become_user check_mode connection debugger
  delegate_facts delegate_to diff ignore_errors ignore_unreachable no_log notify port remote_user run_once throttle
  timeout`);

const TASK_KEYWORDS = new Set([
  ...OVERRIDING_KEYWORDS,
  ...words(`
    action args async async_val changed_when collections delay environment failed_when listen local_action loop
    loop_control loop_with module_defaults name poll register retries static tags until vars when`),
]);

/** Keywords of old releases. Ansible now takes them for a second module name. */
export const REMOVED_KEYWORDS: ReadonlySet<string> = new Set(
  words('always_run first_available_file su su_user sudo sudo_user'),
);

export const BLOCK_SECTIONS: readonly string[] = ['block', 'rescue', 'always'];
export const PLAY_SECTIONS: readonly string[] = ['pre_tasks', 'tasks', 'post_tasks', 'handlers'];

export function isTaskKeyword(key: string): boolean {
  return TASK_KEYWORDS.has(key) || key.startsWith('with_');
}

/** A builtin's name without the prefixes that it may be written with. */
export function builtinName(action: string): string {
  if (action.startsWith('ansible.builtin.')) return action.slice('ansible.builtin.'.length);
  return action.startsWith('ansible.legacy.') ? action.slice('ansible.legacy.'.length) : action;
}

/** A boolean keyword as Ansible reads it. Undefined when it is not set. */
export function flagOf(value: Value | undefined): boolean | 'templated' | undefined {
  if (value === undefined || value === null) return undefined;
  return isTemplate(value) ? 'templated' : asBoolean(value);
}

export function tagsOf(value: Value | undefined): string[] {
  return typeof value === 'string' && !isTemplate(value) ? value.split(',').map((tag) => tag.trim()) : asTexts(value);
}

/** Python's truth, by which Ansible's loader often passes over an empty value of any type. */
export function isFilled(value: Value | undefined): boolean {
  if (value instanceof Mapping) return value.size > 0;
  return value instanceof Sequence ? value.items.length > 0 : Boolean(value);
}
