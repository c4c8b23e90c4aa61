// Whether a real result holds a resource. A query that gives no node loses one only if it does.
import { isFalseInPython } from '../../awx/python-values.js';
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { snakeCase } from '../../base/device-types.js';
import type { Outline } from '../jq-outline.js';
import { isLoopSummary } from '../module-results.js';
import type { Doubt } from './fault.js';

/** The first three hide what the module returned. `no-success` is a failure, a skipped task or a loop's summary. */
export type Content = 'no-log' | 'result-too-large' | 'fire-and-forget' | 'no-success' | 'nothing' | 'data';

export function contentOf(result: JsonObject, isFailure: boolean): Content {
  if ('censored' in result) return 'no-log';
  if (isFalseInPython(result)) return 'result-too-large';
  if ('ansible_job_id' in result && !result.finished) return 'fire-and-forget';
  if (isFailure || 'skip_reason' in result || isLoopSummary(result)) return 'no-success';
  // That is so in check mode, for an empty list, and for a resource that was absent already.
  return (isRemoval(result) && result.changed === false) || dataOf(result).length === 0 ? 'nothing' : 'data';
}

/** Why a query may be right to give nothing for a result that holds data. Undefined if it has missed a resource. */
export function doubtOfSilence(result: JsonObject, { fields, root, dependsOnValues }: Outline): Doubt | undefined {
  const data = dataOf(result);
  const findsNone = fields.some((field) => typeof result[field] === 'object' && isEmpty(result[field]));
  if (findsNone || isRemoval(result)) return { code: 'no-resource', confidence: 'undecided' };
  if (!holdsIdentifier(Object.fromEntries(data))) {
    const isPlain = data.every(([, value]) => typeof value !== 'object');
    return { code: isPlain ? 'no-resource' : 'no-identifier', confidence: 'undecided' };
  }
  const mayFilter = dependsOnValues && (root === undefined || Object.hasOwn(result, root));
  return mayFilter ? { code: 'may-be-filtered', confidence: 'suspected' } : undefined;
}

/** What any result may hold, with or without a resource. */
const INCIDENTAL =
  /^(_ansible\w*|ansible_(facts|loop_var|index_var|loop|job_id)|changed|msg|invocation|item|warnings|deprecations|diff|resource_actions|state|check_mode)$/;
const IDENTIFIER = /(^|_)(id|uuid|guid|moid|arn|serial(_number)?)$/;
const NOT_OF_A_RESOURCE = /(request|job|task|owner|account|correlation|trace|operation)_id$/;

/** The members of a result that are the module's own, with the facts that it sets. */
function dataOf(result: JsonObject): [string, Json][] {
  const facts = Object.entries(isObject(result.ansible_facts) ? result.ansible_facts : {});
  return [
    ...Object.entries(result).filter(
      ([key, value]) => !INCIDENTAL.test(key) && key !== result.ansible_loop_var && !isEmpty(value),
    ),
    ...facts.filter(([key]) => !key.startsWith('discovered_')),
  ];
}

export const ownKeysOf = (result: JsonObject): string[] =>
  Object.keys(result).filter((key) => !INCIDENTAL.test(key) && key !== result.ansible_loop_var);

/** The keys of a value at any depth, added to `keys`. */
export function keysIn(value: Json, keys = new Set<string>()): Set<string> {
  if (typeof value !== 'object' || value === null) return keys;
  if (!Array.isArray(value)) for (const key of Object.keys(value)) keys.add(key);
  for (const item of Object.values(value)) keysIn(item, keys);
  return keys;
}

function isEmpty(value: Json): boolean {
  const isEmptyList = (each: Json): boolean => Array.isArray(each) && each.length === 0;
  return isFalseInPython(value) || (typeof value === 'object' && Object.values(value ?? {}).every(isEmptyList));
}

function isRemoval({ state, invocation }: JsonObject): boolean {
  const args = isObject(invocation) ? invocation.module_args : undefined;
  return state === 'absent' || (isObject(args) && args.state === 'absent');
}

export function holdsIdentifier(value: Json): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(value).some(([key, item]) => {
    if (typeof item === 'object') return key !== 'invocation' && holdsIdentifier(item);
    const word = snakeCase(key);
    return item !== '' && typeof item !== 'boolean' && IDENTIFIER.test(word) && !NOT_OF_A_RESOURCE.test(word);
  });
}
