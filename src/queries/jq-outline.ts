// What a jq program shows without being run. It is a scan of tokens, and says nothing where it is not sure.
import { keysBuiltBefore } from './jq-built-keys.js';
import { jqTokensOf, wordOf, type JqToken } from './jq-tokens.js';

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
  /** Those of them that it reads from the module's result, and not only from an object that it has built itself. */
  readonly fieldsOfResult: readonly string[];
  /** The one key of a result that all outputs depend on, if the program starts with a plain path such as `.vms[]?`. */
  readonly root: string | undefined;
  /** The members of the object literal that every output comes from. */
  readonly record: Members | undefined;
  /** Whether what it gives depends on values, and not only on their presence and type. */
  readonly dependsOnValues: boolean;
  /** Whether it may read keys that it does not name. */
  readonly readsAnyKey: boolean;
  /** The members of its one object literal with `canonical_facts`, wherever that stands. */
  readonly literal: Members | undefined;
}
const ON_VALUES =
  /^(test|match|capture|scan|splits?|g?sub|[lr]trimstr|(starts|ends)with|contains|inside|r?index|indices|IN|in|fromjson|tonumber|fromdate\w*|strptime|@base64d|error|[<>]=?)$/;

export function outlineOf(program: string): Outline {
  const tokens = jqTokensOf(program);
  const texts = tokens.map(({ text }) => text);
  const compares = texts.some(
    (text, index) => /^[!=]=$/.test(text) && texts[index + 1] !== 'null' && texts[index - 1] !== 'type',
  );
  return {
    fields: fieldsOf(tokens),
    // Only a query with a fault is asked for these.
    get fieldsOfResult() {
      const built = keysBuiltBefore(tokens);
      return fieldsOf(tokens, (name, index) => !built[index]?.has(name) && texts[index + 1] !== '=');
    },
    root: /^\.(\w+)( (\.\w+|\[( \d+)? \]|\?))* \| /.exec(texts.join(' '))?.[1],
    record: recordOf(tokens),
    literal: literalOf(tokens),
    readsAnyKey:
      /\.\.|(^|[(|,])\s*\.\[(?!["\d-])|\b(to_entries|with_entries|keys\w*|recurse|getpath|paths|walk)\b/.test(program),
    dependsOnValues: compares || texts.some((text) => ON_VALUES.test(text)),
  };
}

function fieldsOf(tokens: readonly JqToken[], isWanted?: (name: string, index: number) => boolean): string[] {
  const fieldAt = (text: string, index: number): string | undefined => {
    const [before = '', after = ''] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
    if (/^\.\w/.test(text)) return text.slice(1);
    const isQuoted =
      text.startsWith('"') &&
      (before === '.' || (before === '[' && after === ']') || tokens[index - 2]?.text === 'has');
    const isShorthand =
      /^[{,]$/.test(before) && /^[,}]$/.test(after) && !/^(null|true|false|empty|objects|arrays)$/.test(text);
    return isQuoted || isShorthand ? wordOf(text) : undefined;
  };
  const fields = tokens.flatMap(({ text }, index) => {
    const name = fieldAt(text, index);
    return name !== undefined && (isWanted?.(name, index) ?? true) ? name : [];
  });
  // A loop adds this to any result, so it says nothing of the module.
  return [...new Set(fields)].filter((name) => name !== 'ansible_loop_var');
}

/** The pipe binds loosest, so every output comes from what stands after the last one outside all brackets. */
function recordOf(tokens: readonly JqToken[]): Members | undefined {
  return membersOf(tokens.slice(tokens.findLastIndex(({ text, depth }) => text === '|' && depth === 0) + 1));
}

function literalOf(tokens: readonly JqToken[]): Members | undefined {
  const keys = tokens.flatMap(({ text }, index) =>
    wordOf(text) === 'canonical_facts' && tokens[index + 1]?.text === ':' ? index : [],
  );
  const [at] = keys;
  if (at === undefined || keys.length > 1) return undefined;
  const isOutside = ({ depth }: JqToken): boolean => depth < (tokens[at]?.depth ?? 0);
  return membersOf(
    tokens.slice(tokens.slice(0, at).findLastIndex(isOutside), at + tokens.slice(at).findIndex(isOutside) + 1),
  );
}

function membersOf(tokens: readonly JqToken[]): Members | undefined {
  const [first] = tokens;
  const inner = tokens.slice(1, -1);
  if (first?.text !== '{' || tokens.at(-1)?.text !== '}' || inner.some(({ depth }) => depth <= first.depth))
    return undefined;
  const entries: JqToken[][] = [[]];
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
