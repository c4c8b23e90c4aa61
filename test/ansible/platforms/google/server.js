// Compute Engine, Cloud SQL, Cloud Storage, Pub/Sub, Memorystore and Spanner, as their REST references describe them.
// Each resource is kept under its service and path, such as `compute/projects/shop/global/networks/net`.
const SERVICES = ['compute', 'sqladmin', 'storage', 'pubsub', 'redis', 'spanner'];
export const hosts = [...SERVICES, 'www'].map((service) => `${service}.googleapis.com`);

/** Compute Engine answers at compute.googleapis.com, but its links have this host. */
const COMPUTE = 'https://www.googleapis.com/compute/v1/';
const SQL = 'https://sqladmin.googleapis.com/sql/v1beta4/';
const PAGE = 2;

const resources = new Map();
const operations = new Map();
let serial = 0n;

const nextId = () => String(4_100_000_000_000_000_000n + ++serial);
const last = (path) => path.split('/').at(-1);
const parentOf = (path) => path.replace(/\/[^/]+$/, '');
const pathIn = (link) => /projects\/.+/.exec(link)[0];
const all = (pattern) => [...resources].filter(([key]) => pattern.test(key)).map(([, resource]) => resource);
const refuse = (code, reason, message) => ({
  status: code,
  body: { error: { code, message, errors: [{ message, domain: 'global', reason }] } },
});
const notFound = (path) => refuse(404, 'notFound', `The resource '${path}' was not found`);

function list(service, collection, field, query) {
  const found = all(new RegExp(`^${service}/${collection}/[^/]+$`));
  const start = Number(query.get('pageToken') ?? 0);
  const nextPageToken = start + PAGE < found.length ? String(start + PAGE) : undefined;
  return { body: { [field]: found.length > 0 ? found.slice(start, start + PAGE) : undefined, nextPageToken } };
}

/** An operation is done when it is first polled. */
function start(key, running, done) {
  operations.set(key, { ...running, ...done });
  return { body: running };
}

function computeOperation(path, operationType, error) {
  const name = `operation-${nextId()}`;
  const own = `${/^projects\/[^/]+\/(global|\w+\/[^/]+)/.exec(path)[0]}/operations/${name}`;
  const running = { kind: 'compute#operation', id: nextId(), name, operationType, status: 'RUNNING' };
  const links = { targetLink: COMPUTE + path, selfLink: COMPUTE + own };
  return start(`compute/${own}`, { ...running, ...links }, { status: 'DONE', error });
}

function insert(collection, fields) {
  const path = `${collection}/${fields.name}`;
  const kind = `compute#${last(collection).replace(/(?<=ss)es$|s$/, '')}`;
  const resource = { ...fields, kind, id: nextId(), selfLink: COMPUTE + path, labelFingerprint: '42WmSpB8rSM=' };
  resources.set(`compute/${path}`, resource);
  return resource;
}

/** A machine's boot disk is a disk of its own, with the machine's name. */
function insertInstance(collection, fields) {
  const bootDisk = () => insert(`${parentOf(collection)}/disks`, { name: fields.name, sizeGb: '10' }).selfLink;
  const disks = fields.disks.map((disk) => ({ ...disk, source: disk.source ?? bootDisk() }));
  return insert(collection, { ...fields, disks, status: 'RUNNING', tags: { fingerprint: '42WmSpB8rSM=' } });
}

function create(collection, fields) {
  const missing = [fields.network, fields.target].find((link) => link && !resources.has(`compute/${pathIn(link)}`));
  if (missing) return notFound(pathIn(missing));
  const path = `${collection}/${fields.name}`;
  if (fields.machineType?.endsWith('a3-highgpu-8g'))
    return computeOperation(path, 'insert', { errors: [{ code: 'QUOTA_EXCEEDED', message: 'Quota exceeded.' }] });
  const resource = (last(collection) === 'instances' ? insertInstance : insert)(collection, fields);
  if (last(collection) === 'addresses') Object.assign(resource, { address: `203.0.113.${serial}`, status: 'RESERVED' });
  if (last(collection) === 'forwardingRules') {
    resource.loadBalancingScheme ??= 'EXTERNAL';
    const address = all(/\/addresses\//).find((each) => each.address === fields.IPAddress);
    if (address) Object.assign(address, { status: 'IN_USE', users: [...(address.users ?? []), resource.selfLink] });
  }
  return computeOperation(path, 'insert');
}

function remove(path, { selfLink, disks = [] }) {
  const user = all(/^compute\//).find(({ network }) => network === selfLink);
  if (user) return refuse(400, 'resourceInUseByAnotherResource', `'${path}' is already being used by '${user.name}'`);
  for (const link of [selfLink, ...disks.filter(({ autoDelete }) => autoDelete).map(({ source }) => source)])
    resources.delete(`compute/${pathIn(link)}`);
  return computeOperation(path, 'delete');
}

const METHODS = {
  setLabels: (resource, { labels }) => (resource.labels = labels),
  setTags: (resource, tags) => (resource.tags = tags),
  resize: (resource, { sizeGb }) => (resource.sizeGb = String(sizeGb)),
  stop: (resource) => (resource.status = 'TERMINATED'),
  attachDisk: (resource, disk) => resource.disks.push(disk),
  createSnapshot: ({ selfLink, id }, { name }) =>
    insert(`${pathIn(selfLink).split('/zones/')[0]}/global/snapshots`, {
      name,
      sourceDisk: selfLink,
      sourceDiskId: id,
      status: 'READY',
    }),
};

function compute({ method, path, body, query }) {
  const [, collection, name, verb] = /^(projects\/[^/]+\/(?:global|\w+\/[^/]+)\/\w+)(?:\/([^/]+))?(?:\/(\w+))?$/.exec(
    path,
  );
  if (!name) return method === 'POST' ? create(collection, body) : list('compute', collection, 'items', query);
  const own = `${collection}/${name}`;
  const resource = resources.get(`compute/${own}`);
  if (!resource) return notFound(own);
  if (method === 'GET') return { body: resource };
  if (method === 'DELETE') return remove(own, resource);
  if (verb) METHODS[verb](resource, body);
  else Object.assign(resource, body);
  return computeOperation(own, verb ?? 'patch');
}

function sqladmin({ method, path, body, query }) {
  const [, project, , instance] = path.split('/');
  const isCollection = /\/(instances|databases)$/.test(path);
  // Cloud SQL does not tell an instance that is missing from one that is forbidden.
  if (instance && !resources.has(`sqladmin/projects/${project}/instances/${instance}`))
    return refuse(403, 'notAuthorized', 'The client is not authorized to make this request.');
  if (method === 'GET' && isCollection) return list('sqladmin', path, 'items', query);
  const own = isCollection ? `${path}/${body.name}` : path;
  const key = `sqladmin/${own}`;
  if (!isCollection && !resources.has(key)) return notFound(own);
  if (method === 'GET') return { body: resources.get(key) };
  if (method === 'DELETE') resources.delete(key);
  else
    resources.set(key, { ...body, project, instance, selfLink: SQL + own, state: instance ? undefined : 'RUNNABLE' });
  const running = { kind: 'sql#operation', name: nextId(), status: 'PENDING', targetLink: SQL + own };
  return start(`sqladmin/projects/${project}/operations/${running.name}`, running, { status: 'DONE' });
}

function storage({ method, path, body }) {
  const name = method === 'POST' ? body.name : last(path);
  const key = `storage/buckets/${name}`;
  if (name === 'taken') return refuse(403, 'forbidden', 'The caller has no access to the bucket.');
  if (method !== 'POST' && !resources.has(key)) return notFound(name);
  if (method === 'DELETE') return resources.delete(key) && { status: 204 };
  if (method !== 'GET') resources.set(key, { ...body, kind: 'storage#bucket', id: name, projectNumber: '7341' });
  return { body: resources.get(key) };
}

function pubsub({ method, path, body, query }) {
  const key = `pubsub/${path}`;
  if (/\/(topics|subscriptions)$/.test(path)) return list('pubsub', path, last(path), query);
  if (method === 'PUT') resources.set(key, { ...body, name: path });
  if (!resources.has(key)) return notFound(path);
  if (method !== 'DELETE') return { body: resources.get(key) };
  resources.delete(key);
  for (const each of all(/^pubsub\//).filter(({ topic }) => topic === path)) each.topic = '_deleted-topic_';
  return { body: {} };
}

/** The newer services give each resource its path as `name`, and put it in the `response` of an operation. */
function longRunning({ service, method, path, body, query }) {
  const finish = (own, response) => {
    const name = `${own}/operations/${nextId()}`;
    return start(`${service}/${name}`, { name, metadata: { target: own } }, { done: true, response });
  };
  if (method === 'POST') {
    const id = query.get('instanceId') ?? body.instanceId ?? /`(.+)`/.exec(body.create_statement)[1];
    const resource = { ...(service === 'redis' ? body : body.instance), name: `${path}/${id}`, state: 'READY' };
    resources.set(`${service}/${resource.name}`, resource);
    return finish(resource.name, resource);
  }
  if (/\/(instances|databases)$/.test(path)) return list(service, path, last(path), query);
  const resource = resources.get(`${service}/${path}`);
  if (!resource) return notFound(path);
  if (method === 'GET') return { body: resource };
  resources.delete(`${service}/${path}`);
  return service === 'redis' ? finish(path, { '@type': 'type.googleapis.com/google.protobuf.Empty' }) : { body: {} };
}

const APIS = { compute, sqladmin, storage, pubsub, redis: longRunning, spanner: longRunning };

export function answer({ method, url, headers, body }) {
  if (headers.authorization !== 'Bearer let-me-in') return refuse(401, 'authError', 'Invalid Credentials');
  const service = url.hostname.split('.')[0].replace('www', 'compute');
  const path = url.pathname.replace(/^.*?\/v1\w*\//, '');
  const operation = operations.get(`${service}/${path}`);
  return operation ? { body: operation } : APIS[service]({ service, method, path, body, query: url.searchParams });
}

const NODES = [
  [/^compute\/.*\/networks\//, 'vpc'],
  [/^compute\/.*\/subnetworks\//, 'subnet'],
  [/^compute\/.*\/disks\//, 'block_storage'],
  [/^compute\/.*\/instances\//, 'virtual_machine'],
  [/^compute\/.*\/routers\//, 'router'],
  [/^compute\/.*\/targetVpnGateways\//, 'gateway'],
  [/^compute\/.*\/forwardingRules\//, 'load_balancer', ({ target }) => target.includes('/targetPools/')],
  [/^(sqladmin|spanner)\/.*\/instances\/[^/]+$/, 'database_relational'],
  [/^storage\//, 'object_storage'],
  [/^pubsub\/.*\/topics\//, 'message_queue'],
  [/^redis\//, 'database_cache'],
];

export const held = () =>
  [...resources].flatMap(([key, resource]) =>
    NODES.filter(([pattern, , isOne]) => pattern.test(key) && (isOne?.(resource) ?? true)).map(([, type]) => ({
      name: `//${key.replace(/^sqladmin/, 'cloudsql').replace('/', '.googleapis.com/')}`,
      type,
    })),
  );

// What the project had before: a snapshot of a deleted disk, and a subscription to a deleted topic.
insert('projects/shop/global/snapshots', {
  name: 'last-year',
  sourceDisk: `${COMPUTE}projects/shop/zones/us-east1-b/disks/gone`,
  status: 'READY',
});
resources.set('pubsub/projects/shop/subscriptions/orphan', {
  name: 'projects/shop/subscriptions/orphan',
  topic: '_deleted-topic_',
});
