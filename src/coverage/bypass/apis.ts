// The management APIs, told by a URL in which each expression is `{}`. The first pattern that fits wins.
import type { Work } from './work.js';

/** The APIs whose paths name a resource, so that reading counts too: the module that changes the same, and the one that reads it. */
export const APIS: readonly (readonly [url: RegExp, changes?: string, reads?: string])[] = [
  [/\/redfish\/v1\/(?!SessionService)./, 'community.general.redfish_command', 'community.general.redfish_info'],
  [/\/(api|rest)\/vcenter\/vm\b/, 'vmware.vmware_rest.vcenter_vm', 'vmware.vmware_rest.vcenter_vm_info'],
  [/\/api2\/json\/nodes\/[^/]+\/qemu/, 'community.proxmox.proxmox_kvm', 'community.proxmox.proxmox_vm_info'],
  [/\/api2\/json\/nodes\/[^/]+\/lxc/, 'community.proxmox.proxmox', 'community.proxmox.proxmox_vm_info'],
  [/\/ovirt-engine\/api\/vms/, 'ovirt.ovirt.ovirt_vm', 'ovirt.ovirt.ovirt_vm_info'],
  [
    /\/\/management\.azure\.com\/subscriptions\/./,
    'azure.azcollection.azure_rm_resource',
    'azure.azcollection.azure_rm_resource_info',
  ],
  [
    /\/(api\/v1|apis\/(apps|batch|apps\.openshift\.io|(subresources\.)?kubevirt\.io)\/v\d\w*)\/(namespaces\/[^/]+\/)?(nodes|pods|deployments|deploymentconfigs|(stateful|daemon|replica)sets|virtualmachine(instance)?s|(?<=(batch\/v\w+|namespaces\/[^/]+)\/)(cron)?jobs)\b/,
    'kubernetes.core.k8s',
    'kubernetes.core.k8s_info',
  ],
  [
    /\/\/(ec2|rds|eks|ecs|lambda|cloudformation)\.[^/]*amazonaws\.com|\/\/(compute|container|sqladmin)\.googleapis\.com|googleapis\.com\/compute\/|\.iaas\.cloud\.ibm\.com/,
  ],
  [
    /\/(api|rest)\/vcenter\/|\/api2\/json\/(nodes|cluster)|\/ovirt-engine\/api\/\w|\/api\/(node\/)?(mo|class)\/|\/dna\/intent\/|\/\/api\.meraki\.com\/./,
  ],
  [
    /\/(api|rest|v\d[\d.]*)\/([\w-]+\/)?([\w-]+\/\{\}\/|\{\}\/)*(vms|virtual-?machines|servers(?!\/[^/]+\/zones)|instances|droplets|machines|devices|(logical-)?partitions)(\/|\?|$)/i,
  ],
];

/** The paths of products that manage other things. Only a request that writes is taken for work on a resource. */
const OF_MANAGER = [
  // Many applications list the clusters that they watch, so this path is here and not above.
  /\/(api|rest|v\d[\d.]*)\/([\w-]+\/)?([\w-]+\/\{\}\/|\{\}\/)*clusters(\/|\?|$)/i,
  // NSX, Avi, vSphere and Cloud Director.
  /\/(policy|global-manager|cloud-service)\/api\/v1\/./,
  /\/api\/v1\/(transport-(nodes|zones)|logical-(switches|routers|ports)|edge-clusters|fabric\/)/,
  /\/api\/(virtualservice|vsvip|serviceengine(group)?|vcenterserver|poolgroup)\b/,
  /\/(api|rest)\/(appliance|esx)\/|\/rest\/configure\/v1\/appliance\/|\/cloudapi\/1\.|\/api\/vApp\//,
  // Nutanix, ONTAP, OneView, OpenManage and Xen Orchestra.
  /\/api\/nutanix\/v\d|\/PrismGateway\/|\/api\/(storage\/(volumes|luns|aggregates|qtrees)|svm\/svms)\b/,
  /\/rest\/(server-(profiles|hardware)|enclosures)\b|\/api\/(Device|Template|Update)Service\//,
  // Cisco's, Fortinet's and Check Point's managers, and Docker's engine.
  /\/api\/fmc_config\/|\/dataservice\/(device|template|system)|\/mso\/api\/|\/web_api\/(add|set|delete|install)-/,
  /\/v1\.\d+\/containers\/|:237[56]\/containers\//,
  /\/\/(api\.(equinix\.com\/metal|hetzner\.cloud|linode\.com|vultr\.com)|[\w.-]*schematics\.cloud\.ibm\.com)\/./,
];
/** The paths of a device's own API: BIG-IP, PAN-OS, FortiOS, NetScaler, RESTCONF, NX-API and eAPI. */
const OF_DEVICE =
  /\/mgmt\/(tm|cm|shared)\/|\/restapi\/v?\d+\.\d+\/|\/api\/?\?(.*&)?type=(config|commit)|\/api\/v2\/cmdb\/|\/nitro\/v1\/config\/|\/restconf\/(data|operations)\b|\/(ins|command-api)$/;
/** A path such as `/api/v1/cluster` could be anyone's, and then only the name of the host or its variable tells. */
const NAMES_MANAGER =
  /(?<![a-z])(nsx[tv]?|vcenter|vcsa|vsphere|esxi|avi|sddc_?manager|vrli|vrops|vcd|proxmox|pve|ovirt|nutanix|ontap|oneview|idrac|apic|panorama|fortimanager|vmanage|equinix|schematics)(?![a-z])/i;
const IS_INVENTORY_HOST =
  /^\w+:\/\/(\{\{\s*(ansible_host|inventory_hostname|ansible_fqdn)\s*\}\}|localhost|127\.0\.0\.1)[:/]/;
/** The ends of paths that log in, keep keys or send a message. */
const NO_WORK =
  /\/(sessions?|log(in|on|out|off)|(api-?)?tokens?|authenticate|authorize|aaa(Login|Logout|Refresh)|ticket|generatetoken|(ssh|api)[-_]keys|(web)?hooks?)(\.json|\.xml)?(\/[^/]*)?\/?$|\/(oauth2?|authn|access\/(users|groups|acl|roles))\b/i;
/** Some APIs take a search as a POST. */
const ONLY_ASKS = /[/=](search|query|list|retrieve|check|validate)([-_]\w+)*$/i;
const EXPRESSION = /\{\{[^]*?(?:\}\}|$)/g;

export function workOfRequest(tool: string, url: string, method: string): Work | undefined {
  const plain = withoutExpressions(url);
  const writes = !/^(get|head|options)$/i.test(method.trim()) && !ONLY_ASKS.test(plain);
  const api = APIS.find(([pattern]) => pattern.test(plain));
  if (!(api ?? writes) || NO_WORK.test(plain.split('?', 1)[0] ?? '')) return undefined;
  if (api) return { tool, module: api[writes ? 1 : 2] };
  // AWX counts a device that is the inventory host already.
  const isManaged = OF_DEVICE.test(plain)
    ? !IS_INVENTORY_HOST.test(url.trim())
    : OF_MANAGER.some((pattern) => pattern.test(plain)) || namesManager(url);
  return isManaged ? { tool, module: undefined } : undefined;
}

/** The text that an expression joins on, as in `{{ base ~ '/api/vcenter/vm' }}`, is part of the path. */
function withoutExpressions(url: string): string {
  const joined = (expression: string): string =>
    Array.from(expression.matchAll(/[+~]\s*(["'])([^"']*)\1(\s*(?=[+~]))?/g), ([, , text, more]) =>
      more === undefined ? text : `${text}{}`,
    ).join('');
  return url.replace(EXPRESSION, (expression) => `{}${joined(expression)}`).replace(/\s+/g, '');
}

function namesManager(url: string): boolean {
  const [host = ''] = /^(?:\{\{[^]*?\}\}|[^/])*/.exec(url.replace(/^[^/]*:\/\//, '')) ?? [];
  return NAMES_MANAGER.test(host) && !/hook|slack|notif|callback|token|login|auth/i.test(host);
}

const SENDS_BODY = /^(-[a-zA-Z]*[dFT]$|-[dFT]|--(data|json|form|upload-file))/;
const TAKES_TEXT =
  /^(-[a-zA-Z]*[dFTHuoe]|--(data[\w-]*|json|form|header|user|output|referer)|-(Body|Headers|OutFile))$/;

/** The request that curl, or a cmdlet such as Invoke-RestMethod, makes with these arguments. */
export function workOfClient(tool: string, words: readonly string[]): Work | undefined {
  const given = /(?:^| )(?:-[a-zA-Z]*X ?|--request[ =]|-[Mm]ethod[ :])["']?(\S+)/.exec(words.join(' '))?.[1];
  const sendsBody = tool === 'curl' && words.some((word) => SENDS_BODY.test(word)) && !words.includes('-G');
  const method = given ?? (sendsBody ? 'POST' : 'GET');
  return words
    .filter((word, at) => word.includes('/') && !/^-(?!-url=)/.test(word) && !TAKES_TEXT.test(words[at - 1] ?? ''))
    .map((word) => workOfRequest(tool, word.replace(/^--url=/, ''), method))
    .find(Boolean);
}
