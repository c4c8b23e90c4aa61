// The three ways to write text: plain, in quotes, and as a block. Each reads from the cursor and moves it on.
import { BREAK, COLON, HASH, SPACE, TAB, UNUSUAL, type Cursor } from './cursor.js';

const PLAIN_START = /[^-?:,[\]{}#&*!|>'"%@` \t\n]|[-:][^ \t\n,[\]{}]/y;
const PLAIN_RUN = /[^\t\n:#]*/y;
const FLOW_RUN = /[^\t\n:#,[\]{}]*/y;

/** One line of a plain scalar. The cursor stops at the colon, comment, line break or bracket that ends it. */
export function plainLine(cursor: Cursor, isFirst: boolean, inFlow = false): string {
  const start = cursor.at;
  if (isFirst && cursor.match(PLAIN_START, start) < 0) throw UNUSUAL;
  let end = start;
  for (; ; end++) {
    end = cursor.match(inFlow ? FLOW_RUN : PLAIN_RUN, end);
    const code = cursor.code(end);
    if (code === COLON ? cursor.isBlank(end + 1) : code !== HASH || cursor.code(end - 1) === SPACE) break;
  }
  if (cursor.code(end) === TAB || (inFlow && cursor.code(end - 1) === COLON)) throw UNUSUAL;
  cursor.at = end;
  while (cursor.code(end - 1) === SPACE) end--;
  return cursor.text.slice(start, end);
}

/** A line break within a scalar is a space, and each further one is itself. */
export function folded(breaks: number): string {
  return breaks === 1 ? ' ' : '\n'.repeat(breaks - 1);
}

const SIMPLY_QUOTED = /"[^"\\\n]*"|'[^'\n]*'(?!')/y;
const QUOTED = /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^']*(?:''[^']*)*'(?!')/y;
const IN_SINGLE_QUOTES = /''|[ \t]+(?:\n[ \t\n]*)?|\n[ \t\n]*/g;
const IN_DOUBLE_QUOTES = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|\n *(?=[^ \t\n])|[^])|[ \t]+(?:\n[ \t\n]*)?|\n[ \t\n]*/g;
const ESCAPES = new Map(
  Object.entries({ n: '\n', r: '\r', t: '\t', b: '\b', 0: '\0', '"': '"', '\\': '\\', '/': '/', ' ': ' ' }),
);

export function quoted(cursor: Cursor): string {
  const { text, at: start } = cursor;
  cursor.at = cursor.match(SIMPLY_QUOTED, start);
  if (cursor.at >= 0) return text.slice(start + 1, cursor.at - 1);
  const end = cursor.match(QUOTED, start);
  const body = text.slice(start + 1, end - 1);
  if (end < 0 || /\n---|\n\.\.\./.test(body)) throw UNUSUAL;
  for (let at = body.indexOf('\n'); at >= 0; at = body.indexOf('\n', at + 1)) cursor.startLine(start + at + 2);
  cursor.at = end;
  return body.replace(text[start] === '"' ? IN_DOUBLE_QUOTES : IN_SINGLE_QUOTES, unescaped);
}

function unescaped(written: string): string {
  if (written === "''") return "'";
  if (written[0] !== '\\') return written.includes('\n') ? folded(written.split('\n').length - 1) : written;
  if (written[1] === '\n' && written.length > 2) return '';
  const char =
    written.length > 2 ? String.fromCharCode(parseInt(written.slice(2), 16)) : ESCAPES.get(written.charAt(1));
  if (char === undefined) throw UNUSUAL;
  return char;
}

const BLOCK_HEADER = /[|>][-+]?[1-9]?(?: +(?:#[^\n]*)?)?\n/y;

/** A `|` or `>` scalar, and its last line that is not blank. The cursor stops at the break that ends it. */
export function block(cursor: Cursor, outerIndent: number): { text: string; endLine: number } {
  const { text: source } = cursor;
  const isFolded = source[cursor.at] === '>';
  const [, chomping, width] = /^.([-+]?)(\d?)/.exec(source.slice(cursor.at, cursor.at + 3)) ?? [];
  let start = cursor.match(BLOCK_HEADER, cursor.at);
  if (start < 0) throw UNUSUAL;
  let text = '';
  let indent = width ? outerIndent + Number(width) : -1;
  let breaks = 0;
  let endLine = 0;
  let wasIndented = true;
  while (start < source.length) {
    cursor.at = start;
    const isBlank = cursor.skipSpaces() === BREAK;
    const spaces = cursor.at - start;
    const end = cursor.endOfLine(cursor.at);
    const isTabbed = cursor.code() === TAB;
    if (isTabbed && (indent < 0 || spaces < indent || source.slice(cursor.at, end).trim() === '')) throw UNUSUAL;
    if (indent < 0 && !isBlank) indent = spaces;
    if (!isBlank && spaces < indent) break;
    if ((isBlank && end === source.length) || (indent < 0 ? spaces > 0 : indent <= outerIndent)) throw UNUSUAL;
    cursor.line++;
    if (!isBlank) endLine = cursor.line;
    if (!isBlank || (indent >= 0 && spaces > indent)) {
      const isIndented = spaces > indent || isTabbed;
      text += isFolded && !isIndented && !wasIndented ? folded(breaks) : '\n'.repeat(breaks);
      text += source.slice(start + indent, end);
      wasIndented = isIndented;
      breaks = 0;
    }
    if (end < source.length) breaks++;
    start = end + 1;
  }
  if (endLine === 0) throw UNUSUAL;
  cursor.at = start - 1;
  if (chomping === '-') return { text, endLine };
  return { text: text + '\n'.repeat(chomping === '+' ? breaks : Math.min(breaks, 1)), endLine };
}
