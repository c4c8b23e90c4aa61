// A CloudStack management server with one zone. Most changes are jobs whose outcome is fetched with a second request,
// an empty list has no key at all, and a destroyed instance stays listed until it is expunged.
import { randomUUID } from 'node:crypto';

export const hosts = ['cloudstack.example.org'];

const TYPES = {
  virtualmachine: 'virtual_machine',
  volume: 'block_storage',
  vpc: 'vpc',
  network: 'subnet',
  router: 'router',
  securitygroup: 'firewall',
  networkacllist: 'firewall',
  loadbalancerrule: 'load_balancer',
  vpngateway: 'vpn',
};

const LISTS = {
  AffinityGroups: 'affinitygroup',
  AffinityGroupTypes: 'affinityGroupType',
  DiskOfferings: 'diskoffering',
  Hypervisors: 'hypervisor',
  LoadBalancerRules: 'loadbalancerrule',
  NetworkACLLists: 'networkacllist',
  NetworkOfferings: 'networkoffering',
  Networks: 'network',
  PublicIpAddresses: 'publicipaddress',
  Routers: 'router',
  SecurityGroups: 'securitygroup',
  ServiceOfferings: 'serviceoffering',
  Templates: 'template',
  VirtualMachines: 'virtualmachine',
  VMSnapshot: 'vmSnapshot',
  Volumes: 'volume',
  VPCOfferings: 'vpcoffering',
  VPCs: 'vpc',
  VpnGateways: 'vpngateway',
  Zones: 'zone',
};

const things = new Map();
const jobs = new Map();

function add(kind, fields) {
  const thing = { id: randomUUID(), displaytext: fields.name, tags: [], ...fields };
  things.set(thing.id, { kind, thing });
  return thing;
}

const all = (kind) => [...things.values()].filter((each) => each.kind === kind).map(({ thing }) => thing);
const byId = (id) => things.get(id).thing;
const change = (id, fields) => Object.assign(byId(id), fields);

function job(jobresult, id) {
  const jobid = randomUUID();
  jobs.set(jobid, { jobid, jobstatus: jobresult.errortext ? 2 : 1, jobresult });
  return { id, jobid };
}

const made = (key, thing) => job({ [key]: thing }, thing.id);
const changed = (key, id, fields) => job({ [key]: change(id, fields) });
const removed = ({ id }) => job({ success: things.delete(id) });

for (const kind of ['zone', 'diskoffering', 'networkoffering', 'serviceoffering', 'template', 'vpcoffering'])
  add(kind, { name: 'standard' });
add('hypervisor', { name: 'KVM' });
add('affinityGroupType', { type: 'host anti-affinity' });
add('publicipaddress', { ipaddress: '192.0.2.7', issourcenat: true });
add('router', { name: 'r-4-VM', state: 'Running' });
add('virtualmachine', { name: 'old', displayname: 'old', state: 'Destroyed' });

const members = new Set();

const COMMANDS = {
  queryAsyncJobResult: ({ jobid }) => jobs.get(jobid),
  getVirtualMachineUserData: () => ({ virtualmachineuserdata: {} }),
  deployVirtualMachine: ({ name }) =>
    name === 'huge'
      ? job({ errorcode: 535, errortext: 'The account has reached its limit.' }, randomUUID())
      : made('virtualmachine', add('virtualmachine', { name, displayname: name, state: 'Running' })),
  stopVirtualMachine: ({ id }) => changed('virtualmachine', id, { state: 'Stopped' }),
  destroyVirtualMachine: ({ id, expunge }) =>
    expunge ? removed({ id }) : changed('virtualmachine', id, { state: 'Destroyed' }),
  createVMSnapshot: ({ name }) => made('vmsnapshot', add('vmSnapshot', { name })),
  createAffinityGroup: ({ name, type }) => made('affinitygroup', add('affinitygroup', { name, type })),
  createVolume: ({ name, diskofferingid }) => made('volume', add('volume', { name, diskofferingid, size: 2 ** 30 })),
  attachVolume: ({ id, virtualmachineid }) => changed('volume', id, { virtualmachineid, attached: '2026-01-05' }),
  deleteVolume: ({ id }) => ({ success: things.delete(id) }),
  createVPC: ({ name, cidr }) => made('vpc', add('vpc', { name, cidr })),
  restartVPC: () => job({ success: true }),
  createNetwork: ({ name }) => ({ network: add('network', { name, state: 'Implemented' }) }),
  restartNetwork: () => job({ success: true }),
  createNetworkACLList: ({ name }) => made('networkacllist', add('networkacllist', { name })),
  deleteNetworkACLList: removed,
  createVpnGateway: ({ vpcid }) => made('vpngateway', add('vpngateway', { vpcid })),
  deleteVpnGateway: removed,
  stopRouter: ({ id }) => changed('router', id, { state: 'Stopped' }),
  createSecurityGroup: ({ name }) => ({
    securitygroup: add('securitygroup', { name, ingressrule: [], egressrule: [] }),
  }),
  authorizeSecurityGroupIngress: ({ securitygroupid, protocol, startport, endport, cidrlist }) =>
    changed('securitygroup', securitygroupid, {
      ingressrule: [{ ruleid: randomUUID(), protocol, startport, endport, cidr: cidrlist }],
    }),
  createLoadBalancerRule: ({ name, algorithm }) => made('loadbalancer', add('loadbalancerrule', { name, algorithm })),
  assignToLoadBalancerRule: ({ virtualmachineids }) => job({ success: members.add(virtualmachineids).size > 0 }),
  listLoadBalancerRuleInstances: () => ({ loadbalancerruleinstance: [...members].map(byId) }),
  deleteLoadBalancerRule: removed,
};

function list(kind, { page = '1', name, securitygroupname, keyword = '', virtualmachineid }) {
  const wanted = name ?? securitygroupname;
  const found = all(kind)
    .filter((thing) => (thing.name ?? '').includes(keyword) && [undefined, thing.name].includes(wanted))
    .filter((thing) => kind !== 'volume' || [undefined, thing.virtualmachineid].includes(virtualmachineid))
    .map((thing) => (kind === 'volume' ? { type: 'DATADISK', ...thing } : thing));
  return found.length > 0 && page === '1' ? { count: found.length, [kind]: found } : {};
}

export function answer({ url }) {
  const { command, ...options } = Object.fromEntries(url.searchParams);
  const kind = LISTS[command.replace(/^list/, '')];
  const reply = kind ? list(kind, options) : COMMANDS[command]?.(options);
  return reply && { body: { [`${command.toLowerCase()}response`]: reply } };
}

export const held = () =>
  Object.entries(TYPES).flatMap(([kind, type]) =>
    all(kind)
      .filter(({ state }) => state !== 'Destroyed')
      .map(({ id, name }) => ({ name: id, type, called: name ?? kind })),
  );
