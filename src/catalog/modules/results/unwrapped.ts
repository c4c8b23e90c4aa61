// Some modules end with `exit_json(**resource)`, while their `RETURN` puts the resource under a key that they never set.
import { isObject, type Json } from '../../../base/json.js';
import type { ModuleDocs, ReturnSpec, Specs } from '../docs.js';
import { withoutDocs } from '../python-tree.js';

const IDENTIFIERS = ['id', 'uuid'];
const TYPES: Readonly<Record<string, string>> = { string: 'str', number: 'int', boolean: 'bool' };

/** The docs with the resource's fields at the top, if that is where the code has them. Otherwise the same object. */
export function withoutWrapper(docs: ModuleDocs, source: string): ModuleDocs {
  const { returns = {} } = docs;
  const code = withoutDocs(source).replace(/^[ \t]*#.*/gm, '');
  const spread = new Set(Array.from(code.matchAll(/\.exit_json\((?:[^()]*?, *)?\*\*(\w+)/g), ([, name]) => name));
  const isUsed = (key: string, after = ''): boolean =>
    [...spread].some((name) => new RegExp(`\\b${name}(\\[|\\.(get|setdefault)\\()["']${key}["']${after}`).test(code));
  // The code reads the identifier from the very dictionary that becomes the result, and did not put it there itself.
  const identifier = IDENTIFIERS.find(
    (key) => isUsed(key) && !isUsed(key, '\\] *=(?!=)') && !Object.hasOwn(returns ?? {}, key),
  );
  if (identifier === undefined) return docs;
  const entries = Object.entries(returns ?? {});
  const [wrapper, other] = entries.filter(([, spec]) => Object.hasOwn(fieldsOf(spec), identifier));
  if (!wrapper || other || !/^\w+$/.test(wrapper[0])) return docs;
  const [key, spec] = wrapper;
  const isSet = isUsed(key) || new RegExp(`[(,]\\s*${key} *=|["']${key}["'] *: *[a-z_{[]`).test(code);
  return isSet
    ? docs
    : { ...docs, returns: { ...fieldsOf(spec), ...Object.fromEntries(entries.filter((each) => each !== wrapper)) } };
}

function fieldsOf({ type, contains, sample }: ReturnSpec): Specs<ReturnSpec> {
  if (type === 'list') return {};
  const [example = null] = [sample].flat() as Json[];
  const members = Object.entries(isObject(example) ? example : {});
  return (
    contains ?? Object.fromEntries(members.map(([name, each]) => [name, { type: TYPES[typeof each], sample: each }]))
  );
}
