// Hetzner's Cloud API, its API for storage boxes, and the Robot web service. Each kind is numbered from 1, so that ids
// of different kinds are equal. Every action has ended when it is returned.
const ROBOT = 'robot-ws.your-server.de';
export const hosts = ['api.hetzner.cloud', 'api.hetzner.com', ROBOT];

const created = '2026-01-01T00:00:00+00:00';
const location = { id: 1, name: 'fsn1', network_zone: 'eu-central' };
const serverType = { id: 1, name: 'cx22', architecture: 'x86', locations: [] };
const image = { id: 1, name: 'debian-12', architecture: 'x86' };
const balancerType = { id: 1, name: 'lb11' };
const action = { id: 1, command: 'change', status: 'success', progress: 100, resources: [], error: null };

/** What the API adds to a new resource. */
const DEFAULTS = {
  servers: () => ({
    status: 'running',
    server_type: serverType,
    image,
    location,
    public_net: { ipv4: null, ipv6: null, floating_ips: [], firewalls: [] },
    private_net: [],
    rescue_enabled: false,
  }),
  volumes: () => ({ location, server: null }),
  networks: () => ({ subnets: [], routes: [], servers: [] }),
  firewalls: () => ({ rules: [], applied_to: [] }),
  load_balancers: () => ({
    load_balancer_type: balancerType,
    location,
    public_net: { enabled: true, ipv4: { ip: '192.0.2.1', dns_ptr: null }, ipv6: { ip: '2001:db8::1', dns_ptr: null } },
    private_net: [],
    services: [],
    targets: [],
  }),
  primary_ips: ({ assignee_id: assignee = null }) => ({
    ip: '192.0.2.2',
    location,
    dns_ptr: [],
    assignee_id: assignee,
    assignee_type: assignee === null ? 'unassigned' : 'server',
  }),
  zones: () => ({ status: 'ok', primary_nameservers: [], authoritative_nameservers: { assigned: [], delegated: [] } }),
  storage_boxes: () => ({
    storage_box_type: { id: 1, name: 'bx11', size: 1024 },
    location,
    username: 'u1',
    password: undefined,
    status: 'active',
    server: 'u1.your-storagebox.de',
    system: 'FSN1-BX1',
    snapshot_plan: null,
    stats: { size: 0, size_data: 0, size_snapshots: 0 },
    access_settings: {
      reachable_externally: false,
      samba_enabled: false,
      ssh_enabled: false,
      webdav_enabled: false,
      zfs_enabled: false,
    },
  }),
  ssh_keys: () => ({ fingerprint: '00:11' }),
};

const tables = {
  ...Object.fromEntries(Object.keys(DEFAULTS).map((kind) => [kind, []])),
  locations: [location],
  server_types: [serverType],
  images: [image],
  load_balancer_types: [balancerType],
};
const dedicated = [1, 2].map((number) => ({ server_number: number, server_name: '', cancelled: false }));
const vSwitches = [];

function create(kind, sent) {
  const id = (tables[kind].at(-1)?.id ?? 0) + 1;
  const row = { ...sent, id, created, labels: {}, protection: { delete: false, rebuild: false } };
  tables[kind].push(Object.assign(row, DEFAULTS[kind](sent)));
  return row;
}
create('servers', { name: 'legacy' });

/** A subnet has no id: it is a field of its network. */
const NODES = {
  servers: ['server', 'virtual_machine'],
  volumes: ['volume', 'block_storage'],
  networks: ['network', 'vpc'],
  firewalls: ['firewall', 'firewall'],
  load_balancers: ['load-balancer', 'load_balancer'],
  zones: ['zone', 'dns_service'],
  storage_boxes: ['storage-box', 'file_storage'],
};

export const held = () => [
  ...Object.entries(NODES).flatMap(([kind, [word, type]]) =>
    tables[kind].map(({ id }) => ({ name: `hetzner:${word}:${id}`, type })),
  ),
  ...dedicated.map((server) => ({ name: `hetzner:dedicated-server:${server.server_number}`, type: 'bare_metal' })),
  ...vSwitches
    .filter(({ cancelled }) => !cancelled)
    .map(({ id }) => ({ name: `hetzner:vswitch:${id}`, type: 'switch' })),
];

const failure = (status, code) => ({ status, body: { error: { status, code, message: code, details: {} } } });
const page = (key, rows) => ({
  body: { [key]: rows, meta: { pagination: { page: 1, per_page: 50, next_page: null, last_page: 1 } } },
});

const ACTIONS = {
  add_subnet: (network, subnet) => network.subnets.push({ ...subnet, gateway: '10.0.0.1' }),
  add_target: (balancer, target) => balancer.targets.push({ use_private_ip: false, ...target }),
  add_service: (balancer, service) =>
    balancer.services.push({
      proxyprotocol: false,
      ...service,
      health_check: { protocol: 'tcp', port: service.destination_port, interval: 15, timeout: 10, retries: 3 },
    }),
  attach: (volume, { server }) => Object.assign(volume, { server }),
  detach: (volume) => Object.assign(volume, { server: null }),
  attach_to_network(server, { network }) {
    server.private_net.push({ network, ip: '10.0.1.2', alias_ips: [], mac_address: '86:00:00:00:00:01' });
    tables.networks.find(({ id }) => id === network).servers.push(server.id);
  },
};

function answerForPart(row, method, [part, name], body) {
  if (part === 'actions' && ACTIONS[name]) {
    ACTIONS[name](row, body);
    return { status: 201, body: { action } };
  }
  if (part === 'members') {
    const member = { type: 'server', ip: '10.0.1.2', alias_ips: [], subnet: '10.0.1.0/24', status: 'ok' };
    return page(
      'members',
      row.servers.map((id) => ({ id, ...member })),
    );
  }
  if (part !== 'snapshots') return undefined;
  const snapshot = { id: 9, storage_box: row.id, name: 'first', created, stats: { size: 0, size_filesystem: 0 } };
  return { status: method === 'POST' ? 201 : 200, body: { snapshot, action } };
}

function answerForCloud({ method, url, body }) {
  const [kind, id, ...part] = url.pathname.split('/').slice(2);
  if (kind === 'actions') return { body: { action } };
  const [rows, key] = [tables[kind], kind.replace(/(?<=box)es$|s$/, '')];
  if (!rows) return undefined;
  if (id === undefined && method === 'GET') {
    const wanted = [...url.searchParams].filter(([field]) => field === 'name' || field === 'fingerprint');
    return page(
      kind,
      rows.filter((row) => wanted.every(([field, value]) => row[field] === value)),
    );
  }
  if (id === undefined) {
    if (kind === 'servers' && rows.length >= 3) return failure(403, 'resource_limit_exceeded');
    const row = create(kind, body);
    return { status: 201, body: { [key]: row, action, actions: [], next_actions: [], root_password: null } };
  }
  const row = rows.find((each) => String(each.id) === id || (kind === 'zones' && each.name === id));
  if (!row) return failure(404, 'not_found');
  if (part.length > 0) return answerForPart(row, method, part, body);
  if (method === 'PUT') Object.assign(row, body);
  if (method !== 'DELETE') return { body: { [key]: row } };
  rows.splice(rows.indexOf(row), 1);
  return kind === 'servers' ? { body: { action } } : { status: 204 };
}

function answerForVSwitch(method, id, { name, vlan }) {
  if (id === undefined && method === 'GET') return { body: vSwitches };
  if (id === undefined) vSwitches.push({ id: vSwitches.length + 1, name, vlan: Number(vlan), cancelled: false });
  const vSwitch = id === undefined ? vSwitches.at(-1) : vSwitches[id - 1];
  if (method !== 'DELETE') return { body: { ...vSwitch, server: [], subnet: [], cloud_network: [] } };
  vSwitch.cancelled = true;
  return {};
}

function answerForRobot({ method, url, body }) {
  const [kind, id] = url.pathname.split('/').slice(1);
  if (kind === 'vswitch') return answerForVSwitch(method, id, body);
  if (kind === 'server' && id === undefined) return { body: dedicated.map((server) => ({ server })) };
  const server = dedicated.find((each) => String(each.server_number) === id);
  if (!server) return failure(404, 'SERVER_NOT_FOUND');
  if (kind === 'server') return { body: { server: Object.assign(server, body) } };
  return kind === 'reset' ? { body: { reset: { server_number: server.server_number, type: body.type } } } : undefined;
}

export const answer = (request) => (request.url.hostname === ROBOT ? answerForRobot : answerForCloud)(request);
