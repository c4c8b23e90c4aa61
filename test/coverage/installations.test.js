// Ids that are unique only within one installation.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { replay } from '../../src/index.js';
import { differentHosts, hostOf } from '../../src/queries/installations.js';
import { coverIn, eventsOf, QUERIES, queryFileOf } from '../support/cover.js';
import { collection, folderOf, play, playgraph, scanFolder } from '../support/index.js';

const MODULE = 'community.vmware.vmware_guest_info';
const OLDER = { ansibleCore: '2.18' };
const vmware = (query) =>
  collection('community.vmware', {
    version: '7.0.0',
    modules: ['vmware_guest_info'],
    files: query ? { [QUERIES]: queryFileOf({ [MODULE]: query }) } : {},
  });
const at = (...hosts) => play(...hosts.map((host) => `${MODULE}: {hostname: "${host}", name: web}`));
const project = (tasks, files) => folderOf({ 'site.yml': tasks, ...vmware(), ...files });
const reasons = async (folder) =>
  (await scanFolder(folder, OLDER)).coverage.tasks.map((task) => task.reason ?? task.status);
const result = (hostname, moid = 'vm-42') => [
  MODULE,
  { changed: false, instance: { moid, hw_name: 'web' }, invocation: { module_args: { hostname } } },
];
const job = (...results) => join(folderOf({ 'job.jsonl': eventsOf(...results) }), 'job.jsonl');

test.each([
  ['VC1.example.org.', 'vc1.example.org'],
  ['https://root:secret@vc1:443/sdk', 'vc1'],
  ['pve1:8006', 'pve1'],
  ['qemu+ssh://root@KVM1/system', 'kvm1'],
  ['fd00::1', 'fd00::1'],
  ['[fd00::1]:8006', 'fd00::1'],
  ['qemu:///system', undefined],
  ['no host', undefined],
])('the host of %j is %j', (address, host) => expect(hostOf(address)).toBe(host));

test.each([
  [['vc1', 'vc1.example.org', '10.0.0.1'], []],
  [['pve1', 'localhost', '127.0.0.1', '10.0.0.1'], []],
  [
    ['vc1', 'vc10'],
    ['vc1', 'vc10'],
  ],
  [
    ['10.0.0.1', 'vc1', '10.0.0.2'],
    ['10.0.0.1', '10.0.0.2'],
  ],
])('%j shows the installations %j', (hosts, different) => expect(differentHosts(hosts)).toEqual(different));

test('with one vCenter the tasks are covered, and cover says what the ids are unique within', async () => {
  const folder = project(at('vc1', 'VC1.example.org', '{{ from_survey }}'));
  expect(playgraph(['cover', folder, '--isolated']).stdout).toContain('unique only within one vCenter');
  expect(await reasons(folder)).toEqual(['covered', 'covered', 'covered']);
});

test.each([
  ['two tasks', at('vc1', 'vc2'), 2],
  ['a loop', play(`{${MODULE}: {hostname: "{{ item }}", name: web}, loop: [vc1, vc2]}`), 1],
  ['the variables of two plays', ['vc1', 'vc2'].map((host) => `${at('{{ vc }}')}  vars: {vc: ${host}}\n`).join(''), 2],
])('two vCenters in %s merge', async (_, tasks, length) => {
  const folder = project(tasks);
  const [planned, { after, queries, notes }] = [await coverIn(folder, { dryRun: true }), await coverIn(folder)];
  expect([planned.after, after.blocked, queries[0].evidence]).toEqual([after, length, 'read']);
  expect(notes.join()).toContain('tasks connect to vc1, vc2');
  expect(await reasons(folder)).toEqual(Array(length).fill('nodes-merge'));
  expect((await coverIn(folder)).files).toEqual([]);
});

test("a test's vCenter is not the project's", async () => {
  const folder = project(at('vc1'), {
    'roles/web/molecule/default/molecule.yml': 'driver: {name: default}',
    'roles/web/molecule/default/converge.yml': at('vcsim'),
    'roles/web/tasks/main.yml': '[]',
  });
  expect((await coverIn(folder)).after).toMatchObject({ covered: 1, blocked: 0 });
});

test.each([
  ['.instance.moid', 'nodes-merge'],
  ['"\\(.invocation.module_args.hostname)/\\(.instance.moid)"', 'covered'],
  ['.instance.instance_uuid', 'covered'],
])("a collection's own query that names by %s is %s", async (name, reason) => {
  const query = `select(.instance) | (${name}) as $name | {name: $name, canonical_facts: {id: $name}, facts: {device_type: "virtual_machine"}}`;
  expect(await reasons(project(at('vc1', 'vc2'), vmware(query)))).toEqual([reason, reason]);
});

test('events of two vCenters are no proof of the query', async () => {
  const evidenceOn = async (...results) =>
    (await coverIn(project(at('{{ vc }}')), { events: [job(...results)], ...OLDER })).queries[0].evidence;
  expect(await evidenceOn(result('vc1'))).toBe('ran');
  expect(await evidenceOn(result('vc1'), result('vc2'))).toBe('read');
});

test('replay lists each node that is lost so, in one job or across jobs', async () => {
  const folder = project(at('{{ vc }}'));
  await coverIn(folder);
  const lost = async (...jobs) => {
    const { losses } = await replay(jobs, { project: folder, isolated: true, ...OLDER });
    return losses.map(({ reason, count }) => [reason, count]);
  };
  expect(await lost(job(result('vc1'), result('vc1.example.org'), result('vc2', 'vm-43')))).toEqual([]);
  expect(await lost(job(result('vc1'), result('vc2'), result('vc2'), result('vc3')))).toEqual([['nodes-merge', 2]]);
  expect(await lost(job(result('vc1')), job(result('vc2')))).toEqual([['nodes-merge', 1]]);
});
