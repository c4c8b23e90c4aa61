// Each way in which a draft once counted wrongly.
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { generate } from '../../src/index.js';
import { shippedQuery } from '../../src/queries/shipped/shipped-query.js';
import { asked, collectionOf, drafted, many, needed, one, texts } from '../support/drafts.js';

describe('from code and docs', () => {
  const modules = {
    edge_igw_info: { returns: { gateways: many('vpc_id', 'internet_gateway_id') } },
    nlb: { returns: texts('vpc_id', 'load_balancer_arn') },
    worker: {
      summary: 'Deploy a serverless function',
      returns: { code: one('url'), configuration: one('function_arn') },
    },
    pool_info: { returns: { pools: { type: 'dict', sample: { 'my-pool': { id: 'p' } } } } },
    share_info: { returns: { state: many('id') }, code: 'module.exit_json(shares=[dict(id=s.id) for s in found])' },
    router_info: {
      returns: { state: many('id') },
      code: 'from ..module_utils.base import Base\nclass R(Base):\n  def work(self):\n    return dict(routers=self.find())',
    },
    bucket: { options: needed('name'), returns: { ...texts('name'), bucket_rules: many('id') } },
    metal_node_info: { summary: 'List bare metal nodes', returns: { nodes: many('instance_uuid', 'id') } },
    kvm: { summary: 'Manage virtual machines', returns: texts('vmid') },
    vm_info: { returns: { vms: many('id', 'vmid', 'name') } },
    vm_snapshot: { returns: { snapshot: one('id', 'vm_id') } },
    network: { returns: { network: one('id') }, code: "made_up = dict(id='net-dummy')" },
    network_v2: { returns: { network: one('id') } },
    subnet: { options: needed('name', 'network_name'), returns: { subnet: one('name', 'network_name') } },
    switch_port: { options: needed('serial', 'port_id'), returns: { response: one('port_id') } },
    volume: { options: { ...needed('name'), state: { type: 'str' } }, code: 'module.exit_json(changed=True)' },
    mysql_server: { returns: { server: one('id') } },
    ntp_server: { returns: { server: one('id') } },
    blob_container: { returns: { container: one('id') } },
    vm_size_info: { returns: { sizes: many('id') } },
    firmware: { returns: { update_status: one('id') } },
    vm_floppy: { options: needed('vm'), returns: texts('id') },
    ssh_key: { returns: { ssh_key: one('id') } },
  };
  let folder, old;
  beforeAll(async () => {
    const base = 'class Base:\n  def __init__(self):\n    out = self.work()\n    self.module.exit_json(**out)\n';
    folder = collectionOf(modules, {
      'plugins/module_utils/base.py': base,
      '.playgraph.yml': 'device-types: [pool, share, vm_floppy]',
    });
    old = await drafted(folder, { ansibleCore: '2.18' });
  }, 120_000);

  test.each([
    [
      'an id with a longer name',
      'edge_igw_info',
      { gateways: [{ vpc_id: 'v', internet_gateway_id: 'g' }] },
      'edge_igw:g',
    ],
    ['an ARN at the top', 'nlb', { vpc_id: 'v', load_balancer_arn: 'arn:a' }, 'arn:a'],
    ['an id in the settings', 'worker', { configuration: { function_arn: 'arn:f' } }, 'arn:f'],
    ['a map by name', 'pool_info', { pools: { blue: { id: 7 } } }, 'pool:7'],
    ["the code's key, not the docs'", 'share_info', { shares: [{ id: 's' }] }, 'share:s'],
    ['a key that a base class hands on', 'router_info', { routers: [{ id: 'r' }] }, 'router:r'],
    ["its name, not a child's id", 'bucket', { changed: true, name: 'b', bucket_rules: [{ id: 'x' }] }, 'bucket:b'],
    ["its id, not a guest's", 'metal_node_info', { nodes: [{ id: 'n', instance_uuid: 'g' }] }, 'metal_node:n'],
    ['the id that its kin give too', 'vm_info', { vms: [{ id: 'qemu/5', vmid: 5 }] }, 'vm:5'],
    ['the same from a module of another name', 'kvm', { vmid: 5 }, 'vm:5'],
    ['a part as its node', 'vm_snapshot', { snapshot: { id: 9, vm_id: 5 } }, 'vm:5'],
    ['an equal number as another node', 'network', { network: { id: 5 } }, 'network:5'],
    ['the same from a newer module', 'network_v2', { network: { id: 5 } }, 'network:5'],
    ['a path in one case', 'network', { network: { id: '/Groups/A' } }, '/groups/a'],
    ['a name within its parent', 'subnet', { subnet: { name: 'a', network_name: 'n' } }, 'subnet:n/a'],
    ['a number within its machine', 'vm_floppy', asked({ vm: 'v' }, { id: 8000 }), 'vm_floppy:v/8000'],
    ['a port as its switch', 'switch_port', asked({ serial: 'Q2' }, { response: { port_id: 1 } }), 'serial:Q2'],
    ['an option where nothing is returned', 'volume', asked({ name: 'data' }), 'volume:data'],
  ])('takes %s', async (_, module, result, name) => {
    expect(await old.names(module, result)).toEqual([/^(arn|\/)/.test(name) ? name : `sky.cloud:${name}`]);
  });

  test('a failure, check mode, a removal of nothing and a summary give no node', async () => {
    const failed = asked({ name: 'a' }, { changed: false, msg: 'No.' });
    const absent = asked({ name: 'a', state: 'absent' }, { changed: false });
    const summary = { changed: true, msg: 'All items completed', results: [asked({ name: 'a' }, { item: 1 })] };
    expect(await old.names('volume', failed, absent, summary)).toEqual([]);
    expect(await old.names('network', { network: { id: 'net-dummy' } })).toEqual([]);
    expect(await old.names('bucket', { ...failed, name: 'a' })).toEqual([]);
  });

  test("a job's id is no resource's", () => {
    expect(old.reason('firmware')).toContain('no identifier');
  });

  test('a long id is cut to what AWX stores', async () => {
    expect(await old.names('network', { network: { id: 'n'.repeat(300) } })).toEqual(['n'.repeat(255)]);
  });

  test.each([
    ['mysql_server', { server: { id: 1 } }, 'database_relational'],
    ['blob_container', { container: { id: 1 } }, 'object_storage'],
    ['pool_info', { pools: { blue: { id: 1 } } }, 'pool'],
  ])('the type of %s', async (module, result, type) => {
    expect(await old.nodes(module, result)).toMatchObject([{ facts: { device_type: type } }]);
    expect(old.draft(module).note).toBeUndefined();
  });

  test('a thing without a type is drafted only when it is named', async () => {
    expect(old.reason('ntp_server')).toContain('add ntp_server to device-types');
    const { nodes, draft } = await drafted(folder, { modules: ['ntp_server'] });
    expect(await nodes('ntp_server', { server: { id: 1 } })).toMatchObject([{ facts: { device_type: 'ntp_server' } }]);
    expect(draft('ntp_server').note).toContain('No standard device type');
  });

  test('a catalogue or a key is drafted only when it is named, and a draft does not depend on the others', async () => {
    expect([old.reason('vm_size_info'), old.reason('ssh_key')]).toEqual([
      expect.stringContaining('catalogue'),
      expect.stringContaining('need:'),
    ]);
    const few = await drafted(folder, { modules: ['ssh_key', 'vm_info', 'volume'], ansibleCore: '2.22' });
    expect(few.draft('ssh_key').query).toContain('.ssh_key');
    expect(few.draft('vm_info')).toEqual(old.draft('vm_info'));
    expect(few.reason('volume')).toContain('inject_invocation');
  });
});

test('a draft follows a query of several fields, or is left out', async () => {
  const query =
    '.vm | objects | {name: "vm/\\(.zone)/\\(.id)", canonical_facts: {kind: "vm", zone, id}, facts: {device_type: "virtual_machine"}}';
  const folder = collectionOf(
    {
      vm: { returns: { vm: one('id', 'zone') } },
      vm_info: { returns: { machines: one('x'), vms: many('vm_id', 'zone') } },
      vm_power: { returns: texts('vm_id') },
    },
    { 'extensions/audit/event_query.yml': JSON.stringify({ 'sky.cloud.vm': { query } }) },
  );
  const { nodes, reason } = await drafted(folder, { missing: true });
  expect(await nodes('vm_info', { vms: [{ vm_id: 'a', zone: 'z' }, {}] })).toMatchObject([
    { name: 'vm/z/a', canonical_facts: { kind: 'vm', zone: 'z', id: 'a' } },
  ]);
  expect(reason('vm_power')).toContain('count twice');
});

describe('with events', () => {
  const event = ([module, res], counter) =>
    JSON.stringify({ counter, event: 'runner_on_ok', event_data: { resolved_action: `sky.cloud.${module}`, res } });
  const modules = { vm: {}, volume: { returns: { volume: one('id') } }, vpc_info: { returns: { vpcs: many('id') } } };

  test('real results give the shape, and refute the docs', async () => {
    const lines = [
      ['vm', { changed: true, vm: { uuid: 'u', name: 'web' } }],
      ['volume', { changed: true, report: { size: 3 } }],
      ['vpc_info', { changed: false, vpcs: [] }],
    ].map(event);
    const folder = collectionOf(modules, { 'job.jsonl': `${lines.join('\n')}\n{"counter": 9, "ev\n` });
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    const { nodes, reason, draft } = await drafted(folder, { events: [join(folder, 'job.jsonl')], onWarning });
    expect(await nodes('vm', { vm: { uuid: 'w', name: 'db' } })).toMatchObject([
      { name: 'sky.cloud:vm:w', facts: { name: 'db' } },
    ]);
    expect(reason('volume')).toContain("outputs no node for the module's real results");
    expect(draft('vpc_info').query).toContain('.vpcs');
    expect(warnings).toContainEqual(expect.stringContaining('job.jsonl:4'));
  });

  test('a file without any is refused', async () => {
    const folder = collectionOf(modules);
    await expect(generate(folder, { isolated: true, events: [join(folder, 'galaxy.yml')] })).rejects.toThrow(
      'holds no job events',
    );
  });
});

test('a shipped query goes before a draft, where it fits the version or else what the module returns', async () => {
  const queryAt = async (version, key) => {
    const files = { 'galaxy.yml': `{namespace: amazon, name: aws, version: ${version}}` };
    const folder = collectionOf({ ec2_instance: { returns: { [key]: many('instance_id') } } }, files);
    return (await drafted(folder)).draft('ec2_instance').query;
  };
  const shipped = shippedQuery('amazon.aws.ec2_instance', '12.0.0').program();
  expect(await queryAt('12.0.0', 'tagged_instances')).toBe(shipped);
  expect(await queryAt('0.0.1', 'instances')).toBe(shipped);
  expect(await queryAt('0.0.1', 'tagged_instances')).toContain('.tagged_instances');
});
