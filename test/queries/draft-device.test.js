// A device that an option names is the node. The address of a cloud or a controller is none.
import { beforeAll, describe, expect, test } from 'vitest';
import { cover } from '../../src/index.js';
import { deviceOf } from '../../src/queries/draft/find-device.js';
import { queriesIn } from '../support/cover.js';
import { asked, collectionOf, drafted, moduleText, needed, one, texts } from '../support/drafts.js';
import { folderOf } from '../support/index.js';

/** `options` maps each name to its description, or to its spec. */
function found(options, summary = 'Manage a setting', collection = 'acme.net') {
  const specs = Object.entries(options).map(([name, each]) => [name, typeof each === 'string' ? {} : each]);
  const describe = (name) => (typeof options[name] === 'string' ? options[name] : '');
  const device = deviceOf({ name: 'setting', summary, collection, options: Object.fromEntries(specs), describe });
  return device && [device.type, ...device.options, device.port].filter(Boolean).join(' ');
}

const password = '';
const provider = { suboptions: texts('server', 'server_port', 'password') };

test.each([
  ['bare_metal idrac_ip', { idrac_ip: '', share_host: 'The address of the share', password }],
  ['bare_metal baseuri', { baseuri: 'Base URI of OOB controller', hostname: 'The new hostname', password }],
  ['bare_metal ilo_host port', { ilo_host: '', port: { default: 443 } }],
  ['bare_metal bmc_address', { bmc_address: '', port: { default: 623 } }],
  ['load_balancer provider.server provider.server_port', { provider, host: 'The IP' }, 'Manage pools on a BIG-IP'],
  ['firewall hostname', { hostname: '', password }, 'Manage rules', 'acme.fw Modules for Acme firewalls'],
  ['switch host', { host: 'The address of the device', password }, 'Manage the ports of a switch'],
  ['block_storage api_url', { api_url: 'The URL of the storage array', api_token: '' }],
  ['host', { host: 'The address of the PDU', password }],
])('finds the device %s', (expected, ...evidence) => {
  expect(found(...evidence)).toBe(expected);
});

test.each([
  ['a vCenter', { hostname: 'The address of the vCenter server', password }, 'Manage port groups on a switch'],
  ['a cluster', { api_host: 'The host of the cluster', api_password: '' }, 'Manage rules on a firewall'],
  ['a manager of firewalls', { host: 'The address of the firewall manager', password }],
  ['a controller', { hostname: '', password }, 'Manage VLANs on a switch', 'acme.net Modules for the Acme controller'],
  ['a cloud', { url: 'The URL to connect to', token: '' }, 'Manage rules on a load balancer', 'acme.cloud'],
  [
    'an API that does not say whose it is',
    { api_url: 'The address of the API', api_key: '' },
    'Set rules on a firewall',
  ],
  [
    'a service with its own address',
    { baseuri: { default: 'https://api.acme.example' }, password },
    'Work on a router',
  ],
  ['what has regions', { hostname: '', region: '', password }, 'Manage routes on a router'],
  ['what has several', { hostname: '', firewall_id: { required: true }, password }, 'Manage rules on a firewall'],
  ['what makes firewalls', { hostname: '', password }, 'Manage a firewall'],
  ["an array's client", { host: 'Maps the volume to a host', password }, 'Map volumes on a storage array'],
  ['a server that is set on it', { address: 'The IP of the NTP server', password }, 'Set the time on a switch'],
  ['another device', { peer_switch_ip: 'The address of the switch', password }],
])('%s is no device', (_, ...evidence) => {
  expect(found(...evidence)).toBeUndefined();
});

const login = { provider: { type: 'dict', suboptions: { server: { description: 'The host of the load balancer.' } } } };
const on = (server, more) => asked({ name: 'web', provider: { server } }, more);

describe('drafts', () => {
  const array = { url: { type: 'str', description: 'The URL of the storage array.' } };
  const modules = {
    pool: { options: { ...login, ...needed('name') } },
    vlan: { options: { ...login, ...needed('name') }, returns: texts('id') },
    status_info: { options: login, returns: { msg: { returned: 'always' }, status: { returned: 'success' } } },
    volume: { options: array, returns: { volume: one('serial') } },
  };
  let all;
  beforeAll(async () => {
    all = await drafted(collectionOf(modules), { ansibleCore: '2.18' });
  }, 120_000);

  test.each(['pool', 'vlan'])('%s counts the device as shipped queries do, if it answered', async (module) => {
    const failure = on('lb2', { changed: false, msg: 'Timed out.' });
    expect(await all.nodes(module, on('https://LB1:443/', { id: 1 }), on('lb1'), failure)).toMatchObject([
      { name: 'lb1', canonical_facts: { address: 'lb1' }, facts: { device_type: 'load_balancer' }, count: 2 },
    ]);
  });

  test('a module that always has a message shows success by what it read', async () => {
    const read = (server, more) => on(server, { changed: false, msg: 'Done.', ...more });
    expect(await all.names('status_info', read('lb1', { status: 'up' }), read('lb2'))).toEqual(['lb1']);
  });

  test('a volume that the result names is a node of its own', async () => {
    expect(await all.names('volume', asked({ url: 'a' }, { volume: { serial: 'S' } }))).toEqual(['sky.cloud:serial:S']);
  });

  test("the collection's own query for the device sets the name, or leaves no draft", async () => {
    const beside = (query) => {
      const file = { 'extensions/audit/event_query.yml': JSON.stringify({ 'sky.cloud.vlan': { query } }) };
      return drafted(collectionOf(modules, file), { ansibleCore: '2.18', missing: true });
    };
    const record = '{name: "lb/\\(.)", canonical_facts: {host: .}, facts: {device_type: "load_balancer"}}';
    const byAddress = await beside(`.invocation.module_args.provider.server | strings | ${record}`);
    expect(await byAddress.names('pool', on('lb1'))).toEqual(['lb/lb1']);
    expect((await beside(`.id | strings | ${record}`)).reason('pool')).toContain('count twice');
  }, 120_000);
});

test('the option may come from a doc fragment, and cover says what a newer release needs', async () => {
  const home = 'collections/ansible_collections/acme/net';
  const project = folderOf({
    'site.yml': '[{hosts: localhost, tasks: [{acme.net.pool: {}}]}]',
    [`${home}/galaxy.yml`]: '{namespace: acme, name: net, version: 1.0.0, readme: README.md, authors: [acme]}',
    [`${home}/plugins/modules/pool.py`]:
      'DOCUMENTATION = "extends_documentation_fragment: acme.net.login"\nimport boto3',
    [`${home}/plugins/doc_fragments/login.py`]: moduleText({ options: login }),
  });
  const covered = (ansibleCore) => cover(project, { isolated: true, ansibleCore });
  expect(JSON.stringify(await covered('2.22'))).toContain('--inject-invocation');
  await covered('2.18');
  expect(JSON.stringify(queriesIn(project)['acme.net.pool'])).toContain('{address: .id}');
}, 120_000);
