// A query may leave a resource out on purpose, as `select(.kind == "vm")` does. This tells when a value is the cause of
// its silence, and not a key that the result lacks.
import type { Jq } from '../../awx/jq/run.js';
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { unique } from '../../base/maps.js';
import { nodesOfEach } from '../compare/nodes-given.js';
import type { Outline } from '../jq-outline.js';
import { jqTokensOf } from '../jq-tokens.js';
import { valuesAt } from './select-filter.js';

type Scalar = string | number | boolean;

/** Other values for some fields, wherever in a result those are. */
type Change = ReadonlyMap<string, Scalar>;

const MOST_TRIES = 300;
const MOST_ITEMS = 3;

/**
 * Whether the query gives a node for one of these results once only its values are changed. No key is added and nothing
 * that is null or empty is filled in, so a query that looks in the wrong place stays silent.
 *
 * @param documented A result that is built from the module's docs.
 */
export async function filtersByValue(
  jq: Jq,
  program: string,
  outline: Outline,
  results: readonly JsonObject[],
  documented: JsonObject | undefined,
): Promise<boolean> {
  const literals = literalsOf(program);
  for (const result of results.map((each) => changed(each, new Map()))) {
    const choices = outline.fields.flatMap((field) => {
      const [value] = valuesOf(result, field);
      if (value === undefined) return [];
      const suggested = [...valuesOf(documented ?? null, field), ...(literals.get(field) ?? [])];
      return [[field, othersThan(value, suggested, outline.dependsOnValues)] as const];
    });
    const tries = changesOf(choices).map((change) => changed(result, change) as JsonObject);
    if (tries.length > 0 && (await nodesOfEach(jq, program, tries)).some(({ rows }) => rows.length > 0)) return true;
  }
  return false;
}

/** The texts and numbers that stand between a field and the fields before and after it. */
function literalsOf(program: string): Map<string, Scalar[]> {
  const byField = new Map<string, Scalar[]>();
  let [field, since]: [string | undefined, Scalar[]] = [undefined, []];
  for (const { text } of [...jqTokensOf(program), { text: '.end' }]) {
    // The anchors of a regular expression are no part of a text that it matches.
    if (/^"[^\\]+"$/.test(text)) since.push(text.slice(1, -1).replace(/^\^|\$$/g, ''));
    else if (/^\d+$/.test(text)) since.push(Number(text), Number(text) + 1, Number(text) - 1);
    else if (/^\.\w/.test(text)) {
      const next = text.slice(1);
      for (const each of [field ?? next, next]) byField.set(each, [...(byField.get(each) ?? []), ...since]);
      [field, since] = [next, []];
    }
  }
  return byField;
}

/** A query that wants `"7"` for 7, or `"ACTIVE"` for `"active"`, means this very resource and has its value wrong. */
function othersThan(value: Scalar, suggested: readonly Scalar[], isCompared: boolean): Scalar[] {
  if (typeof value === 'boolean') return [!value];
  if (!isCompared) return [];
  const isOther = (each: Scalar): boolean =>
    typeof each === typeof value && String(each).toLowerCase() !== String(value).toLowerCase();
  // A test such as `!= "template"` names only what it leaves out.
  return unique([...suggested, typeof value === 'string' ? 'x' : value + 1]).filter(isOther);
}

/** Each change of one field, then those of two fields, and so on. */
function changesOf(choices: readonly (readonly [string, readonly Scalar[]])[]): Change[] {
  const found = [{ change: new Map<string, Scalar>(), next: 0 }];
  for (const { change, next } of found)
    for (const [index, [field, values]] of choices.entries())
      for (const value of index < next ? [] : values)
        if (found.length <= MOST_TRIES) found.push({ change: new Map([...change, [field, value]]), next: index + 1 });
  return found.slice(1).map(({ change }) => change);
}

const isFilled = (value: Json): value is Scalar => typeof value !== 'object' && value !== '';

const valuesOf = (value: Json, field: string): Scalar[] => valuesAt(value, field).flat().filter(isFilled);

/** The value with the change. Its lists are cut short, since it is tried hundreds of times. */
function changed(value: Json, change: Change, field = ''): Json {
  if (Array.isArray(value)) return value.slice(0, MOST_ITEMS).map((item) => changed(item, change, field));
  if (isObject(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, changed(item, change, key)]));
  const other = change.get(field);
  return other !== undefined && isFilled(value) && typeof other === typeof value ? other : value;
}
