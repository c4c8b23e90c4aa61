// Four ONTAP 9.14 clusters. Two are behind one gateway's address, on ports of their own.
import { randomUUID } from 'node:crypto';

export const hosts = ['east.example.org', 'west.example.org', 'gateway.example.org'];
export const ports = [443, 8441, 8442];

const ADDRESSES = ['east.example.org', 'west.example.org', 'gateway.example.org:8441', 'gateway.example.org:8442'];
const clusters = new Map(ADDRESSES.map((address) => [address, new Map()]));

const LOGIN = `Basic ${btoa('admin:s3cret-word')}`;
const VERSION = { full: 'NetApp Release 9.14.1', generation: 9, major: 14, minor: 1 };
const SVMS = [{ name: 'svm1', uuid: randomUUID() }];
const TABLE = /^\/api\/(storage\/volumes(?:\/[^/]+\/snapshots)?|cluster\/(?:peers|ntp\/servers))(?:\/([^/]+))?$/;

export const held = () => [...clusters.keys()].map((name) => ({ name, type: 'file_storage' }));

const refusal = (status, message) => ({ status, body: { error: { message, code: '4' } } });
const listing = (records) => ({ body: { records, num_records: records.length } });
const fieldOf = (record, path) => path.split('.').reduce((value, key) => value?.[key], record);

/** ONTAP takes `svm.name` in a body for `svm: {name}`. */
function assign(record, body) {
  for (const [path, value] of Object.entries(body)) {
    const keys = path.split('.');
    keys.slice(0, -1).reduce((parent, key) => (parent[key] ??= {}), record)[keys.at(-1)] = value;
  }
  return record;
}

function list(records, { searchParams }) {
  const filters = [...searchParams].filter(([key]) => ['name', 'svm.name', 'server'].includes(key));
  return listing([...records.values()].filter((each) => filters.every(([key, text]) => fieldOf(each, key) === text)));
}

function create(records, table, body) {
  const record = assign({ uuid: body.server ?? randomUUID() }, body);
  if (table === 'storage/volumes') {
    if (record.aggregates[0].name !== 'aggr1') return refusal(400, 'Aggregate not found.');
    assign(record, { state: 'online', style: 'flexvol', type: 'rw', 'space.size': record.size });
  }
  if (table === 'cluster/peers') record.name = record.remote.name = `peer-${record.remote.ip_addresses[0]}`;
  records.set(record.uuid, record);
  return { status: 201, ...listing([record]) };
}

export function answer({ method, url, headers, body }) {
  const tables = clusters.get(url.host);
  if (headers.authorization !== LOGIN) return { status: 401, body: 'Unauthorized' };
  if (url.pathname === '/api/cluster') return { body: { name: 'cluster1', version: VERSION } };
  if (url.pathname === '/api/private/cli/version') return listing([{ version: VERSION.full }]);
  if (url.pathname === '/api/cluster/nodes')
    return listing([{ name: 'node1', service_processor: { state: 'online' } }]);
  if (url.pathname === '/api/svm/svms') return list(SVMS, url);
  const [, table, id] = TABLE.exec(url.pathname) ?? [];
  if (!table) return undefined;
  if (!tables.has(table)) tables.set(table, new Map());
  const records = tables.get(table);
  if (!id) return method === 'GET' ? list(records, url) : create(records, table, body);
  if (!records.has(id)) return refusal(404, "entry doesn't exist");
  if (method === 'DELETE') records.delete(id);
  if (method === 'PATCH') assign(records.get(id), body);
  return { body: method === 'GET' ? records.get(id) : {} };
}
