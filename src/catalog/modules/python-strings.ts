const TOKEN = /#.*|^[ \t]*([A-Z][A-Z\d_]*)[ \t]*(?::[ \t]*str[ \t]*)?=(?!=)|("""|'''|"|')/gm;
const OPENING = /(?:[ \t(]|\\\n)*([rRuUbB]{0,2})("""|'''|"|')/y;
const OPENING_IN_PARENTHESES = /(?:[\s(]|#.*\n)*([rRuUbB]{0,2})("""|'''|"|')/y;
const ESCAPES: Readonly<Record<string, string>> = {
  '\n': '',
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** The text constants that Python source assigns to names in capitals. The source is scanned, never run. */
export function stringConstants(source: string): Map<string, string> {
  const constants = new Map<string, string>();
  TOKEN.lastIndex = 0;
  for (let token = TOKEN.exec(source); token; token = TOKEN.exec(source)) {
    const [, name, quote] = token;
    if (quote) {
      TOKEN.lastIndex = endOfString(source, TOKEN.lastIndex, quote) + quote.length;
    } else if (name) {
      const { text, end } = readLiterals(source, TOKEN.lastIndex);
      if (text !== undefined) constants.set(name, text);
      TOKEN.lastIndex = end;
    }
  }
  return constants;
}

/** Literals that stand side by side are one string. */
function readLiterals(source: string, start: number): { text: string | undefined; end: number } {
  const opening = /^[ \t]*\(/.test(source.slice(start, start + 20)) ? OPENING_IN_PARENTHESES : OPENING;
  let text: string | undefined;
  let end = start;
  for (;;) {
    opening.lastIndex = end;
    const [, prefix = '', quote] = opening.exec(source) ?? [];
    if (!quote) return { text, end };
    const close = endOfString(source, opening.lastIndex, quote);
    const body = source.slice(opening.lastIndex, close);
    text = (text ?? '') + (/r/i.test(prefix) ? body : unescape(body));
    end = close + quote.length;
  }
}

function endOfString(source: string, start: number, quote: string): number {
  for (let at = start; at < source.length; at++) {
    const char = source[at];
    if (char === '\\') at++;
    else if ((char === quote[0] && source.startsWith(quote, at)) || (char === '\n' && quote.length === 1)) return at;
  }
  return source.length;
}

function unescape(text: string): string {
  return text.replace(
    /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|([0-7]{1,3})|([\n\\'"abfnrtv]))/g,
    (_, byte?: string, unit?: string, octal?: string, char?: string) =>
      char === undefined
        ? String.fromCharCode(parseInt(octal ?? byte ?? unit ?? '', octal ? 8 : 16))
        : (ESCAPES[char] ?? char),
  );
}

const CLOSED_IMPORT = /^(__future__|ansible\.module_utils\.basic|os|re|sys|time|hashlib|uuid)$/;

/** The words of a module's code, if nothing in it can bring in a key that the code does not spell out. */
export function vocabularyOf(source: string, docs: Iterable<string>): string[] | null {
  const code = [...docs].reduce((rest, text) => rest.replace(text, ''), source);
  const imports = [...code.matchAll(/^[ \t]*(?:from +(\S+) +import|import +(.+))/gm)].map(
    (match) => match[1] ?? match[2] ?? '',
  );
  const isClosed =
    imports.every((name) => CLOSED_IMPORT.test(name.trim())) && !/run_command|from_json|\bopen\(|\beval\(/.test(code);
  return isClosed ? [...new Set(code.match(/[A-Za-z_]\w*/g))] : null;
}
