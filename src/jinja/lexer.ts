import type { Token } from './parser.js';

type Piece =
  | { readonly type: 'text'; readonly text: string }
  | { readonly type: 'output' | 'statement'; readonly tokens: readonly Token[] };

const OPENING = /\{[{%#][-+]?/g;
const TOKEN =
  /\s*([\p{L}_][\p{L}\d_]*|\d[\d_]*(?:\.\d+)?(?:e[-+]?\d+)?|"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'|[=!<>]=|\*\*|\/\/|\S)/suy;
const CLOSING = { output: /\s*-?\}\}/y, statement: /\s*[-+]?%\}/y };
const END_OF_RAW = /\{%[-+]?\s*endraw\s*[-+]?%\}/g;

/** Splits a template into text, `{{ }}` and `{% %}`. Comments are dropped, and `raw` is text. */
export function piecesOf(template: string): Piece[] {
  const pieces: Piece[] = [];
  for (let at = 0; at < template.length;) {
    OPENING.lastIndex = at;
    const opening = OPENING.exec(template);
    pieces.push({ type: 'text', text: template.slice(at, opening?.index) });
    if (!opening) break;
    const start = OPENING.lastIndex;
    if (opening[0][1] === '#') {
      at = template.indexOf('#}', start) + 2;
      if (at < start) break;
      continue;
    }
    const type = opening[0][1] === '{' ? 'output' : 'statement';
    const { tokens, end } = tokensOf(template, start, CLOSING[type]);
    at = end;
    if (type === 'statement' && tokens[0]?.text === 'raw') {
      END_OF_RAW.lastIndex = at;
      const closing = END_OF_RAW.exec(template);
      pieces.push({ type: 'text', text: template.slice(at, closing?.index) });
      at = closing ? END_OF_RAW.lastIndex : template.length;
    } else {
      pieces.push({ type, tokens });
    }
  }
  return pieces;
}

export function tokensOf(text: string, start = 0, closing?: RegExp): { tokens: Token[]; end: number } {
  const tokens: Token[] = [];
  for (let [at, braces] = [start, 0]; ;) {
    // `}}` may also close two dicts.
    if (closing && braces <= 0) {
      closing.lastIndex = at;
      if (closing.test(text)) return { tokens, end: closing.lastIndex };
    }
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(text)?.[1];
    if (token === undefined) return { tokens, end: text.length };
    at = TOKEN.lastIndex;
    if (token === '{') braces++;
    else if (token === '}') braces--;
    tokens.push({ text: token, offset: at - token.length });
  }
}
