// What a jq program shows without being run. It is a scan of tokens, and says nothing where it is not sure.

interface Token {
  readonly text: string;
  /** How many brackets are open around it. */
  readonly depth: number;
}

/** A member of an object literal. */
interface Member {
  /** Its expression, without white space. */
  readonly source: string;
  /** The fields that it reads. */
  readonly fields: readonly string[];
  /** Its value, if that is a plain string. */
  readonly literal: string | undefined;
  /** Its members, if it is an object literal with known keys. */
  readonly members: Members | undefined;
}

export type Members = ReadonlyMap<string, Member>;

export interface Outline {
  /** The fields that the program reads, in order. */
  readonly fields: readonly string[];
  /** The members of the object literal that every output comes from. */
  readonly record: Members | undefined;
  /** Whether what it gives depends on values, and not only on their presence and type. */
  readonly dependsOnValues: boolean;
}

const TOKEN = /#.*|"(?:[^"\\]|\\[^(])*(?:"|\\\()|[.$@]?[A-Za-z_]\w*|\d+|[!<>=|+*/%-]=|\/\/|\S/g;
const REST_OF_STRING = /(?:[^"\\]|\\[^(])*(?:"|\\\()/y;
const ON_VALUES =
  /^(test|match|capture|scan|splits?|g?sub|[lr]trimstr|(starts|ends)with|contains|inside|r?index|indices|IN|in|fromjson|tonumber|fromdate\w*|strptime|@base64d|error|[<>]=?)$/;

export function outlineOf(program: string): Outline {
  const tokens = tokensOf(program);
  const texts = tokens.map(({ text }) => text);
  const compares = texts.some(
    (text, index) => /^[!=]=$/.test(text) && texts[index + 1] !== 'null' && texts[index - 1] !== 'type',
  );
  return {
    fields: fieldsOf(tokens),
    record: recordOf(tokens),
    dependsOnValues: compares || texts.some((text) => ON_VALUES.test(text)),
  };
}

function tokensOf(program: string): Token[] {
  const tokens: Token[] = [];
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

const wordOf = (text = ''): string | undefined =>
  /^(?:"([^"\\]*)"|([A-Za-z_]\w*))$/
    .exec(text)
    ?.slice(1)
    .find((part) => part !== undefined);

function fieldsOf(tokens: readonly Token[]): string[] {
  const fields = tokens.flatMap(({ text }, index) => {
    const [before = '', after = ''] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
    if (/^\.\w/.test(text)) return text.slice(1);
    const isQuoted =
      text.startsWith('"') &&
      (before === '.' || (before === '[' && after === ']') || tokens[index - 2]?.text === 'has');
    const isShorthand =
      /^[{,]$/.test(before) && /^[,}]$/.test(after) && !/^(null|true|false|empty|objects|arrays)$/.test(text);
    return (isQuoted || isShorthand ? wordOf(text) : undefined) ?? [];
  });
  return [...new Set(fields)];
}

/** The pipe binds loosest, so every output comes from what stands after the last one outside all brackets. */
function recordOf(tokens: readonly Token[]): Members | undefined {
  return membersOf(tokens.slice(tokens.findLastIndex(({ text, depth }) => text === '|' && depth === 0) + 1));
}

function membersOf(tokens: readonly Token[]): Members | undefined {
  const [first] = tokens;
  const inner = tokens.slice(1, -1);
  if (first?.text !== '{' || tokens.at(-1)?.text !== '}' || inner.some(({ depth }) => depth <= first.depth))
    return undefined;
  const entries: Token[][] = [[]];
  for (const token of inner) {
    if (token.text === ',' && token.depth === first.depth + 1) entries.push([]);
    else entries.at(-1)?.push(token);
  }
  const members = new Map<string, Member>();
  for (const [name, colon, ...rest] of entries) {
    if (!name) continue;
    const key = wordOf(colon ? name.text : name.text.replace(/^\$/, ''));
    if (key === undefined || (colon && colon.text !== ':')) return undefined;
    const value = colon ? rest : [{ text: name.text.startsWith('$') ? name.text : `.${key}`, depth: name.depth }];
    const source = value.map(({ text }) => text).join('');
    members.set(key, {
      source,
      fields: fieldsOf(value),
      literal: /^"[^"\\]*"$/.test(source) ? source.slice(1, -1) : undefined,
      members: membersOf(value),
    });
  }
  return members;
}
