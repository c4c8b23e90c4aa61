import { isObject, setOwn, type Json, type JsonObject } from './json.js';

/** A vault's header and digits, also in a comment or a quoted string. */
export const VAULT_TEXT = /\$ANSIBLE_VAULT;[\w.;-]*(?:(?:[\s#]|\\r|\\n)+[\da-f]{2,}(?![\w]))*/g;

const EXPRESSION = String.raw`\{\{[^{}\n]{0,200}\}\}`;
/** A user, and a password that runs to the last @, since a pasted one may hold any character. A port is no password, and an image's name before its digest is no login. */
const LOGIN = new RegExp(
  String.raw`(ssh)?://((?:${EXPRESSION}|[^\s/:"'<>{]){0,300}(?::(?!(?:\d+|${EXPRESSION})/)(?!/)(?:${EXPRESSION}|\{(?!\{)|[^\s"'<>{]){0,1000})?)@(?!sha(?:256|512):)`,
  'gi',
);
const SECRET_NAME = String.raw`[\w.-]{0,40}(?:token|passw(?:or)?d|pwd|secret|signature|credential|(?:api|access|secret|private|auth|account|subscription)[_-]?key)|sig|key|auth|pass|jwt`;
/** A value that a variable gives is no secret itself. */
const PARAMETER = new RegExp(
  String.raw`([?&;](?:${SECRET_NAME})=)(?!\$[{(]|\$\w+(?![^\s&#;"']))(?:(?!\{[{%])[^\s&#;"'<>])+`,
  'gi',
);

/** Text as it may be shown. Every value, name and message that leaves playgraph passes through here. */
export function redact(text: string): string {
  return redactUrls(text.includes('$ANSIBLE_VAULT') ? text.replace(VAULT_TEXT, '<vault>') : text);
}

/** Text without the passwords and tokens in its URLs, of which any part may be a template. */
export function redactUrls(text: string): string {
  const withoutLogins = text.includes('@') && text.includes('://') ? text.replace(LOGIN, shownLogin) : text;
  return text.includes('=') ? withoutLogins.replace(PARAMETER, '$1***') : withoutLogins;
}

export function redactJson<T extends Json>(value: T): T {
  if (typeof value === 'string') return redact(value) as T;
  if (Array.isArray(value)) return value.map(redactJson) as T;
  if (!isObject(value)) return value;
  const shown: JsonObject = {};
  for (const [key, item] of Object.entries(value)) if (item !== undefined) setOwn(shown, redact(key), redactJson(item));
  return shown as T;
}

/** An SSH user's name is no secret, nor is a login whose password comes from a variable. */
function shownLogin(whole: string, ssh: string | undefined, login: string): string {
  const [user = '', ...password] = login.replace(/\{\{.*?\}\}/g, '\0').split(':');
  const isHarmless =
    password.length > 0
      ? /^\0+$/.test(password.join(':')) && /^(\0|[\w.-]{1,16})$/.test(user)
      : ssh || /^\0*$/.test(user);
  return isHarmless ? whole : `${ssh ?? ''}://`;
}
