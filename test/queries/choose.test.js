import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply, check, generate } from '../../src/index.js';
import { cloud, coverIn, eventsOf, QUERIES, queriesIn, queryFileOf, returning } from '../support/cover.js';
import { collection, folderOf, play, playgraph } from '../support/index.js';

const nodesOf = async (project, module, result) => (await apply(module, result, { project, isolated: true })).nodes;
const namesOf = async (...args) => (await nodesOf(...args)).map(({ name }) => name);
const jobOf = (...results) => join(folderOf({ job: eventsOf(...results) }), 'job');

/** The names that a module's result gets after cover, and after generate in a copy of the project. */
async function byBoth(files, module, result) {
  const [covered, generated] = [folderOf(files), folderOf()];
  cpSync(covered, generated, { recursive: true });
  await coverIn(covered);
  const home = join(generated, 'collections/ansible_collections', ...module.split('.', 2));
  await generate(home, { isolated: true, write: true });
  return [await namesOf(covered, module, result), await namesOf(generated, module, result)];
}

test("generate and cover follow the naming that most of a collection's queries have", async () => {
  const instance = (start, prefix) =>
    `${start} | strings | {name: ("${prefix}:" + .), canonical_facts: {${prefix}: .}, facts: {device_type: "virtual_machine"}}`;
  const queries = {
    'amazon.aws.ec2_eni': instance('.interface.attachment.instance_id', 'old'),
    'amazon.aws.ec2_eni_info': instance('.network_interfaces[]?.attachment.instance_id', 'ec2'),
    'amazon.aws.ec2_eip_info': instance('.addresses[]?.instance_id', 'ec2'),
  };
  const files = {
    'site.yml': play('amazon.aws.ec2_instance_info:'),
    ...collection('amazon.aws', {
      version: '9.0.0',
      modules: ['ec2_eni', 'ec2_eni_info', 'ec2_eip_info', 'ec2_instance_info'],
      files: { [QUERIES]: queryFileOf(queries) },
    }),
  };
  const result = { instances: [{ instance_id: 'i-1' }] };
  expect(await byBoth(files, 'amazon.aws.ec2_instance_info', result)).toEqual([['ec2:i-1'], ['ec2:i-1']]);
});

test.each([
  ['both at once', [['vm', 'vm_info']]],
  ['one after the other', [['vm'], ['vm', 'vm_info']]],
])('a listing with two ids gets the one that its kin give, covered %s', async (_, runs) => {
  const code = {
    'plugins/modules/vm.py': "RETURN = 'vmid: {type: str}'",
    'plugins/modules/vm_info.py': "RETURN = 'vms: {type: list, contains: {id: {type: str}, vmid: {type: str}}}'",
  };
  const project = folderOf(collection('acme.cloud', { modules: [], files: code }));
  for (const modules of runs) {
    cpSync(folderOf({ 'site.yml': play(...modules.map((name) => `acme.cloud.${name}:`)) }), project, {
      recursive: true,
    });
    await coverIn(project);
  }
  expect(await namesOf(project, 'acme.cloud.vm_info', { vms: [{ id: 'qemu/5', vmid: 5 }] })).toEqual(
    await namesOf(project, 'acme.cloud.vm', { vmid: 5 }),
  );
  expect(await namesOf(project, 'acme.cloud.vm', { vmid: 5 })).toHaveLength(1);
});

test.each([
  ['facts', '{id}', '{device_type: "virtual_machine", tags: (.tags // {})}'],
  ['the identity', '{id, place: {name}}', '{device_type: "virtual_machine"}'],
])('cover flattens a nested value in %s, and keeps the names', async (_, identity, facts) => {
  const query = `.server | objects | {name: "theirs/\\(.id)", canonical_facts: ${identity}, facts: ${facts}} # the end`;
  const project = folderOf({
    'site.yml': play('acme.cloud.server:', 'acme.cloud.server_info:'),
    ...cloud({
      files: {
        [QUERIES]: queryFileOf({ 'acme.cloud.server': query }),
        'plugins/modules/server_info.py': returning('server', 'Show a cloud server'),
      },
    }),
  });
  const report = await coverIn(project);
  expect(report.queries).toMatchObject([
    {
      module: 'acme.cloud.server',
      origin: 'repaired',
      replaces: expect.stringContaining('fails to build any usage report'),
    },
    { module: 'acme.cloud.server_info', origin: 'draft' },
  ]);
  expect(report.renamed).toEqual([]);
  const result = { server: { id: 'a', name: 'web', tags: { team: 'x' } } };
  const [own, listed] = await Promise.all(
    ['server', 'server_info'].map((name) => nodesOf(project, `acme.cloud.${name}`, result)),
  );
  expect([own[0].name, listed[0].name, listed[0].canonical_facts]).toEqual([
    'theirs/a',
    'theirs/a',
    own[0].canonical_facts,
  ]);
  expect(
    Object.values({ ...own[0].facts, ...own[0].canonical_facts }).every((value) => typeof value === 'string'),
  ).toBe(true);
  expect(
    (await check(project, { isolated: true, only: ['queries'] })).findings.filter(
      ({ severity }) => severity === 'error',
    ),
  ).toEqual([]);
  expect((await coverIn(project)).files).toEqual([]);
});

test('a nested fact that only events show is mended, and stays so without them', async () => {
  const query = '.server | objects | {name: .id, canonical_facts: {id}, facts: {device_type: "vpc", extra}}';
  const project = folderOf({
    'site.yml': play('acme.cloud.server:'),
    ...cloud({ files: { [QUERIES]: queryFileOf({ 'acme.cloud.server': query }) } }),
  });
  const result = { server: { id: 'a', extra: [1] } };
  expect((await coverIn(project)).queries).toEqual([]);
  await coverIn(project, { events: [jobOf(['acme.cloud.server', result])] });
  const written = queriesIn(project);
  for (const options of [{}, { prune: true }, { rename: true }]) await coverIn(project, options);
  expect(queriesIn(project)).toEqual(written);
  expect(await nodesOf(project, 'acme.cloud.server', result)).toMatchObject([{ name: 'a', facts: { extra: '[1]' } }]);
});

test('events that were given are not asked for again', async () => {
  const project = folderOf({ 'site.yml': play('acme.cloud.reboot:'), ...cloud() });
  const events = [jobOf(['acme.cloud.reboot', { changed: true, reboot: { delay: 5 } }])];
  const reasons = async (options) => [
    (await coverIn(project, options)).left[0].reason,
    (await generate(join(project, 'collections/ansible_collections/acme/cloud'), { isolated: true, ...options }))
      .skipped[0].reason,
  ];
  expect(await reasons({})).toEqual(Array(2).fill(expect.stringContaining('give the events')));
  expect(await reasons({ events })).toEqual(Array(2).fill(expect.stringContaining('write its query by hand')));
});

test.each([
  ['no task uses them', {}],
  ['tasks use them', { 'playbooks/site.yml': play('acme.own.server:', 'acme.own.ssh_key:') }],
])('scan advises generate --write only while that drafts something, if %s', (_, tasks) => {
  const cwd = folderOf({
    'galaxy.yml': '{namespace: acme, name: own, version: 1.0.0}',
    'plugins/modules/server.py': returning('server', 'Manage a cloud server'),
    'plugins/modules/ssh_key.py': returning('ssh_key', 'Manage the SSH keys of a cloud account'),
    ...tasks,
  });
  const said = (...args) => playgraph([...args, '--isolated'], { cwd }).stdout;
  expect(said('scan')).toContain('generate --write');
  said('generate', '--write');
  expect(said('scan')).toContain('need:');
  expect(said('scan') + said('scan', '-f', 'markdown')).not.toContain('--write');
});
