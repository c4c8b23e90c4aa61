// Several Redfish services, told apart by host name and port. As the standard says, the service root needs no login.
const LOGIN = { UserName: 'operator', Password: 'pass-w0rd' };
const ROOT = '/redfish/v1';
const SESSIONS = `${ROOT}/SessionService/Sessions`;
const SUBSCRIPTIONS = `${ROOT}/EventService/Subscriptions`;
const DELL = { system: 'System.Embedded.1', manager: 'iDRAC.Embedded.1' };
const OTHER = { system: '1', manager: '1' };

const link = (path) => ({ '@odata.id': path });
const collection = (...paths) => ({ Members: paths.map(link) });
const error = (status, id, Message) => ({
  status,
  body: { error: { code: 'Base.1.12.GeneralError', '@Message.ExtendedInfo': [{ MessageId: id, Message }] } },
});

/** The resources of one BMC, by path. */
function resourcesOf(vendor) {
  const ids = vendor === 'Dell' ? DELL : OTHER;
  const [system, manager] = [`${ROOT}/Systems/${ids.system}`, `${ROOT}/Managers/${ids.manager}`];
  const attributes = `${manager}/Oem/Dell/DellAttributes/${ids.manager}`;
  const services = ['Systems', 'Managers', 'AccountService', 'SessionService', 'EventService'];
  const reset = {
    target: `${system}/Actions/ComputerSystem.Reset`,
    'ResetType@Redfish.AllowableValues': ['On', 'ForceOff'],
  };
  const ofVendor = {
    Dell: {
      [manager]: {
        Model: '16G Monolithic',
        FirmwareVersion: '7.10.90.00',
        Links: { Oem: { Dell: { DellAttributes: [link(attributes)] } } },
      },
      [attributes]: { Id: 'iDRACAttributes', Attributes: { 'Info.1.HWModel': 'iDRAC 9', 'Time.1.Timezone': 'UTC' } },
      [`${manager}/Jobs`]: collection(),
      [`${ROOT}/Registries/ManagerAttributeRegistry`]: { Location: [{ Uri: `${ROOT}/Registries/Manager.json` }] },
      [`${ROOT}/Registries/Manager.json`]: {
        RegistryEntries: { Attributes: [{ AttributeName: 'Time.1.Timezone', Type: 'String' }] },
      },
      [`${ROOT}/UpdateService/Oem/Dell/DellSoftwareInventory`]: { Members: [{ Id: 'DCIM:INSTALLED#BIOS' }] },
    },
    // An iLO ends its links with a slash, and its modules rely on that.
    HPE: {
      [`${ROOT}/Managers`]: collection(`${manager}/`),
      [`${manager}/DateTime`]: { TimeZone: { Index: 0 }, TimeZoneList: [{ Index: 1, Name: 'Lisbon' }] },
    },
  };
  return {
    [ROOT]: {
      Vendor: vendor,
      RedfishVersion: '1.17.0',
      Links: { Sessions: link(SESSIONS) },
      ...Object.fromEntries(services.map((name) => [name, link(`${ROOT}/${name}`)])),
    },
    [`${ROOT}/Systems`]: collection(system),
    [system]: {
      Id: ids.system,
      PowerState: 'Off',
      '@odata.etag': '"1"',
      AssetTag: '',
      Bios: link(`${system}/Bios`),
      Actions: { '#ComputerSystem.Reset': reset },
    },
    [`${system}/Bios`]: {
      Attributes: { BootMode: 'Uefi' },
      '@Redfish.Settings': { SettingsObject: link(`${system}/Bios/Settings`) },
    },
    [`${system}/Bios/Settings`]: { Attributes: {} },
    [`${ROOT}/Managers`]: collection(manager),
    [manager]: { Id: ids.manager },
    [`${ROOT}/AccountService`]: { Accounts: link(`${ROOT}/AccountService/Accounts`) },
    [`${ROOT}/AccountService/Accounts`]: { Members: [{ Id: '2', UserName: LOGIN.UserName }] },
    [`${ROOT}/SessionService`]: { Sessions: link(SESSIONS) },
    [SESSIONS]: collection(),
    [SUBSCRIPTIONS]: collection(),
    ...ofVendor[vendor],
  };
}

const VENDORS = {
  'idrac1.bmc.test': 'Dell',
  'idrac2.bmc.test': 'Dell',
  'ilo1.bmc.test': 'HPE',
  'xcc1.bmc.test': 'Lenovo',
  // One address forwards two of its ports to two servers.
  'lab.bmc.test:8001': 'Dell',
  'lab.bmc.test:8002': 'Dell',
};

/** It belongs to somebody else, and refuses the project's login. */
const LOCKED = 'locked.bmc.test';

const bmcs = new Map(Object.entries({ ...VENDORS, [LOCKED]: 'Dell' }).map(([at, vendor]) => [at, resourcesOf(vendor)]));
let serial = 0;

export const hosts = [...new Set([...bmcs.keys()].map((address) => address.split(':')[0]))];
export const ports = [443, 8001, 8002];
export const held = () => Object.keys(VENDORS).map((name) => ({ name, type: 'bare_metal' }));

function isLoggedIn(resources, path, { method, headers, body }) {
  if (method === 'POST' && path === SESSIONS) return body.Password === LOGIN.Password;
  const basic = `Basic ${btoa(`${LOGIN.UserName}:${LOGIN.Password}`)}`;
  return headers.authorization === basic || `${SESSIONS}/${headers['x-auth-token']?.slice(6)}` in resources;
}

function add(resources, parent, fields) {
  const Id = `${parent.endsWith('/Jobs') ? 'JID_' : ''}${++serial}`;
  const path = `${parent}/${Id}`;
  resources[path] = { ...link(path), Id, ...fields, Password: undefined };
  resources[parent].Members.push(link(path));
  const token = parent === SESSIONS && { 'x-auth-token': `token-${Id}` };
  return { status: 201, body: resources[path], headers: { Location: path, ...token } };
}

function remove(resources, path) {
  const parent = resources[path.replace(/\/[^/]+$/, '')];
  parent.Members = parent.Members.filter((member) => member['@odata.id'] !== path);
  delete resources[path];
  return { body: {} };
}

function patch(resource, { Attributes, ...fields }) {
  Object.assign(resource, fields);
  if (Attributes) Object.assign(resource.Attributes, Attributes);
  return { body: {} };
}

export function answer(request) {
  const { method, url, body } = request;
  const [resources, path] = [bmcs.get(url.host), url.pathname.replace(/\/$/, '')];
  if (path !== ROOT && (url.host === LOCKED || !isLoggedIn(resources, path, request)))
    return error(401, 'Base.1.12.AccessDenied', 'The credentials of this request are missing or invalid.');
  const [target, action] = path.split('/Actions/');
  const resource = resources[target];
  if (!resource) return error(404, 'Base.1.12.ResourceMissingAtURI', `There is no resource at ${path}.`);
  if (action === 'ComputerSystem.Reset') {
    resource.PowerState = body.ResetType === 'On' ? 'On' : 'Off';
    return { status: 204 };
  }
  if (action) return undefined;
  if (method === 'POST') return add(resources, path, body);
  if (method === 'PATCH') return patch(resource, body);
  if (method === 'DELETE') return remove(resources, path);
  return { body: { ...resource, 'Members@odata.count': resource.Members?.length } };
}
