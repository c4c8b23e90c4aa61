// Secrets within a text: a command line, a config file, a comment or a template.
import { HINT, isSecretLiteral, secretKindOf, WITHHELD, type SecretKind } from '../base/secret-names.js';
import { piecesOf } from '../jinja/lexer.js';
import type { Token } from '../jinja/parser.js';
import { isTemplate } from '../jinja/template.js';

/** The offsets of a part of a text. */
export type Range = readonly [start: number, end: number];

/** Whether a value under a secret's name gives any of it away. A template that only says where to look does not. */
export function holdsSecret(text: string, kind: SecretKind): boolean {
  if (!isTemplate(text)) return isSecretLiteral(text, kind);
  const pieces = piecesOf(text);
  const around = pieces.map((piece) => (piece.type === 'text' ? piece.text : '')).join('');
  const isPath = kind !== 'password' && /^\{\{[^{}]*\}\}[\w.-]*\/[\w./-]*(\{\{[^{}]*\}\}[\w./-]*)*$/.test(text);
  return (
    text.includes('{#') ||
    (!isPath && holdsSecretPart(around, kind)) ||
    pieces.some((piece) => piece.type !== 'text' && givesLiteral(piece.tokens, kind))
  );
}

/** The calls whose arguments can become the result. Those of any other say where to look or how to convert. */
const PASSES_ON = /^(default|d|ternary|get|format|if|else|or|and|not|)$/;

function givesLiteral(tokens: readonly Token[], kind: SecretKind): boolean {
  const at = (index: number): string => tokens[index]?.text ?? '';
  const isOpen = [true];
  return tokens.some(({ text }, index) => {
    const [before, after] = [at(index - 1), at(index + 1)];
    const isName = /^[a-z_]\w*$/i.test(before);
    if (text === '(' || text === '[' || text === '{') {
      const isSubscript = text === '[' && /^[\])]$/.test(before);
      isOpen.push(isOpen.at(-1) === true && !isSubscript && PASSES_ON.test(isName ? before : ''));
    } else if (/^[)\]}]$/.test(text)) isOpen.pop();
    const literal = /^['"]/.test(text) ? text.slice(1, -1) : (/^\d{4,}$/.exec(text)?.[0] ?? '');
    if (literal === '' || literal === '\\n') return false;
    const isCompared = [before, after].some((each) => /^([=!<>]=|[<>]|in|is)$/.test(each));
    const isKey = at(index - 2) === 'get' || (after === ':' && /^[{,]$/.test(before));
    const isFallback = before === '=' && at(index - 2) === 'default';
    return (isOpen.at(-1) !== false || isFallback) && !isCompared && !isKey && holdsSecretPart(literal, kind);
  });
}

/** Raw text and strings within a template may be templates again, for AWX to fill in. */
function holdsSecretPart(text: string, kind: SecretKind): boolean {
  const rest = text.replace(/\{\{[^]{0,500}?\}\}|\{\{|\}\}/g, '');
  return /[^\s/:=,.@_"'()[\]-]/.test(rest) && isSecretLiteral(rest, kind);
}

const EXPRESSION = String.raw`\{\{[^]{0,500}?\}\}`;
const QUOTED = String.raw`\\"(?:${EXPRESSION}|[^"\\\n])*\\"|"(?:${EXPRESSION}|\\.|[^"\\\n])*"|'(?:${EXPRESSION}|[^'\n])*'`;
/** A shell's word, or a quoted string. A quote that is never closed is that of a text that was cut short. */
const VALUE = new RegExp(
  String.raw`${QUOTED}|["']?(?:${EXPRESSION}|\\ |(?!&[\w{[\]}.-]+=|&&|<br|</|\\n)[^\s"'])+`.replaceAll(
    ')*',
    '){0,5000}',
  ),
  'y',
);
const REST_OF_LINE = /[^\r\n]+/y;
/** The words of one command, up to an option of it. */
const UP_TO = String.raw`(?:\\\r?\n|[^\n|;&]){0,400}?\s`;

/** A name, and what joins it to a value: `NAME=`, `--name `, `"name": `, `<name>`, `name | default(`. */
const NAMED =
  /(?<![\w.-])([\w.-]{2,100})(\\?["']?\]?[ \t]*(?:=>|[=!]=|=|:(?!\/\/))[ \t]*|>|\s*\|\s*(?:default|d)\(\s*|["']\s*,\s*(?=["'])|["']?\)\s*\|\s*(?:default|d)\(\s*|(?:[ \t]|\\\r?\n)+)/g;

/** Each ends where a password starts that no name announces. */
const BEFORE_PASSWORD = new RegExp(
  [
    String.raw`\b(?:Bearer|Authorization\\?["']?: *(?:Basic|Token)) +(?=\S{6})(?![a-z]+[.,]?(?:\s|$))`,
    String.raw`\b(?:sshpass|(?:docker|podman|buildah|skopeo|oc|az|registry|cf) +login)\b${UP_TO}-p[ =]*`,
    String.raw`\b(?:mysql\w*|mariadb[\w-]*)(?=\s)${UP_TO}-p(?=\S)`,
    String.raw`\b(?:ldap(?:add|modify|search|delete|passwd|whoami)\b${UP_TO}-w|redis-cli\b${UP_TO}-a|(?:ipmitool|sqlcmd)\b${UP_TO}-P) +`,
    String.raw`\bcurl\b${UP_TO}(?:-u *|--user[ =])["']?(?:${EXPRESSION}|[^\s:"'{]){1,100}:`,
    String.raw`\b(?:IDENTIFIED (?:WITH \w+ )?BY|identified by|PASSWORD|(?:with|encrypted) password)[ (]+(?=\\?["'])`,
    String.raw`\s-pass(?:in|out)? +pass:`,
    String.raw`\bConvertTo-SecureString +(?:-AsPlainText +|-Force +|-String +)*`,
    String.raw`\becho +["']?(?:${EXPRESSION}|[\w.-]){1,100}:(?=[^\n|]{1,200}\| *(?:sudo +)?chpasswd)`,
    String.raw`\becho +(?:-[ne] +)?(?=[^\n|]{1,200}\|[^\n|]{0,200}(?:passwd +--stdin|--password-stdin|\bkinit\b|sudo +-S))`,
    String.raw`\b(?:enable|username (?!and |or )\S{1,64}(?: privilege \d+)?) (?:secret|password) (?:\d )?|\bsnmp-server community `,
  ].join('|'),
  'g',
);

/** Secrets that are known by their own form: a private key, a password's hash, and the tokens of some services. */
const BY_FORM =
  /(?<=-----BEGIN [A-Z ]{0,20}PRIVATE KEY(?: BLOCK)?-----\s{0,40})[A-Za-z\d+/][^]*?(?=\s*-----END|\s*$)|\$(?:[156y]|2[aby]|apr1)\$[\w./=$]{20,}|\b(?:gh[pousr]_[A-Za-z\d]{30,}|github_pat_\w{30,}|glpat-[\w-]{20,}|xox[abps]-[\w-]{20,}|eyJ[\w-]{10,}\.eyJ[\w-]{10,}\.[\w-]+)/g;
const MAY_HOLD = new RegExp(
  String.raw`${HINT.source}|\s-[puwa]|--user|identified by|SecureString|kinit|sudo +-S|\$\w{1,4}\$|gh[pousr]_|pat[-_]|xox|eyJ`,
  'i',
);

/** The secrets in a text, in order. `marked` names more options that hold one, for `key=value` arguments. */
export function secretsInText(text: string, marked?: (name: string) => boolean): Range[] {
  if (text.length < 5 || !(marked || MAY_HOLD.test(text))) return [];
  const found: (Range | undefined)[] = [];
  let done = 0;
  for (const { 0: whole, 1: name = '', 2: joint = '', index } of text.matchAll(NAMED)) {
    const isMarked = joint === '=' && marked?.(name);
    const kind = index < done ? undefined : (secretKindOf(name) ?? (isMarked ? 'password' : undefined));
    const range = kind && afterName(text, index, name, joint, index + whole.length, kind);
    found.push(range);
    if (range) done = range[1];
  }
  for (const { 0: lead, index } of text.matchAll(BEFORE_PASSWORD))
    found.push(valueAt(text, index + lead.length, VALUE, 'password'));
  for (const { 0: secret, index } of text.matchAll(BY_FORM)) found.push([index, index + secret.length]);
  return merged(found.filter((range) => range !== undefined));
}

function afterName(
  text: string,
  at: number,
  name: string,
  joint: string,
  start: number,
  kind: SecretKind,
): Range | undefined {
  const before = text.slice(Math.max(0, at - 300), at);
  const startsLine = /(^|\n)[\s#;]*(- +|export +)?["']?$/.test(before);
  const isQuoted = /^\\?["']/.test(text.slice(start, start + 2));
  const word = (): Range | undefined => valueAt(text, start, VALUE, kind);
  const line = (): Range | undefined => (isQuoted ? word() : valueAt(text, start, REST_OF_LINE, kind));
  if (joint === '>') return before.endsWith('<') ? valueAt(text, start, /[^<\n]+(?=<\/)/y, kind) : undefined;
  // Within Jinja, and in a comparison, a word without quotes is a variable.
  if (/[(,]|[=!]=/.test(joint) || before.lastIndexOf('{{') > before.lastIndexOf('}}'))
    return isQuoted && joint.trim() !== '' && (!joint.includes(',') || /\.get\(\s*["']$/.test(before))
      ? word()
      : undefined;
  if (/^[\s\\]+$/.test(joint)) {
    if (name.startsWith('-'))
      return /^[-|<>&;]/.test(text.charAt(start)) || /^--(no|ask|with|skip)-|stdin$/.test(name) ? undefined : word();
    // A line such as `requirepass x`, or `aws configure set aws_secret_access_key x`, but no sentence.
    const isSetting =
      (startsLine && text.includes('\n') && !before.endsWith('# ')) || (before.endsWith(' set ') && name.includes('_'));
    return isSetting && /^\S+[ \t]*(\r?\n|$)/.test(text.slice(start, start + 300)) && !/^[{=]/.test(text.charAt(start))
      ? word()
      : undefined;
  }
  if (joint.includes(':')) {
    // A list of ciphers has `!PSK:`.
    if (before.endsWith('!')) return undefined;
    if (/^[|>[]|^\{(?!\{)/.test(text.slice(start, start + 2))) return undefined;
    if (/["']/.test(joint) || /[{,]\s*$/.test(before))
      return isQuoted || /\d/.test(text.charAt(start)) ? word() : undefined;
    // A header in quotes ends with them.
    if (/["']$/.test(before))
      return valueAt(text, start, new RegExp(String.raw`(?:${EXPRESSION}|[^"'\\\n]){1,5000}`, 'y'), kind);
    // In a sentence a colon announces anything: "Can't read the token: it is missing."
    return startsLine || isQuoted || /^\S+\s*$/.test(text.slice(start, start + 300)) ? line() : undefined;
  }
  if (joint.endsWith(' ') && !joint.startsWith(' ')) return undefined;
  return startsLine && joint.includes(' ') ? line() : word();
}

/** The value that starts here, without its quotes, if it holds a secret. */
function valueAt(text: string, start: number, pattern: RegExp, kind: SecretKind): Range | undefined {
  pattern.lastIndex = start;
  const written = pattern.exec(text)?.[0].trimEnd() ?? '';
  const quote = /^\\?["']/.exec(written)?.[0] ?? '';
  const isClosed = quote !== '' && written.length > quote.length && written.endsWith(quote);
  const inner = written.slice(quote.length, isClosed ? -quote.length : undefined);
  // What ends a statement or a list is no part of a bare value.
  const value = isClosed ? inner : inner.replace(/(?:[,;)\]\\]|(?<!\})\})+$/, '');
  if (value.startsWith('***') || value.startsWith(WITHHELD) || !holdsSecret(value, kind)) return undefined;
  return [start + quote.length, start + quote.length + value.length];
}

function merged(ranges: Range[]): Range[] {
  const result: [number, number][] = [];
  for (const [start, end] of ranges.sort(([a], [b]) => a - b)) {
    const last = result.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else result.push([start, end]);
  }
  return result;
}

/** A text with something else in place of some ranges, which are in order. */
export function replaceRanges(
  text: string,
  ranges: readonly Range[],
  replace: (secret: string) => string = () => WITHHELD,
): string {
  let [result, done] = ['', 0];
  for (const [start, end] of ranges) {
    result += text.slice(done, start) + replace(text.slice(start, end));
    done = end;
  }
  return result + text.slice(done);
}

/** A text as it may be shown. */
export function withoutSecrets(text: string): string {
  return replaceRanges(text, secretsInText(text));
}
