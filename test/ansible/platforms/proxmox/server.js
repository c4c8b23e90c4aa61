// A Proxmox VE cluster of two members, each of which serves the whole API. Every task has ended when it is asked for.
export const hosts = ['pve1.example.org', 'pve2.example.org'];
export const ports = [8006];

const members = ['pve1', 'pve2'];
const guests = new Map();
const storages = new Map([
  ['local', { type: 'dir', path: '/var/lib/vz', content: 'iso,vztmpl' }],
  ['local-lvm', { type: 'lvmthin', vgname: 'pve', thinpool: 'data', content: 'images,rootdir' }],
]);
const VOLUMES = {
  local: [{ volid: 'local:vztmpl/debian-12.tar.zst', content: 'vztmpl', format: 'tzst' }],
  'local-lvm': [{ volid: 'local-lvm:vm-200-disk-0', content: 'images', format: 'raw', vmid: 200 }],
};
const [pools, users, vnets, subnets] = [new Map(), new Map(), new Map(), new Map()];

const addGuest = (type, node, vmid, config) =>
  guests.set(Number(vmid), { type, node, vmid: Number(vmid), status: 'stopped', snapshots: [], config });
addGuest('qemu', 'pve2', 200, { name: 'legacy' });
addGuest('lxc', 'pve1', 800, { hostname: 'golden' });

const isTemplate = ({ config }) => Number(config.template) === 1;
const STORAGE_TYPES = { dir: 'file_storage', nfs: 'file_storage', lvmthin: 'block_storage', pbs: 'archive_storage' };

export const held = () => [
  ...[...guests.values()]
    .filter((guest) => !isTemplate(guest))
    .map(({ vmid, type }) => ({ name: `proxmox:${vmid}`, type: type === 'lxc' ? 'container' : 'virtual_machine' })),
  ...members.map((node) => ({ name: `proxmox:node:${node}`, type: 'hypervisor' })),
  ...[...storages].map(([id, { type }]) => ({ name: `proxmox:storage:${id}`, type: STORAGE_TYPES[type] })),
  ...[...vnets.keys()].map((id) => ({ name: `proxmox:vnet:${id}`, type: 'vpc' })),
  ...[...subnets.keys()].map((id) => ({ name: `proxmox:subnet:${id}`, type: 'subnet' })),
];

class Refusal extends Error {}

function refuse(reason) {
  throw new Refusal(reason);
}

const task = (node) => `UPID:${node}:00001A2B:0003C4D5:67000000:task::root@pam:`;
const rowsOf = (map, key) => [...map].map(([id, row]) => ({ ...row, [key]: id, digest: '0' }));
const rowOf = (map, key, id) => rowsOf(map, key).find((row) => row[key] === id) ?? refuse(`'${id}' does not exist`);

function summary(guest) {
  const { type, node, vmid, status, config } = guest;
  const name = config.name ?? config.hostname;
  return { id: `${type}/${vmid}`, type, node, vmid, status, name, template: Number(isTemplate(guest)) };
}

function nextId() {
  let vmid = 100;
  while (guests.has(vmid)) vmid++;
  return String(vmid);
}

/** The cluster gives a new NIC its address, and a new disk its volume. */
function configure({ vmid, config }, { delete: removed = '', ...settings }) {
  for (const [key, value] of Object.entries(settings)) {
    if (/^net\d/.test(key)) config[key] = value.replace(/^virtio(?=,|$)/, 'virtio=BC:24:11:00:00:01');
    else config[key] = value.replace(/^([\w-]+):(\d+)(?=,|$)/, `$1:vm-${vmid}-disk-0,size=$2G`);
  }
  for (const key of removed.split(',')) delete config[key];
}

function answerForGuest(guest, call, params) {
  const { node, type, config, snapshots } = guest;
  const [, power] = /^POST \/status\/(\w+)$/.exec(call) ?? [];
  if (call === 'GET /config') return config;
  if (call === 'GET /status/current') return summary(guest);
  if (call === 'GET /snapshot') return [...snapshots, { name: 'current' }];
  if (power && isTemplate(guest)) refuse("you can't start a vm if it's a template");
  if (power) guest.status = power === 'shutdown' ? 'stopped' : 'running';
  else if (call.endsWith(' /config')) configure(guest, params);
  else if (call === 'POST /template') config.template = 1;
  else if (call === 'POST /migrate') guest.node = params.target;
  else if (call === 'POST /snapshot') snapshots.push({ name: params.snapname, snaptime: snapshots.length });
  else if (call === 'POST /clone') addGuest(type, node, params.newid, { name: params.name ?? params.hostname });
  else if (call === 'DELETE ') guests.delete(guest.vmid);
  else if (call !== 'PUT /sendkey') return undefined;
  return call.startsWith('PUT') ? null : task(node);
}

function createGuest({ vmid, ...settings }, node, type) {
  if (Number(settings.memory) < 16) refuse('memory: value must have a minimum value of 16');
  addGuest(type, node, vmid, {});
  configure(guests.get(Number(vmid)), settings);
  return task(node);
}

/** A member's own list has the vmid of a container as a string, and `template` only where it is set. */
const guestsOn = (node, type) =>
  [...guests.values()]
    .filter((guest) => guest.node === node && guest.type === type)
    .map(summary)
    .map(({ vmid, name, status, template }) => ({
      vmid: type === 'lxc' ? String(vmid) : vmid,
      name,
      status,
      ...(template && { template }),
    }));

const memberRows = () => members.map((node) => ({ id: `node/${node}`, type: 'node', node, status: 'online' }));
const done = () => null;

const ROUTES = {
  'GET /version': () => ({ version: '8.4.1', release: '8.4' }),
  'GET /cluster/nextid': nextId,
  'GET /cluster/resources': ({ type }) => (type === 'node' ? memberRows() : [...guests.values()].map(summary)),
  'GET /cluster/status': () => [
    { type: 'cluster', id: 'cluster', name: 'lab', nodes: members.length, quorate: 1 },
    ...members.map((name) => ({ type: 'node', id: `node/${name}`, name, online: 1 })),
  ],
  'GET /cluster/config/join': () => ({ nodelist: members.map((name) => ({ name })), totem: { cluster_name: 'lab' } }),
  'GET /nodes': memberRows,
  'GET /nodes/*/version': () => ({ version: '8.4.1' }),
  'GET /nodes/*/network': () => [{ iface: 'vmbr0', type: 'bridge', active: 1 }],
  'GET /nodes/*/dns': () => ({ search: 'example.org' }),
  'PUT /nodes/*/dns': done,
  'GET /nodes/*/firewall/options': () => ({ enable: 1 }),
  'GET /nodes/*/ceph/mon': () => [{ name: 'pve1' }],
  'GET /nodes/*/tasks/*/status': () => ({ status: 'stopped', exitstatus: 'OK' }),
  'GET /nodes/*/storage/*/content': (_, node, id) => VOLUMES[id] ?? [],
  'GET /nodes/*/(qemu|lxc)': (_, node, type) => guestsOn(node, type),
  'POST /nodes/*/(qemu|lxc)': createGuest,
  'GET /storage': () => rowsOf(storages, 'storage'),
  'GET /storage/*': (_, id) => rowOf(storages, 'storage', id),
  'POST /storage': ({ storage, ...row }) => done(storages.set(storage, row)),
  'DELETE /storage/*': (_, id) => done(storages.delete(id)),
  'GET /pools': ({ poolid }) => (poolid ? [rowOf(pools, 'poolid', poolid)] : rowsOf(pools, 'poolid')),
  'POST /pools': ({ poolid }) => done(pools.set(poolid, { members: [] })),
  'PUT /pools': ({ poolid, vms }) => done(pools.get(poolid).members.push(summary(guests.get(Number(vms))))),
  'GET /access/users': () => rowsOf(users, 'userid'),
  'GET /access/users/*': (_, id) => rowOf(users, 'userid', id),
  'POST /access/users': ({ userid }) => done(users.set(userid, { enable: 1 })),
  'PUT /cluster/sdn': () => task('pve1'),
  'GET /cluster/sdn/vnets': () => rowsOf(vnets, 'vnet'),
  'POST /cluster/sdn/vnets': ({ vnet, zone }) => done(vnets.set(vnet, { zone, type: 'vnet' })),
  'GET /cluster/sdn/vnets/*/firewall/rules': () => [],
  'GET /cluster/sdn/vnets/*/subnets': (_, id) => rowsOf(subnets, 'subnet').filter(({ vnet }) => vnet === id),
  'POST /cluster/sdn/vnets/*/subnets': ({ subnet: cidr }, vnet) =>
    done(subnets.set(`${vnets.get(vnet).zone}-${cidr.replace('/', '-')}`, { vnet, cidr, type: 'subnet' })),
  'DELETE /cluster/sdn/vnets/*/subnets/*': (_, vnet, id) => done(subnets.delete(id)),
};

function dataFor(method, path, params) {
  const [, node, type, vmid, rest] = /^\/nodes\/(\w+)\/(qemu|lxc)\/(\d+)(.*)$/.exec(path) ?? [];
  if (vmid) {
    const guest = guests.get(Number(vmid));
    if (guest?.node !== node || guest.type !== type) refuse(`Configuration file '${vmid}.conf' does not exist`);
    return answerForGuest(guest, `${method} ${rest}`, params);
  }
  for (const [route, handle] of Object.entries(ROUTES)) {
    const match = new RegExp(`^${route.replaceAll('*', '([^/]+)')}$`).exec(`${method} ${path}`);
    if (match) return handle(params, ...match.slice(1));
  }
  return undefined;
}

export function answer({ method, url, body }) {
  const path = decodeURIComponent(url.pathname).replace('/api2/json', '');
  try {
    const data = dataFor(method, path, { ...Object.fromEntries(url.searchParams), ...body });
    return data === undefined ? undefined : { body: { data } };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { status: 500, body: { data: null, errors: { reason: error.message } } };
  }
}
