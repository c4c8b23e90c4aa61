// Azure's login and Resource Manager, for one subscription. Every operation is done by the time of its first reply.
export const hosts = ['login.microsoftonline.com', 'management.azure.com', 'shopfiles.blob.core.windows.net'];

const SUBSCRIPTION = '/subscriptions/5b1f0c7e-3d52-4a86-9c41-7e20a6d8f913';

/** Each type as Azure spells it, and the type of node that it is. */
const TYPES = {
  'Microsoft.Compute/disks': 'block_storage',
  'Microsoft.Compute/snapshots': null,
  'Microsoft.Compute/virtualMachines': 'virtual_machine',
  'Microsoft.Compute/virtualMachines/extensions': null,
  'Microsoft.Network/networkInterfaces': null,
  'Microsoft.Network/networkSecurityGroups': 'firewall',
  'Microsoft.Network/virtualNetworks': 'vpc',
  'Microsoft.Network/virtualNetworks/subnets': 'subnet',
  'Microsoft.Sql/servers': 'database_relational',
  'Microsoft.Sql/servers/databases': 'database_relational',
  'Microsoft.Storage/storageAccounts': 'object_storage',
  'Microsoft.Web/serverfarms': 'auto_scaling_group',
};

/** By id in lower case, since Azure finds a resource however its id is spelled. */
const groups = new Map();
const resources = new Map();

const lower = (text) => text.toLowerCase();
const find = (id) => resources.get(lower(id));
const under = (id) => [...resources.values()].filter((each) => lower(each.id).startsWith(`${lower(id)}/`));
const error = (status, code) => ({ status, body: { error: { code, message: code } } });

export const held = () =>
  [...resources.values()]
    .filter(({ type, kind }) => TYPES[type] && !kind?.includes('system'))
    .map(({ id, type }) => ({ name: lower(id), type: TYPES[type] }));

function store(id, type, sent) {
  const properties = { ...sent.properties, provisioningState: 'Succeeded' };
  const resource = { ...sent, id, name: id.split('/').at(-1), type, properties };
  resources.set(lower(id), resource);
  COMPLETE[type]?.(resource);
  return resource;
}

const viewOf = (power) => ({
  statuses: [
    { code: 'ProvisioningState/succeeded', displayStatus: 'Provisioning succeeded' },
    { code: `PowerState/${power}`, displayStatus: `VM ${power}` },
  ],
});

/** What Azure adds to a resource of its own accord. */
const COMPLETE = {
  'Microsoft.Compute/virtualMachines': ({ id, name, location, properties }) => {
    const { osDisk } = properties.storageProfile;
    const disk = id.replace(/virtualMachines\/.*/, `disks/${osDisk.name ?? name}`);
    if (!find(disk)) {
      const made = { diskSizeGB: 30, creationData: { createOption: 'FromImage' } };
      store(disk, 'Microsoft.Compute/disks', {
        location,
        managedBy: id,
        sku: { name: 'Standard_LRS' },
        properties: made,
      });
    }
    Object.assign(osDisk, { osType: 'Linux', managedDisk: { ...osDisk.managedDisk, id: disk } });
    properties.storageProfile.dataDisks ??= [];
    properties.instanceView = viewOf('running');
    delete properties.osProfile.adminPassword;
  },
  'Microsoft.Network/networkInterfaces': ({ properties }) => {
    properties.dnsSettings = { dnsServers: [], appliedDnsServers: [] };
  },
  'Microsoft.Network/networkSecurityGroups': ({ properties }) => {
    properties.securityRules ??= [];
    properties.defaultSecurityRules = [];
  },
  'Microsoft.Sql/servers': ({ id, name, location, properties }) => {
    Object.assign(properties, { state: 'Ready', version: '12.0', fullyQualifiedDomainName: `${name}.example` });
    delete properties.administratorLoginPassword;
    store(`${id}/databases/master`, 'Microsoft.Sql/servers/databases', { location, kind: 'v12.0,system' });
  },
  'Microsoft.Sql/servers/databases': (database) => {
    database.sku ??= { name: 'Basic', tier: 'Basic', capacity: 5 };
    Object.assign(database.properties, { status: 'Online', databaseId: crypto.randomUUID() });
  },
  'Microsoft.Storage/storageAccounts': ({ name, properties }) => {
    properties.primaryEndpoints = { blob: `https://${name}.blob.core.windows.net/` };
    properties.networkAcls = { bypass: 'AzureServices', defaultAction: 'Allow', ipRules: [], virtualNetworkRules: [] };
  },
};

// The subscription begins with a snapshot of a disk that is gone.
const ARCHIVE = `${SUBSCRIPTION}/resourceGroups/Archive`;
const OLD = `${ARCHIVE}/providers/Microsoft.Compute`;
groups.set(lower(ARCHIVE), { id: ARCHIVE, name: 'Archive', location: 'westeurope' });
store(`${OLD}/snapshots/monday`, 'Microsoft.Compute/snapshots', {
  location: 'westeurope',
  properties: { creationData: { createOption: 'Copy', sourceResourceId: `${OLD}/disks/gone` } },
});

function login({ url }) {
  const tenant = `${url.origin}/${url.pathname.split('/')[1]}`;
  if (url.pathname.endsWith('/token')) return { body: { token_type: 'Bearer', expires_in: 3599, access_token: 't' } };
  const [authorization_endpoint, token_endpoint] = ['authorize', 'token'].map((end) => `${tenant}/oauth2/v2.0/${end}`);
  return { body: { issuer: `${tenant}/v2.0`, authorization_endpoint, token_endpoint } };
}

function onGroup({ method, body }, id) {
  if (method === 'PUT') {
    const name = id.split('/').at(-1);
    const properties = { provisioningState: 'Succeeded' };
    groups.set(lower(id), { ...body, id: `${SUBSCRIPTION}/resourceGroups/${name}`, name, properties });
  }
  const group = groups.get(lower(id));
  if (!group) return error(404, 'ResourceGroupNotFound');
  return method === 'HEAD' ? { status: 204 } : { body: group };
}

/** Compute has the resource group in capitals when it lists a whole subscription. */
function list(scope, type) {
  const shouts = scope === SUBSCRIPTION && type.startsWith('Microsoft.Compute/');
  const spelled = (id) => (shouts ? id.replace(/(?<=resourceGroups\/)[^/]+/, (name) => name.toUpperCase()) : id);
  const found = under(scope).filter((each) => each.type === type);
  return { body: { value: found.map((each) => ({ ...each, id: spelled(each.id) })) } };
}

/** The reply spells an id as the request did. */
function onResource({ method, body }, id, type) {
  const old = find(id);
  if (method === 'PUT') return { body: { ...store(old?.id ?? id, type, body), id } };
  if (method === 'DELETE') {
    if (!old) return { status: 204 };
    if (old.managedBy && find(old.managedBy)) return error(409, 'OperationNotAllowed');
    for (const each of [old, ...under(id)]) resources.delete(lower(each.id));
    return {};
  }
  if (!old) return error(404, 'ResourceNotFound');
  if (method === 'PATCH') Object.assign(old, body, { properties: { ...old.properties, ...body.properties } });
  return { body: { ...old, id } };
}

/** What lies below a resource and is no resource. */
const ACTIONS = {
  instanceView: ({ properties }) => ({ body: properties.instanceView }),
  listKeys: () => ({ body: { keys: [{ keyName: 'key1', value: btoa('key'), permissions: 'FULL' }] } }),
  'blobServices/default': () => ({ body: { properties: { cors: { corsRules: [] } } } }),
  powerOff: ({ properties }) => {
    properties.instanceView = viewOf('stopped');
    return {};
  },
};

const IMAGES = /\/publishers\/.*\/versions$/;

export function answer(request) {
  const { host, pathname } = request.url;
  if (host.startsWith('login.')) return login(request);
  if (host.includes('.blob.')) return { status: 403, headers: { 'x-ms-error-code': 'AuthorizationFailure' } };
  const path = pathname.replace(/\/+/g, '/').replace(/\/$/, '');
  if (IMAGES.test(path)) return { body: [{ name: '1.0.0', location: 'westeurope', id: `${path}/1.0.0` }] };
  if (path.endsWith('/vmSizes')) return { body: { value: [{ name: 'Standard_B1s' }] } };
  if (path.endsWith('/checkNameAvailability')) return { body: { nameAvailable: true } };
  if (/\/resourcegroups\/[^/]+$/i.test(path)) return onGroup(request, path);

  const [scope, rest] = path.split(/\/providers\/|\/resources$/);
  if (scope !== SUBSCRIPTION && !groups.has(lower(scope))) return error(404, 'ResourceGroupNotFound');
  if (rest === '') {
    const listed = under(scope).filter(({ type }) => !type.endsWith('/subnets'));
    return { body: { value: listed.map(({ id, name, type, location }) => ({ id, name, type, location })) } };
  }
  const action = Object.keys(ACTIONS).find((name) => path.endsWith(`/${name}`));
  if (action) {
    const resource = find(path.slice(0, -action.length - 1));
    return resource ? ACTIONS[action](resource) : error(404, 'ResourceNotFound');
  }

  const [namespace, ...parts] = rest.split('/');
  const asked = [namespace, ...parts.filter((_, index) => index % 2 === 0)].join('/');
  const type = Object.keys(TYPES).find((each) => lower(each) === lower(asked));
  if (!type) return undefined;
  const isList = parts.length % 2 === 1;
  const parent = parts.length > 2 ? `${scope}/providers/${namespace}/${parts[0]}/${parts[1]}` : undefined;
  if (parent && !find(parent)) return error(404, 'ParentResourceNotFound');
  return isList ? list(parent ?? scope, type) : onResource(request, path, type);
}
