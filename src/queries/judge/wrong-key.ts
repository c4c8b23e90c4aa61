// A query that tests values may be right to give nothing for a real result. This tells when no test is the cause, but
// a key that the module never returns.
import type { Jq } from '../../awx/jq/run.js';
import { isSlipFor } from '../../base/did-you-mean.js';
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { isKeyInCode } from '../../catalog/modules/python-code.js';
import { nodesOfEach } from '../compare/nodes-given.js';
import type { Outline } from '../jq-outline.js';
import type { Fault } from './fault.js';
import { holdsIdentifier, keysIn, ownKeysOf } from './result-content.js';

/** What is known of a module beside the one result that is tried. */
export interface KnownKeys {
  /** The keys, at any depth, that its docs, its tests and its shipped sample give. */
  readonly described: ReadonlySet<string>;
  /** The keys that its docs give, and that its code shows to be wrong. */
  readonly disproved: readonly string[];
  /** The keys, at any depth, of its real results. */
  readonly seen: ReadonlySet<string>;
  /** The text of its code, with its utilities. */
  readonly code: string;
}

const MOST_TRIES = 40;

/**
 * The silence as a proven fault, if the query gives a node once the result has its data under a key that the query
 * reads and that nothing knows of. That shows that the query's tests let this very resource pass.
 */
export async function provenByWrongKey(
  jq: Jq,
  program: string,
  { fields, fieldsOfResult, readsAnyKey }: Outline,
  silence: Fault,
  { described, disproved, seen, code }: KnownKeys,
): Promise<Fault | undefined> {
  const result = silence.trials[0]?.result;
  if (!result) return undefined;
  const isKnown = (key: string): boolean => described.has(key) || isKeyInCode(key, code);
  const strays = fieldsOfResult.filter((name) => /^\w+$/.test(name) && !seen.has(name) && !isKnown(name));
  // Docs and code that do not know a key of this result may not know the query's key either.
  const unread = [...keysIn(result)].filter((key) => !fieldsOfResult.includes(key) && isKnown(key));
  const slips = strays.flatMap((name) => unread.filter((key) => isSlipFor(name, key)).map((key) => ({ name, key })));
  // An API may add any field to a resource, but the key that holds the resource is the module's own choice.
  const own = ownKeysOf(result);
  const holders =
    readsAnyKey || own.some((key) => fields.includes(key))
      ? []
      : own.filter((key) => unread.includes(key) && holdsIdentifier(result[key] ?? null));
  const tries = [
    ...slips.map((each) => ({ ...each, mended: withCopy(result, each.key, each.name) as JsonObject })),
    ...strays.flatMap((name) =>
      holders.map((key) => ({ name, key, mended: { ...result, [name]: result[key] ?? null } })),
    ),
    // The docs may wrap in a key what the module returns at the top.
    ...disproved
      .filter((name) => fieldsOfResult.includes(name) && !seen.has(name))
      .map((name) => ({ name, key: undefined, mended: { ...result, [name]: result } })),
  ].slice(0, MOST_TRIES);
  if (tries.length === 0) return undefined;

  const given = await nodesOfEach(
    jq,
    program,
    tries.map(({ mended }) => mended),
  );
  const found = tries.find((_, index) => given[index]?.rows.length);
  if (!found) return undefined;
  const unknownFields = {
    by: found.key === undefined ? 'code' : 'results',
    fields: [{ name: found.name, nearest: found.key }],
  } as const;
  return { ...silence, confidence: 'always', doubt: undefined, unknownFields };
}

/** The value in which each object that has `key` also has the same under `name`. */
function withCopy(value: Json, key: string, name: string): Json {
  if (Array.isArray(value)) return value.map((item) => withCopy(item, key, name));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([each, item]) => {
      const inner = withCopy(item, key, name);
      return (each === key ? [each, name] : [each]).map((under) => [under, inner]);
    }),
  );
}
