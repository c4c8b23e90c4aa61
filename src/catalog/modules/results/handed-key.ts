// Many modules leave their result to a base class, and only hand it the key to put the resource under. Their `RETURN`
// is written apart from that, and may give another key.
import type { ModuleDocs } from '../docs.js';
import { isKeyInCode } from '../python-code.js';
import { withoutDocs } from '../python-tree.js';

/** Such as `self.result[self.namespace] = resource`. */
const SETS_HANDED_KEY = /\bresults?\[self\.(\w+)\] *=(?!=)/g;

/** The docs with the resource under the key that the code gives it. The same object if they agree with the code. */
export function withHandedKey(docs: ModuleDocs, source: string, utilities: string): ModuleDocs {
  const { returns } = docs;
  const own = withoutDocs(source).replace(/^[ \t]*#.*/gm, '');
  const code = `${own}\n${utilities}`;
  const attributes = new Set(Array.from(code.matchAll(SETS_HANDED_KEY), ([, name]) => name));
  const given = [...attributes].flatMap((name) => [...own.matchAll(new RegExp(`\\b${name} *= *["'](\\w+)["']`, 'g'))]);
  const [key, other] = new Set(given.map(([, each]) => each));
  if (!returns || key === undefined || other !== undefined || Object.hasOwn(returns, key)) return docs;

  const entries = Object.entries(returns);
  const stale = entries.filter(([name, { contains }]) => contains && !isKeyInCode(name, code));
  const [first, second] = stale;
  if (!first) return docs;
  // Of several keys that the code never sets, it is not known which one describes the resource.
  const kept = entries.filter((entry) => !stale.includes(entry));
  return { ...docs, returns: { ...Object.fromEntries(kept), [key]: second ? {} : first[1] } };
}
