import type { JsonObject } from '../../base/json.js';
import type { ControllerClient } from './client.js';
import { numberIn } from './fields.js';
import { unlessRefusal } from './transport.js';

/** Whether the controller counts indirect nodes at all. */
export interface Counting {
  readonly state: 'on' | 'off' | 'unknown';
  readonly because: string;
}

const SETTING = 'INDIRECT_NODE_COUNTING_ENABLED';
const FLAG = `FEATURE_${SETTING}`;

/** Older releases have a feature flag that is off by default, and newer ones a setting that is on. */
export function countingIn(values: JsonObject, unknownBecause: string): Counting {
  const name = [SETTING, FLAG].find((each) => typeof values[each] === 'boolean');
  if (name === undefined) return { state: 'unknown', because: unknownBecause };
  const state = values[name] ? 'on' : 'off';
  return { state, because: `The ${name === FLAG ? 'feature flag' : 'setting'} ${name} is ${state}.` };
}

/** The settings and feature flags that the login may see. Nothing else depends on them, so a failure leaves them out. */
export async function readSwitches(client: ControllerClient): Promise<JsonObject> {
  const shown = (path: string): Promise<JsonObject | undefined> =>
    client.getIfShown(path).catch(unlessRefusal(undefined));
  return { ...(await shown('settings/all/')), ...(await shown('feature_flags_state/')) };
}

export function countingOn(switches: JsonObject): Counting {
  return countingIn(switches, `The controller shows this login neither the setting ${SETTING} nor its feature flag.`);
}

const DEFAULT_KEPT_DAYS = 7;

/** How long the controller keeps the rows of a job. */
export function keptDaysOf(switches: JsonObject): number {
  return numberIn(switches, 'INDIRECT_HOST_AUDIT_RECORD_MAX_AGE_DAYS') ?? DEFAULT_KEPT_DAYS;
}
