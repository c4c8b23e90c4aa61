// Other values can't satisfy every test: `select(.template_id == null)` wants a field gone, and `select(.labels.managed)`
// one added. So this tries a query without its tests.
import type { Jq } from '../../awx/jq/run.js';
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { nodesOfEach } from '../compare/nodes-given.js';
import { jqTokensOf } from '../jq-tokens.js';
import { holdsIdentifier, keysIn } from './result-content.js';

/**
 * Whether the query's `select` is all that keeps one of these results from giving a node, and shows no mistake.
 *
 * @param documented A result that is built from the module's docs.
 */
export async function filtersBySelect(
  jq: Jq,
  program: string,
  results: readonly JsonObject[],
  documented: JsonObject | undefined,
): Promise<boolean> {
  const tests = testsOf(program);
  const sound = results.filter((result) => !readsStrayKey(tests, result, documented) && !misspellsValue(tests, result));
  if (tests.length === 0 || sound.length === 0) return false;
  return (await nodesOfEach(jq, `def select(f): .;\n${program}`, sound)).some(({ rows }) => rows.length > 0);
}

/** The tokens within the brackets of each `select`. */
function testsOf(program: string): string[] {
  let outside: number | undefined;
  return jqTokensOf(program).flatMap(({ text, depth }) => {
    if (outside !== undefined && depth > outside) return text;
    if (text !== '(') outside = text === 'select' ? depth : undefined;
    return [];
  });
}

const fieldOf = (token = ''): string | undefined => /^\.(\w+)$/.exec(token)?.[1];

/** The keys of a mapping that is no resource, such as `labels`, are the user's own, and any may be missing. */
function readsStrayKey(tests: readonly string[], result: JsonObject, documented: JsonObject | undefined): boolean {
  const known = keysIn(documented ?? null, keysIn(result));
  const holdsUsersKeys = (field: string | undefined): boolean =>
    field !== undefined && valuesAt(result, field).some((value) => isObject(value) && !holdsIdentifier(value));
  return tests.some((token, index) => {
    const field = fieldOf(token);
    return field !== undefined && !known.has(field) && !holdsUsersKeys(fieldOf(tests[index - 1]));
  });
}

/** A query that wants `"7"` for 7, or `"ACTIVE"` for `"active"`, means this very resource. */
function misspellsValue(tests: readonly string[], result: JsonObject): boolean {
  const spelt = (json: string): string => json.replace(/^"|"$/g, '').toLowerCase();
  const values = tests.flatMap((token) => valuesAt(result, fieldOf(token) ?? '')).map((value) => JSON.stringify(value));
  return values.some((value) => tests.some((token) => token !== value && spelt(token) === spelt(value)));
}

/** What a field holds, at any depth. */
export function valuesAt(value: Json, field: string): Json[] {
  if (typeof value !== 'object' || value === null) return [];
  const own = isObject(value) && Object.hasOwn(value, field) ? [value[field] ?? null] : [];
  return [...own, ...Object.values(value).flatMap((inner) => valuesAt(inner, field))];
}
