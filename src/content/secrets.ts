// What may be shown of content whose author marked it `no_log`.
import type { Json, JsonObject } from '../base/json.js';
import { redact } from '../base/redact.js';
import { WITHHELD } from '../base/secret-names.js';
import { piecesOf } from '../jinja/lexer.js';
import type { Token } from '../jinja/parser.js';
import { isTemplate } from '../jinja/template.js';
import { asText, Mapping, Sequence, Tagged, textsIn, toJson, type Value } from '../yaml/values.js';
import { flagOf, isTaskKeyword } from './keywords.js';
import { withoutThese } from './secret-values.js';
import type { Arguments, Task, Written } from './task.js';

/** The keywords that carry what a module is given. */
const CARRIES_ARGUMENTS = /^(args|action|local_action|vars|environment|module_defaults|loop|with_.*)$/;
const PLAY_KEYWORDS =
  /^(hosts|roles|(pre_|post_)?tasks|handlers|block|rescue|always|gather_\w+|vars_(files|prompt)|serial|strategy|order|role)$/;
/** They say what an include or an action runs, which the graph shows anyway. */
const NAMES_TARGET = /^(_raw_params|name|role|file|\w+_from)$/;
const STATES =
  /^(present|absent|latest|installed|removed|started|stopped|restarted|reloaded|running|enabled|disabled|file|directory|link|touch|list|info)$/;

/** Whether a key of a task, block, play or role entry holds values for a module. Any that is no keyword does. */
export function carriesArguments(key: string): boolean {
  return CARRIES_ARGUMENTS.test(key) || !(isTaskKeyword(key) || PLAY_KEYWORDS.test(key));
}

/** Whether a scalar can't be a secret: it is a boolean, a short number, one of Ansible's states, or says only which variables to read. */
export function isHarmless(text: string, key?: string): boolean {
  if (/^(|true|false|yes|no|on|off|null|~)$/i.test(text) || (key === 'state' && STATES.test(text))) return true;
  // Sizes, ports and modes are short numbers, but so is a PIN.
  if (key !== undefined && /^\d{1,5}$/.test(text))
    return !/pass|pw|pin|secret|token|key|code|otp|value|content/i.test(key);
  if (!isTemplate(text) || text.includes('{#')) return false;
  return piecesOf(text).every((piece) => (piece.type === 'text' ? isGlue(piece.text) : !holdsLiteral(piece.tokens)));
}

function isGlue(text: string): boolean {
  return /^[\s/:=,.@_-]{0,3}$/.test(text.trim());
}

/** A key, a lookup's name and a small number only say where a value comes from. */
function holdsLiteral(tokens: readonly Token[]): boolean {
  const at = (index: number): string => tokens[index]?.text ?? '';
  return tokens.some(({ text }, index) => {
    if (/^\d/.test(text)) return text.length > 2;
    if (!/^['"]/.test(text) || isGlue(text.slice(1, -1))) return false;
    const isKey =
      at(index - 1) === '[' &&
      at(index + 1) === ']' &&
      /[\w\])]$/.test(at(index - 2)) &&
      !/^(in|if|else|and|or|not)$/.test(at(index - 2));
    const isPlugin =
      at(index - 1) === '(' && /^(lookup|query|q|map|selectattr|rejectattr|password_hash|hash)$/.test(at(index - 2));
    const isName =
      (at(index - 1) === ',' && /^.(ansible\.builtin\.)?(env|vars).$/.test(at(index - 2))) ||
      at(index - 2) === 'attribute';
    return !isKey && !isPlugin && !isName;
  });
}

/** A value with its shape and its harmless scalars, and nothing else. */
export function withheld(value: Value | undefined, key?: string): Json {
  if (value instanceof Mapping)
    return Object.fromEntries(Array.from(value, ([name, item]) => [redact(name), withheld(item, name)]));
  if (value instanceof Sequence) return value.items.map((item) => withheld(item));
  const isVault = value instanceof Tagged && value.tag === 'vault';
  return isVault || isHarmless(asText(value) ?? '', key) ? toJson(value) : WITHHELD;
}

/** The keywords of something that has `no_log`, as they may be shown. */
export function withheldKeywords(keywords: readonly (readonly [string, Value])[]): JsonObject {
  return Object.fromEntries(
    keywords.map(([key, value]) => [redact(key), carriesArguments(key) ? withheld(value) : toJson(value)]),
  );
}

export function withheldArguments(task: Task, args: Arguments): JsonObject {
  return Object.fromEntries(
    Array.from(args, ([key, value]) => [
      redact(key),
      task.isInclude && NAMES_TARGET.test(key) ? toJson(value) : withheld(value, key),
    ]),
  );
}

/** Text without any whole literal that a task's arguments hold, for messages that we did not write. */
export function withoutArgumentsOf({ data }: Task, args: Arguments, text: string): string {
  const literals = [
    ...args.values(),
    ...[...data].filter(([key]) => CARRIES_ARGUMENTS.test(key)).map(([, value]) => value),
  ]
    .flatMap(textsIn)
    .filter((literal) => !isHarmless(literal, 'state'));
  return withoutThese(literals, text);
}

/** A templated `no_log` counts even where it is known to be false: its author holds the content secret. */
export function hasNoLog({ data }: Written): boolean {
  return Boolean(flagOf(data.get('no_log')));
}
