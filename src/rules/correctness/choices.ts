import type { Json } from '../../base/json.js';
import type { OptionSpec } from '../../catalog/modules/docs.js';
import { isTemplate } from '../../jinja/template.js';
import { asList, asText, type Value } from '../../yaml/values.js';

/** `BOOLEANS_TRUE` and `BOOLEANS_FALSE` of ansible-core. */
const SPELLINGS = new Map([
  ...['y', 'yes', 'on', '1', 'true', 't'].map((text) => [text, true] as const),
  ...['n', 'no', 'off', '0', 'false', 'f'].map((text) => [text, false] as const),
]);

export const choiceText = (choice: Json): string => (typeof choice === 'object' ? '' : String(choice));

/** The literal values that an argument gives an option. Ansible splits a list that is given as text. */
export function literalsOf(given: Value, { type }: OptionSpec): (string | boolean)[] {
  if (isTemplate(given)) return [];
  return asList(given)
    .flatMap((value): (string | boolean)[] => {
      if (typeof value === 'boolean') return [value];
      const text = asText(value) ?? '';
      return type === 'list' || type === undefined ? text.split(',') : [text];
    })
    .filter((value) => !isTemplate(value) && !/^(<vault>|[\r\n]+|)$/.test(String(value)));
}

/** Whether a value is one of an option's choices, as `_validate_argument_values` has it. */
export function isChoice(value: string | boolean, { choices = [], type }: OptionSpec, isPowerShell: boolean): boolean {
  const allowed = choices.map(choiceText);
  // For an option of text, a boolean first becomes what Python prints for it.
  const text = typeof value === 'boolean' ? pythonText(value) : value.trim();
  if (allowed.includes(text)) return true;
  // PowerShell compares without regard to case.
  if (isPowerShell && allowed.some((choice) => choice.toLowerCase() === text.toLowerCase())) return true;
  if (type === 'int' || type === 'float') {
    const number = Number(value);
    if (allowed.some((choice) => Number(choice) === number)) return true;
  }
  const flag = SPELLINGS.get(text.toLowerCase());
  if (flag === undefined) return false;
  // Unquoted `yes` in the docs does not show how the code spells it.
  if (isPowerShell || type === 'bool' || choices.includes(flag))
    return allowed.some((choice) => SPELLINGS.get(choice.toLowerCase()) === flag);
  // `keepcache: false` means the choice '0', since no other choice spells false. The text "false" does not.
  return text === pythonText(flag) && allowed.filter((choice) => SPELLINGS.get(choice) === flag).length === 1;
}

const pythonText = (flag: boolean): string => (flag ? 'True' : 'False');
