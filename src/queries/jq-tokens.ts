export interface JqToken {
  readonly text: string;
  /** How many brackets are open around it. */
  readonly depth: number;
}

const TOKEN = /#.*|"(?:[^"\\]|\\[^(])*(?:"|\\\()|[.$@]?[A-Za-z_]\w*|\d+|[!<>=|+*/%-]=|\/\/|\S/g;

const REST_OF_STRING = /(?:[^"\\]|\\[^(])*(?:"|\\\()/y;

export function jqTokensOf(program: string): JqToken[] {
  const tokens: JqToken[] = [];
  const open: string[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(program); match; match = TOKEN.exec(program)) {
    let [text] = match;
    if (text.startsWith('#')) continue;
    if (/^[)\]}]$/.test(text) && open.pop()?.endsWith('\\(')) {
      // An interpolation has ended, and its string goes on.
      REST_OF_STRING.lastIndex = TOKEN.lastIndex;
      const rest = REST_OF_STRING.exec(program)?.[0] ?? '';
      [text, TOKEN.lastIndex] = [text + rest, TOKEN.lastIndex + rest.length];
    }
    tokens.push({ text, depth: open.length });
    if (/^[([{]$|\\\($/.test(text)) open.push(text);
  }
  return tokens;
}

/** The name that a token gives, bare or in quotes. */
export const wordOf = (text = ''): string | undefined =>
  /^(?:"([^"\\]*)"|([A-Za-z_]\w*))$/
    .exec(text)
    ?.slice(1)
    .find((part) => part !== undefined);
