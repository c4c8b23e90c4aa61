// Several BIG-IPs, told apart by host name and port, with as much of iControl REST as the project's tasks need.
const VERSION = 'ver=17.1.1';
const PASSWORD = 'open-sesame';
const TOKEN = 'N4QZ7KXW2PLD5RTY';

/** What each kind of object has, unless a request says otherwise. */
const DEFAULTS = {
  'ltm/monitor/http': { defaultsFrom: '/Common/http', destination: '*:*', interval: 5, timeout: 16 },
  'ltm/node': { session: 'user-enabled', state: 'unchecked', monitor: 'default', fqdn: { addressFamily: 'ipv4' } },
  'ltm/pool': { loadBalancingMode: 'round-robin', membersReference: {} },
  'ltm/pool/members': { session: 'user-enabled', state: 'unchecked', monitor: 'default', fqdn: {} },
  'ltm/virtual': { enabled: true, ipProtocol: 'tcp', profilesReference: {}, policiesReference: {} },
  'net/tunnels/gre': {},
  'net/tunnels/ipip': {},
};

const devices = new Map(
  ['edge.lb.test', 'edge.lb.test:8443', 'east.lb.test', 'west.lb.test', 'spare.lb.test', 'old.lb.test'].map(
    (address) => [address, new Map()],
  ),
);
devices.get('west.lb.test').set('ltm/pool/~Common~shop', entity('ltm/pool', 'ltm/pool', { name: 'shop' }));

// Nothing listens on the port at which the project looks for dark.lb.test, and locked.lb.test knows no password.
export const hosts = ['edge', 'east', 'west', 'spare', 'old', 'dark', 'locked'].map((name) => `${name}.lb.test`);
export const ports = [443, 8443];
export const held = () => [...devices.keys()].map((name) => ({ name, type: 'load_balancer' }));

const refuse = (code, message) => ({ status: code, body: { code, message, errorStack: [] } });

function entity(kind, collection, { name, partition = 'Common', ...fields }) {
  const selfLink = `https://localhost/mgmt/tm/${collection}/~${partition}~${name}?${VERSION}`;
  return { ...DEFAULTS[kind], ...fields, name, partition, fullPath: `/${partition}/${name}`, selfLink };
}

function answerSystem(path, { url, body }) {
  if (path === 'sys') return { body: { selfLink: `https://localhost/mgmt/tm/sys?${VERSION}`, items: [] } };
  if (path === 'sys/provision') return { body: { items: [{ name: 'ltm', fullPath: 'ltm', level: 'nominal' }] } };
  if (/^ltm\/(profile|message-routing)\//.test(path)) return { body: { items: [] } };
  if (path === 'sys/config') return { body: { kind: 'tm:sys:config:savestate', command: 'save' } };
  if (path === 'util/bash') return { body: { ...body, commandResult: `hostname ${url.hostname}\n` } };
  return undefined;
}

function answerCollection(objects, kind, path, { method, url, body }) {
  if (method === 'GET') {
    const items = [...objects].filter(([key]) => key.replace(/\/~[^/]+$/, '') === path).map(([, item]) => item);
    // A module reads page after page, until one is empty.
    const page = items.slice(Number(url.searchParams.get('$skip')));
    return { body: { items: page.slice(0, Number(url.searchParams.get('$top') ?? Infinity)) } };
  }
  if (body.pool && !objects.has(`ltm/pool/${body.pool.replaceAll('/', '~')}`))
    return refuse(400, `01020036:3: The requested pool (${body.pool}) was not found.`);
  const made = entity(kind, path, body);
  objects.set(`${path}/~${made.partition}~${made.name}`, made);
  return { body: made };
}

function answerObject(objects, path, { method, body }) {
  const found = objects.get(path);
  if (!found) return refuse(404, `01020036:3: The requested object (${path}) was not found.`);
  if (method === 'DELETE') objects.delete(path);
  return { body: method === 'PATCH' ? Object.assign(found, body) : found };
}

export function answer(request) {
  const { url, headers, body } = request;
  const objects = devices.get(url.host);
  if (url.pathname === '/mgmt/shared/authn/login')
    return objects && body.password === PASSWORD
      ? { body: { token: { token: TOKEN, timeout: 1200 } } }
      : refuse(401, 'Authentication failed.');
  if (headers['x-f5-auth-token'] !== TOKEN) return refuse(401, 'Authorization failed.');
  if (url.pathname === `/mgmt/shared/authz/tokens/${TOKEN}`) return { body: { token: TOKEN } };
  if (url.pathname === '/mgmt/shared/iapp/global-installed-packages') return { body: { items: [] } };

  const path = decodeURIComponent(url.pathname).replace(/^\/mgmt\/tm\/|\/$/g, '');
  const kind = path.replace(/\/~[^/]+/g, '');
  if (!(kind in DEFAULTS)) return answerSystem(path, request);
  return /\/~[^/]+$/.test(path) ? answerObject(objects, path, request) : answerCollection(objects, kind, path, request);
}
