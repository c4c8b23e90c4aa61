// Whether a module logs in to one device, which is then the node. The API of a cloud or a controller has an address
// too, but stands for many things and is none of them. So a device needs words for it, and none against it.
import type { OptionSpec, Specs } from '../../catalog/modules/docs.js';
import { snakeCase } from '../../base/device-types.js';
import type { DeviceOptions } from '../shipped/device-query.js';

export interface Device extends DeviceOptions {
  /** Undefined for a device that has no type in the taxonomy, such as a PDU. */
  readonly type: string | undefined;
}

export interface DeviceEvidence {
  /** The module's. */
  readonly name: string;
  readonly summary: string;
  readonly options: Specs<OptionSpec>;
  /** The collection's name and description. */
  readonly collection: string;
  readonly describe: (option: string) => string;
}

const phrases = (words: string): RegExp => new RegExp(`(^|_)(${words.trim().split(/\s+/).join('|')})(e?s)?(_|$)`);

/** The first that fits gives the type. */
const KINDS: readonly (readonly [type: string | undefined, words: RegExp])[] = [
  [
    'bare_metal',
    phrases('bmc i_?drac\\d* i_?lo\\d* ipmi redfish xcc c?imc i_?rmc baseboard out_of_band oob_controller'),
  ],
  ['load_balancer', phrases('load_?balancer big_?ip adc application_delivery')],
  ['firewall', phrases('firewall ngfw pan_?os')],
  ['wireless_access_point', phrases('access_point')],
  ['switch', phrases('switch')],
  ['router', phrases('router router_?os')],
  ['file_storage', phrases('nas filer')],
  ['block_storage', phrases('storage_(array|system|appliance) (disk|flash)_?array array')],
  [undefined, phrases('pdu ups console_server appliance device')],
];

/** What manages other things. The controller of one server's board or of one load balancer is that device. */
const MANAGES_MANY = phrases(`
  \\w*cloud\\w* saas controller manager \\w*cent(er|re|ral) orchestrat\\w+ panorama cluster fabric hypervisor dashboard portal
  management_(server|platform|console|system|service) enterprise fleet inventory`);
const OWN_CONTROLLER =
  /(baseboard_management|remote_access|application_delivery|oob|out_of_band(_management)?|lifecycle|management|storage|raid)_controller/g;
/** One device has no regions or tenants. */
const OF_A_PROVIDER =
  /^(region|availability_zone|datacenter|project(_id)?|tenant(_id)?|org(anization)?_id|account_id|subscription_id)$/;

const CONNECTION = /^(provider|auth|login|device|credentials?|(\w+_)?conn(ection)?(_\w+)?)$/;
const ADDRESS = /^(?:(\w+?)_)??(base_?ur[il]|host_?name|host|server|fqdn|ip_?address|address|addr|ip|ur[il]|endpoint)$/;
const SECRET = /(^|_)(password|passwd|pass|pwd|token|api_?key)$/;
const SAYS_ADDRESS = /\b(ip(v[46])?|address|fqdn|hostname|ur[il]|endpoint|connect\w*|host of the )/i;
const SAYS_ANOTHERS = /\bof (the |an? )?(?!api\b)(\w+ )(server|host|client|interface|gateway)\b/i;
const OF_ANOTHER = /(^|_)(secondary|remote|peer|partner|managed|proxy|source|new|backup)(_|$)/;
/** Before an address, these say only that it is the one to log in to. */
const TO_LOG_IN = /^(api|mgmt|management|device|login|ansible)$/;
/** Of two addresses the first of these is taken for the device's, and the other for something that is set on it. */
const RANKS = [/^base_?ur[il]$/, /^host_?name$/, /^(server|url|uri|endpoint)$/, /^host$/, /./];
/** `ADDRESS` of the shipped queries leaves these out of a name, so modules without a port option agree. */
const USUAL_PORTS = [22, 80, 443];

interface Address {
  /** With the dict that holds it, if it is a suboption. */
  readonly option: string;
  readonly port: string | undefined;
  /** The words of its name before `host` or `ip`. */
  readonly prefix: string;
}

export function deviceOf(evidence: DeviceEvidence): Device | undefined {
  const { name, summary, options, collection, describe } = evidence;
  const names = Object.keys(options).map(snakeCase);
  const address = names.some((each) => OF_A_PROVIDER.test(each)) ? undefined : addressIn(evidence);
  if (!address) return undefined;
  const said = `${address.prefix} ${describe(address.option)}`;
  // In "Manage pools on a load balancer" the device is where the work is done, but in "Manage a firewall" it need not be.
  const where = kindIn(said)
    ? /\b(?:on|in|from|through|via|using|of an?|of the) (.*)/i
    : /\b(?:on|in|from|through|via|using) (.*)/i;
  const place = where.exec(summary)?.[1] ?? '';
  // An API's address may serve any number of devices, unless its own description says whose it is.
  const around = address.prefix === 'api' ? [] : [place, collection, /^(redfish|ipmi|bmc|idrac)/.exec(name)?.[0] ?? ''];
  const kinds = [said, ...around].map(kindIn).filter((kind) => kind !== undefined);
  const [type, words] = kinds.find(([each]) => each !== undefined) ?? kinds[0] ?? [];
  if (!words) return undefined;
  // A collection for a controller may also have modules for the devices themselves.
  const against = kindIn(said)?.[0] === undefined ? [said, summary, collection] : [said];
  if (against.some((text) => MANAGES_MANY.test(snakeCase(text).replace(OWN_CONTROLLER, '')))) return undefined;
  // Where an option picks the firewall, the address is that of something that has several.
  const picks = Object.entries(options).some(([option, { required }]) => {
    const noun = snakeCase(option).replace(/_(id|uuid|name|serial)$/, '');
    return (
      required === true &&
      option !== address.option.split('.')[0] &&
      (noun === 'device' || words.exec(noun)?.[0] === noun)
    );
  });
  return picks ? undefined : { options: [address.option], port: address.port, type };
}

const kindIn = (text: string): (typeof KINDS)[number] | undefined =>
  KINDS.find(([, words]) => words.test(snakeCase(text)));

const isWordForDevice = (word: string): boolean => word !== 'device' && kindIn(word)?.[1].exec(word)?.[0] === word;

/** The one option that says where to log in. A dict of connection details goes before the module's other options. */
function addressIn(evidence: DeviceEvidence): Address | undefined {
  const { options } = evidence;
  const dicts = Object.entries(options).filter(
    ([name, { type }]) => CONNECTION.test(name) && !OF_ANOTHER.test(name) && type !== 'list',
  );
  const groups = [
    ...dicts.map(([name, { suboptions = {} }]) => [`${name}.`, suboptions] as const),
    ['', options] as const,
  ];
  for (const [dict, specs] of groups) {
    const [first, second] = Object.entries(specs)
      .filter(([, { type = 'str' }]) => /^(str|raw)/.test(type))
      .flatMap(([name]) => candidateOf(name, dict, specs, evidence) ?? [])
      .sort((a, b) => a.rank - b.rank);
    if (!first) continue;
    const { name, prefix } = first;
    // An address with a default is that of a service, or of the host itself.
    if (first.rank === second?.rank || specs[name]?.default) return undefined;
    const port = [`${name}_port`, `${prefix}_port`, 'port'].find((each) => {
      const given = specs[each]?.default;
      return given === undefined ? dict !== '' && each in specs : USUAL_PORTS.includes(Number(given));
    });
    return { option: dict + name, port: port && dict + port, prefix };
  }
  return undefined;
}

/** Undefined for an option that is no address, or that of something else, such as a syslog server or an array's client. */
function candidateOf(
  name: string,
  dict: string,
  beside: Specs<OptionSpec>,
  { name: module, collection, describe }: DeviceEvidence,
): { name: string; prefix: string; rank: number } | undefined {
  const [, prefix = '', word] = ADDRESS.exec(name) ?? [];
  if (word === undefined || OF_ANOTHER.test(prefix)) return undefined;
  const logins = Object.keys(beside).filter((each) => SECRET.test(each));
  const products = [module.split('_')[0], ...(collection.split(' ')[0] ?? '').split('.')];
  const isOfProduct = products.includes(prefix) && logins.some((each) => each.startsWith(`${prefix}_`));
  if (isOfProduct || isWordForDevice(prefix)) return { name, prefix, rank: -1 };
  const said = describe(dict + name);
  const isDescribed = kindIn(said) !== undefined && SAYS_ADDRESS.test(said);
  if (prefix !== '' && !TO_LOG_IN.test(prefix) && !(isDescribed && /^ur[il]$/.test(word))) return undefined;
  const isAddress = /^(base_?ur[il]|hostname)$/.test(word) || SAYS_ADDRESS.test(said);
  const isBesideLogin = logins.length > 0 && isAddress && !SAYS_ANOTHERS.test(said);
  if (dict === '' && !isDescribed && !isBesideLogin) return undefined;
  return { name, prefix, rank: RANKS.findIndex((each) => each.test(word)) };
}
