// Which value of a result a draft takes for the resource, and which it must leave alone.
import { beforeAll, describe, expect, test } from 'vitest';
import { check, generate } from '../../src/index.js';
import { asked, collectionOf, drafted, many, one, texts } from '../support/drafts.js';

const [A, B] = ['5b1c6f0e-1111-4222-8333-44445555666a', '5b1c6f0e-1111-4222-8333-44445555666b'];
const sample = (value, description = 'It.') => ({ type: 'dict', description, sample: value });
const int = { type: 'int' };
const state = { type: 'str', choices: ['present', 'absent'] };
const program = (...lines) => `def main():\n${lines.map((line) => `    ${line}\n`).join('')}`;

const modules = {
  server: { returns: { server: { type: 'dict', contains: { id: int, ...texts('name') } } } },
  vpc: { returns: { ext_id: { type: 'str', sample: A }, ...texts('task_ext_id') } },
  vpcs_info_v2: { returns: { ...texts('ext_id'), response: many('ext_id', 'tenant_id') } },
  vpc_route: { returns: texts('ext_id', 'vpc_ext_id') },
  bucket: { returns: { bucket: one('externalId', 'name') } },
  subnet: { returns: { subnet: one('external_id', 'id') } },
  template_deploy_router: { returns: { ...texts('id'), response: one('id') } },
  droplet: { returns: { droplet: sample({ droplet: { id: 1 }, links: {} }) } },

  mysql_database: { returns: { response: sample({ id: A, name: 'orders' }) } },
  mysql_database_restore: { returns: { response: sample({ id: B, percentageComplete: '100' }) } },
  vpn_tunnel: { returns: { result: sample({ id: 7, status: 'done', progress: 100 }) } },
  nat_gateway: { returns: { response: sample({ id: 7 }, 'The status of the creation task.') } },
  file_share: { returns: { id: { ...int, description: 'The ID of the job.' } } },
  container_registry: { returns: { ...texts('id'), percent_complete: int } },
  dns_zone: { returns: { response: sample({ id: 7 }, 'The zone that the task made.') } },

  load_balancer: {
    options: { id: int, state },
    returns: { id: int },
    code: program('module.exit_json(changed=changed, id=found)'),
  },
  firewall: {
    options: { firewall_id: int, state },
    code: program('wanted = module.params.get("firewall_id")', 'module.exit_json(firewall={"id": wanted})'),
  },
  jail: {
    options: { id: int },
    returns: { id: int },
    code: program('module.fail_json(id=wanted, msg="No.")', 'module.exit_json(id=wanted)'),
  },
  jail_info: { options: { id: int }, code: program('fail.fail_json(**out)', 'module.exit_json(id=one, msg="Read.")') },
  vpn_gateway: { options: { id: int, state }, returns: { id: int, ...texts('created_at') } },
  volume_snapshot_info: { returns: { snapshots: many('id', 'volume_serial') } },
  queue: { options: { id: int, state }, returns: { queue: one('id') } },

  volume: {
    returns: { volume: one('serial') },
    code: program('module.exit_json(volume={name: {"serial": found.serial}})'),
  },
  volume_info: {
    returns: { volumes: one('serial') },
    code: program('module.exit_json(volumes={each.name: each.to_dict() for each in found})'),
  },
  lun: {
    returns: { lun: one('id') },
    code: program('facts = {}', 'facts[module.params["name"]] = read()', 'module.exit_json(lun=facts)'),
  },
  blade: {
    returns: { blade: one('id') },
    code: program('module.exit_json(blade={name: getattr(found, name) for name in FIELDS})'),
  },

  group: { summary: 'Manage a group of users', returns: { group: one('id') } },
  security_group: { summary: 'Manage security groups of LDAP users', returns: { group: one('id') } },
  acme_account: { returns: { acme_account: one('id') } },
  floating_ip: { returns: { floating_ip: one('id') } },
};

describe('a collection of many shapes', () => {
  let folder, all;
  beforeAll(async () => {
    folder = collectionOf(modules);
    all = await drafted(folder);
  }, 120_000);

  test('an integer id takes three lines, and keeps its name as a number or a text', async () => {
    expect(all.draft('server').query.split('\n')).toHaveLength(3);
    const results = [5, '5', '', null, {}].map((id) => ({ server: { id, name: 'web' } }));
    expect(await all.nodes('server', ...results, { ansible_loop_var: 'server', server: { id: 6 } })).toMatchObject([
      { name: 'sky.cloud:vm:5', canonical_facts: { id: 'sky.cloud:vm:5' }, count: 2, facts: { name: 'web' } },
    ]);
  });

  test.each([
    ["an ext_id, not its task's", 'vpc', { ext_id: A, task_ext_id: B }, [A]],
    ['no other text where ids are UUIDs', 'vpc', { ext_id: `task:${B}` }, []],
    [
      'the listing, not the id that was asked for',
      'vpcs_info_v2',
      { response: [{ ext_id: A }, { ext_id: B }] },
      [A, B],
    ],
    ["the node's ext_id, not its part's", 'vpc_route', { ext_id: B, vpc_ext_id: A }, [A]],
    ['an external id before a name', 'bucket', { bucket: { externalId: A, name: 'b' } }, [A]],
    ['a plain id before an external one', 'subnet', { subnet: { id: A, external_id: B } }, [A]],
    ['what is deployed, not its source', 'template_deploy_router', { id: B, response: { id: A } }, [A]],
    ['a key that the sample repeats', 'droplet', { droplet: { id: 3, image: { id: 4 } } }, ['sky.cloud:droplet:3']],
    ['a database', 'mysql_database', { response: { id: A } }, [A]],
    ['no operation in its place', 'mysql_database', { response: { id: B, percentageComplete: '5' } }, []],
    ['what a task made', 'dns_zone', { response: { id: 7 } }, ['sky.cloud:dns_zone:7']],
    ['a map in a literal', 'volume', { volume: { a: { serial: 'S' } } }, ['sky.cloud:serial:S']],
    ['a map in a comprehension', 'volume_info', { volumes: { a: { serial: 'S' } } }, ['sky.cloud:serial:S']],
    ['a map that is filled', 'lun', { lun: { a: { id: A } } }, [A]],
    ['no map where fields are copied', 'blade', { blade: { id: A, rack: { id: B } } }, [A]],
  ])('takes %s', async (_, module, result, names) => {
    expect(await all.names(module, result)).toEqual(names);
  });

  test.each(['mysql_database_restore', 'vpn_tunnel', 'nat_gateway', 'file_share', 'container_registry'])(
    "an operation's id is no resource's in %s",
    (module) => expect(all.reason(module)).toContain('no identifier'),
  );

  test.each([
    ['load_balancer', (id) => ({ id })],
    ['firewall', (id) => ({ firewall: { id } })],
  ])("an id that may repeat the task's own counts in %s only if the resource is there", async (module, holding) => {
    const names = await all.names(
      module,
      { changed: true, ...holding(1) },
      asked({ state: 'present' }, { changed: false, ...holding(2) }),
      asked({ state: 'absent' }, holding(3)),
      asked({ state: 'absent' }, { changed: false, ...holding(4) }),
      { changed: false, ...holding(5) },
    );
    expect(names).toEqual([1, 2, 3].map((id) => `sky.cloud:${module}:${id}`));
    expect(all.draft(module).note).toContain('changes nothing');
  });

  test('a failure that repeats the id gives no node', async () => {
    expect(await all.names('jail', { changed: false, id: 1 }, { changed: false, id: 2, msg: 'No.' })).toEqual([
      'sky.cloud:jail:1',
    ]);
    expect(all.reason('jail_info')).toContain('whether the task succeeded');
  });

  test("the provider's own answer counts in any task", async () => {
    expect(await all.names('queue', { changed: false, queue: { id: A } })).toEqual([A]);
  });

  test('a field that only the provider knows shows that the resource is there', async () => {
    const results = [{ id: 1, created_at: 'today' }, { id: 2 }].map((each) => ({ changed: false, ...each }));
    expect(await all.names('vpn_gateway', ...results)).toEqual(['sky.cloud:vpn_gateway:1']);
  });

  test('a list of snapshots does not show that their volumes still exist', () => {
    expect(all.reason('volume_snapshot_info')).toContain('no standard device type');
  });

  test.each(['group', 'security_group', 'acme_account'])('%s is no node', (module) => {
    expect(all.reason(module)).toContain('works on something that is not a node');
  });

  test('what is written has no invented type, and passes check', async () => {
    expect(all.reason('floating_ip')).toContain('no standard device type');
    await generate(folder, { isolated: true, write: true, onWarning() {} });
    const { findings } = await check(folder, { isolated: true, only: ['queries'] });
    expect(findings.filter(({ rule, severity }) => severity !== 'info' && rule.startsWith('query'))).toEqual([]);
  }, 120_000);
});

test.each([
  ['Management of instances in a cluster', ['hyper:vm:5']],
  ['Create or delete Hyper virtual machines', ['hyper:vm:5']],
  ['Manage the settings of Hyper', undefined],
])('a module that bears the name of its collection is read by its summary: %s', async (summary, names) => {
  const hyper = { summary, code: program('module.exit_json(vmid=made)') };
  const galaxy = { 'galaxy.yml': '{namespace: sky, name: hyper, version: 1.0.0}' };
  const all = await drafted(collectionOf({ hyper, vm_info: { returns: { vms: many('vmid') } } }, galaxy));
  expect(all.draft('hyper') && (await all.names('hyper', { vmid: 5 }))).toEqual(names?.map((name) => `sky.${name}`));
  expect(await all.names('vm_info', { vms: [{ vmid: 5 }] })).toEqual(['sky.hyper:vm:5']);
});
