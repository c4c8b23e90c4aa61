// A query often builds an object and reads it again further down the pipe. Those keys say nothing of the module.
import { wordOf, type JqToken } from './jq-tokens.js';

/** What stands between one pair of brackets, or in the body of one function. */
interface Scope {
  readonly isObject: boolean;
  readonly defines?: string;
  /** The keys of the objects that have been built in it so far. */
  readonly built: Set<string>;
  /** Those that a pipe has handed on to the present place. */
  piped: ReadonlySet<string>;
}

/** Where a step has built an object, these are asked of that object, whether it has them or not. */
const OF_A_RECORD = ['name', 'canonical_facts', 'facts'];

/** For each token, the keys that the program itself may have put in that token's input. */
export function keysBuiltBefore(tokens: readonly JqToken[]): ReadonlySet<string>[] {
  const functions = new Map<string, ReadonlySet<string>>();
  const outer: Scope[] = [];
  let scope: Scope = { isObject: false, built: new Set(), piped: new Set() };
  const enter = (isObject: boolean, defines?: string): void => {
    outer.push(scope);
    scope = { isObject, defines, built: new Set(isObject ? OF_A_RECORD : []), piped: scope.piped };
  };
  const add = (keys: Iterable<string> = []): void => {
    for (const key of keys) scope.built.add(key);
  };
  const leave = (): void => {
    const { built, defines } = scope;
    scope = outer.pop() ?? scope;
    if (defines === undefined) add(built);
    else functions.set(defines, built);
  };
  return tokens.map(({ text }, index) => {
    const { piped } = scope;
    const [before = '', after = ''] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
    if (/^[)\]}]/.test(text) || (text === ';' && scope.defines !== undefined)) leave();
    if (/^[([{]$|\\\($/.test(text)) enter(text === '{');
    else if (text === 'def') enter(false, after);
    // The keys of an object that is still being built reach none of its own values.
    else if (text === '|' && !scope.isObject) scope.piped = new Set([...piped, ...scope.built]);
    else if (scope.isObject && /^[{,]$/.test(before)) add([wordOf(text.replace(/^\$/, '')) ?? []].flat());
    else if (/^\.\w/.test(text) && after === '=') add([text.slice(1)]);
    else add(functions.get(text));
    return piped;
  });
}
