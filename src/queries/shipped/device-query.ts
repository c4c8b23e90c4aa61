// A module that logs in to a device names it only in its arguments, so the query reads `invocation`.
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { withoutAliases } from '../../calls/arguments/request.js';

/** The options through which modules reach a device. */
export interface DeviceOptions {
  /** The first of these that a task gives names the device. A suboption is written `provider.server`. */
  readonly options: readonly string[];
  /** The option with the port, if the address does not hold it. */
  readonly port?: string;
  /** jq that is true of a result only if the device answered. */
  readonly reached?: string;
}

/** The event of a failed task has no `failed` key, but it always has `msg`. */
const REACHED = '.changed == true or (has("msg") | not)';

/**
 * `https://admin@BMC1.example.org:443/redfish` and `bmc1.example.org` are one device. Another port stays in the name,
 * since one address may forward to several devices. Ansible puts a mask in place of a secret value.
 */
export const ADDRESS = `def address:
  strings | select(test("^(VALUE_SPECIFIED_IN_NO_LOG_PARAMETER|[$]REDACTED[$])$") | not) | ascii_downcase
  | sub("^ *([a-z]+://)?([^/@]*@)?"; "") | sub("[/ ].*"; "")
  | sub("^(?<host>[^:]*|.*]):(22|80|443)$"; .host) | sub("^\\\\[(?<ip>.*)]$"; .ip);`;

/** A drafted query must identify a device as the shipped ones do, or the device would count twice. */
export const DEVICE_IDENTITY = '{address: .id}';

/** From a result to the `{id}` of the device. It calls `address`. */
export function findDevice({ options, port, reached = REACHED }: DeviceOptions): string {
  const given = options.map((option) => `.${option}?`).join(', ');
  const host = `first(${given} | address | select(. != ""))`;
  const withPort = `"\\(${host} | sub("^(?<ip>.*:.*:.*)$"; "[\\(.ip)]"))\\(":" + (.${port}? | values | tostring) // "")" | address`;
  return `select(${reached.trim()}) | .invocation.module_args | objects\n| {id: ${port ? `(${withPort})` : host}}`;
}

/** A result with the `invocation` of a task that gives this address in the last of the options. */
export function invocationNaming({ options }: DeviceOptions, address: string, result: JsonObject = {}): JsonObject {
  const set = (value: Json | undefined, [key, ...rest]: readonly string[]): Json => {
    const object = isObject(value) ? value : {};
    return key === undefined ? address : { ...object, [key]: set(object[key], rest) };
  };
  return set(result, ['invocation', 'module_args', ...withoutAliases(options.at(-1) ?? '').split('.')]) as JsonObject;
}
