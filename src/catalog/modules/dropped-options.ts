// A result's `invocation` is `module.params` as it stands when the module exits. So it lacks each option that the code
// has taken out, as in `state = module.params.pop("state")`.
import { isObject, type JsonObject } from '../../base/json.js';
import type { OptionSpec, Specs } from './docs.js';
import { withoutDocs } from './python-tree.js';

/** `NAME.pop(KEY` or `del NAME[KEY`. The key is a text, or the name of a variable. */
const REMOVAL = /(?:\bdel +([\w.]+)\[|(?<![\w.])([\w.]+)\.pop\()\s*(["']?)([A-Za-z_]\w*)/g;
/** `module.params = {k: v for k, v in module.params.items() if k != "server"}`, with what follows the `if`. */
const REBUILDING = /([\w.]+\.params) *= *(?:\{|dict\()[^{}]*?\bfor\b[^{}]*?\bif\b([^\n]*)/g;
const DEFINITION = /^[ \t]*(?:def|class) +(\w+)/gm;

/**
 * The names that a module may take out of its params. It may well do so only with some arguments.
 *
 * @param code The text of the module with that of its utilities.
 */
export function droppedOptionsIn(code: string): Set<string> {
  const text = withoutDocs(code).replace(/^[ \t]*#.*/gm, '');
  const definitions = [...text.matchAll(DEFINITION)];
  const removed = [...text.matchAll(REMOVAL)].flatMap((match) => {
    const [, deleted, popped, quote, key = ''] = match;
    const { name, body } = functionAround(text, definitions, match.index);
    if (!isOfModule(deleted ?? popped ?? '', name, body, text) || !isCalled(name, text)) return [];
    return quote ? [key] : textsUsedBy(body, text);
  });
  const filtered = [...text.matchAll(REBUILDING)].flatMap(([, params = '', test = '']) =>
    isParams(params, text) ? textsUsedBy(test, text) : [],
  );
  return new Set([...removed, ...filtered]);
}

/** The required options that real results lack, whatever code took them out. */
export function droppedFrom(results: readonly JsonObject[], options: Specs<OptionSpec>): string[] {
  const given = results.map(({ invocation }) => isObject(invocation) && invocation.module_args).filter(isObject);
  const isLacking = (name: string): boolean => given.length > 0 && !given.some((args) => Object.hasOwn(args, name));
  return Object.keys(options).filter((name) => options[name]?.required && isLacking(name));
}

function functionAround(
  text: string,
  definitions: readonly RegExpExecArray[],
  index: number,
): { name: string | undefined; body: string } {
  const own = definitions.findLast((each) => each.index < index);
  return { name: own?.[1], body: text.slice(own?.index, definitions.find((each) => each.index > index)?.index) };
}

/** Whether an expression is `params` of the module. That of `self` may be the parameters of a request. */
function isParams(expression: string, text: string): boolean {
  return expression === 'self.params' ? /^class .*AnsibleModule\)/m.test(text) : /\w\.params$/.test(expression);
}

/** Whether an expression in a function stands for the module's own dictionary, and not for a copy. */
function isOfModule(expression: string, name: string | undefined, body: string, text: string): boolean {
  if (isParams(expression, text)) return true;
  const escaped = expression.replaceAll('.', '\\.');
  const scope = expression.startsWith('self.') ? text : body;
  const values = Array.from(
    scope.matchAll(new RegExp(`^[ \\t]*${escaped} *= *(.*?) *$`, 'gm')),
    ([, value = '']) => value,
  );
  if (values.length > 0) return values.some((value) => /^[\w.]+$/.test(value) && isParams(value, text));
  const isParameter = name !== undefined && new RegExp(`^[^)]*[(,]\\s*${escaped}\\s*[,)=:]`).test(body);
  return isParameter && new RegExp(`\\b${name}\\([^()]*\\.params\\s*[,)]`).test(text);
}

/** Modules share a file of utilities, and each calls only some of its functions. */
const isCalled = (name: string | undefined, text: string): boolean =>
  name === undefined || name.startsWith('__') || new RegExp(`(?<!def )\\b${name}\\(`).test(text);

/** A key that is a variable may be any text in its function, or in a constant that the function names. */
function textsUsedBy(body: string, text: string): string[] {
  const constants = [...new Set(body.match(/\b[A-Z][A-Z_\d]+\b/g))].flatMap(
    (name) => new RegExp(`^[ \\t]*${name} *= *\\w*[[({][^\\])}]*`, 'm').exec(text)?.[0] ?? [],
  );
  // A text that only reads an option, or that is itself the key of a removal, says nothing of this one.
  const lists = [body, ...constants].join('\n').replace(/(\w\[|\.(get|pop)\()["']\w+["']/g, '');
  return Array.from(lists.matchAll(/["'](\w+)["']/g), ([, word = '']) => word);
}
