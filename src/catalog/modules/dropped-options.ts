// A result's `invocation` is `module.params` as it stands when the module exits. So it lacks each option that the code
// has taken out, as in `state = module.params.pop("state")`.
import { withoutDocs } from './python-tree.js';

/** `params.pop(KEY`, `del params[KEY` or a plain `params[KEY`. The key is a text, or the name of a variable. */
const ACCESS = /(\bdel +)?(?<![\w.])([\w.]*params)(\.pop\(|\[)\s*(["']?)(\w+)/g;
const DEFINITION = /^[ \t]*(?:def|class) +(\w+)/gm;

/**
 * The names that a module may take out of its params. It may well do so only with some arguments.
 *
 * @param code The text of the module with that of its utilities.
 */
export function droppedOptionsIn(code: string): Set<string> {
  if (!/params\.pop\(|\bdel +[\w.]*params\[/.test(code)) return new Set();
  const text = withoutDocs(code).replace(/^[ \t]*#.*/gm, '');
  return new Set(
    [...text.matchAll(ACCESS)].flatMap((match) => {
      const [, del, params = '', how, quote, key = ''] = match;
      if (how === '[' && !del) return [];
      const { name, body } = functionAround(text, match.index);
      if (!isOfModule(params, body, text) || !isCalled(name, text)) return [];
      return quote ? [key] : textsUsedBy(body, text);
    }),
  );
}

function functionAround(text: string, index: number): { name: string | undefined; body: string } {
  const definitions = [...text.matchAll(DEFINITION)];
  const own = definitions.findLast((each) => each.index < index);
  return { name: own?.[1], body: text.slice(own?.index, definitions.find((each) => each.index > index)?.index) };
}

/** Whether an expression is the module's own dictionary, and not a copy or the parameters of a request. */
function isOfModule(params: string, body: string, text: string): boolean {
  if (/(^|[._])module\.params$/.test(params)) return true;
  const isAttribute = params.startsWith('self.');
  const alias = new RegExp(`(?<![\\w.])${params.replaceAll('.', '\\.')} *= *[\\w.]*module\\.params *$`, 'm');
  return alias.test(isAttribute ? text : body) || (params === 'self.params' && /^class .*AnsibleModule\)/m.test(text));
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
