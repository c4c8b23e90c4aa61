/** The options that `command` and its kin take from their free-form text. Other `a=b` words belong to the command. */
const FREE_FORM_OPTIONS = /^(creates|removes|chdir|executable|warn|stdin|stdin_add_newline|strip_empty_ends)$/;

const MAY_HAVE_OPTION = new RegExp(`\\\\|${FREE_FORM_OPTIONS.source.slice(1, -1)}=`);

const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

interface Word {
  readonly text: string;
  /** The white space that follows it. */
  readonly gap: string;
}

/** Splits at white space that is outside quotes and Jinja delimiters. */
export function splitWords(text: string): Word[] {
  const words: Word[] = [];
  let at = Math.max(0, text.search(/[^ \n]/));
  while (at < text.length) {
    const start = at;
    let quote = '';
    for (let depth = 0; at < text.length; at++) {
      const char = text.charAt(at);
      // Only a brace, % or # can start a delimiter.
      const pair = char === '{' || char === '}' || char === '%' || char === '#' ? char + text.charAt(at + 1) : '';
      if ((char === ' ' || char === '\n') && !quote && depth === 0) break;
      if ((char === '"' || char === "'") && text[at - 1] !== '\\') quote = quote === char ? '' : quote || char;
      else if (pair === '{{' || pair === '{%' || pair === '{#') [depth, at] = [depth + 1, at + 1];
      else if (depth > 0 && (pair === '}}' || pair === '%}' || pair === '#}')) [depth, at] = [depth - 1, at + 1];
    }
    const end = at;
    while (text[at] === ' ' || text[at] === '\n') at++;
    const word = text.slice(start, end);
    // A lone backslash continues the line.
    if (word !== '\\' && word !== '') words.push({ text: word, gap: text.slice(end, at) });
  }
  return words;
}

/** Whether Ansible can split the text. It pairs quotes without regard to comments, and delimiters word by word. */
export function isBalanced(text: string): boolean {
  let quote = '';
  for (const char of text.match(/(?<!\\)["']/g) ?? []) quote = quote === char ? '' : quote || char;
  const isLeftOpen = (open: string, close: string): boolean =>
    text.includes(open) &&
    text.split(/[ \n]/).reduce((depth, word) => Math.max(0, depth + countIn(word, open) - countIn(word, close)), 0) > 0;
  return !quote && !isLeftOpen('{{', '}}') && !isLeftOpen('{%', '%}') && !isLeftOpen('{#', '#}');
}

function countIn(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) count++;
  return count;
}

/** Reads `a=1 b="two words"`. What is not an option is kept under `_raw_params`, as in Ansible. */
export function parseKeyValues(text: string, freeForm: boolean): Map<string, string> {
  const options = new Map<string, string>();
  // Most command lines have no option and no escape, and are not worth splitting.
  if (freeForm && /^\S/.test(text) && !MAY_HAVE_OPTION.test(text)) return options.set('_raw_params', text.trimEnd());
  let raw = '';
  for (const word of splitWords(text)) {
    if (!word.text.includes('=') && !word.text.includes('\\')) {
      raw += word.text + word.gap;
      continue;
    }
    const decoded = unescape(word.text);
    const equals = decoded.search(/(?<=[^\\])=/);
    const key = decoded.slice(0, Math.max(equals, 0));
    if (equals > 0 && (freeForm ? FREE_FORM_OPTIONS.test(key) : !/\{[{%]/.test(key))) {
      options.set(key.trim(), unquote(decoded.slice(equals + 1).trim()));
    } else {
      raw += (equals < 0 && decoded.includes('=') ? decoded.replaceAll('\\=', '=') : word.text) + word.gap;
    }
  }
  if (raw !== '') options.set('_raw_params', raw.trimEnd());
  return options;
}

function unescape(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|x[\da-fA-F]{2}|[\\'"abfnrtv])/g, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

export function unquote(text: string): string {
  return /^(["'])(.*[^\\])?\1$/s.test(text) ? text.slice(1, -1) : text;
}
