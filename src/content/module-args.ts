import { isTemplate } from '../jinja/template.js';
import { asMapping, asText, Mapping, type Value } from '../yaml/values.js';
import { parseKeyValues, splitWords } from './key-value.js';
import { builtinName, isTaskKeyword, REMOVED_KEYWORDS } from './keywords.js';
import type { Arguments, Task } from './task.js';

const FREE_FORM = /^(command|shell|raw|script|(ansible\.windows\.)?win_(command|shell))$/;
const TAKES_RAW_TEXT = /^(include(_vars|_tasks|_role)?|import_(tasks|role)|add_host|group_by|set_fact|meta)$/;

/** Whether a module's text is a command line. */
export function isFreeForm(action: string): boolean {
  return FREE_FORM.test(builtinName(action));
}

/** Whether a module takes text that is not `key=value`. */
export function takesRawText(action: string): boolean {
  const name = builtinName(action);
  return FREE_FORM.test(name) || TAKES_RAW_TEXT.test(name);
}

/** Finds the module that a task names. A keyword always wins over a module of the same name. */
export function readAction(data: Mapping): Pick<Task, 'action' | 'actionKeyword' | 'refusal'> {
  const names: string[] = [];
  data.forEach((_, key) => {
    if (key === 'action' || key === 'local_action' || !isTaskKeyword(key)) names.push(key);
  });
  const key = names.length > 1 ? likeliest(names, data) : names[0];
  const actionKeyword = key === 'action' || key === 'local_action' ? key : undefined;
  const action = (actionKeyword ? splitWords(keywordText(data.get(actionKeyword)))[0]?.text : key) ?? null;
  if (action === null) return { action, actionKeyword, refusal: 'it names no module' };
  const refusal = names.length > 1 ? `it has more than one key that is no keyword (${names.join(', ')})` : undefined;
  return { action, actionKeyword, refusal };
}

/** Only `command` and a few others take text that is not `key=value`. */
export function hasStrayText(data: Mapping, action: string): boolean {
  const text = data.get(action);
  return (
    typeof text === 'string' &&
    !isTemplate(text) &&
    !takesRawText(action) &&
    parseKeyValues(text, false).has('_raw_params')
  );
}

/** The usual causes of a second name are an old keyword and an option indented too little. */
function likeliest(names: readonly string[], data: Mapping): string | undefined {
  return (
    names.find((name) => name.includes('.') || name.endsWith('action')) ??
    names.find((name) => data.get(name) instanceof Mapping) ??
    names.find((name) => !REMOVED_KEYWORDS.has(name)) ??
    names[0]
  );
}

function keywordText(value: Value | undefined): string {
  return asText(value instanceof Mapping ? value.get('module') : value) ?? '';
}

/** A task's arguments in one form, however they were written. Those beside the module win over `args`. */
export function argumentsOf({ data, action, actionKeyword }: Task): Arguments {
  const written = action === null || actionKeyword || data.has('args') ? undefined : data.get(action);
  if (written instanceof Mapping && !written.has('_raw_params')) return written;
  const result = new Map<string, Value>();
  if (action === null) return result;
  const add = (value: Value | undefined): void => {
    if (value === undefined || value === null) return;
    const given: Arguments = asMapping(value) ?? parseKeyValues(asText(value) ?? '', isFreeForm(action));
    given.forEach((item, key) => result.set(key, item));
  };
  const extra = data.get('args');
  if (isTemplate(extra)) result.set('_variable_params', extra);
  else add(extra);
  const value = data.get(actionKeyword ?? action);
  if (actionKeyword) {
    for (const [key, item] of asMapping(value) ?? []) if (key !== 'module' && key !== 'args') result.set(key, item);
    add(keywordText(value).trimStart().slice(action.length));
    add(asMapping(value)?.get('args'));
  } else {
    add(value);
  }
  const raw = result.get('_raw_params');
  if (isTemplate(raw) && !takesRawText(action)) {
    result.delete('_raw_params');
    result.set('_variable_params', raw);
  }
  return result;
}

/** `loop` or `with_*`, whichever the task has. */
export function loopKeyOf(task: Task): string | undefined {
  return task.data.findKey(isLoopKey);
}

const isLoopKey = (key: string): boolean => key === 'loop' || key.startsWith('with_');
