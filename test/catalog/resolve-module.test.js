import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { collection, coverageOf, folderOf, play, problemsOf, queryFile } from '../support/index.js';
import { cloud, rowOf } from '../support/routed-collection.js';

test.each([
  ['acme.cloud.aging:', 'acme.cloud.vm', 'covered', null],
  ['acme.cloud.gone:', 'acme.cloud.gone', 'unknown', 'module-removed'],
  ['acme.cloud.moved:', 'acme.absent.vm', 'unknown', 'collection-missing'],
  ['acme.cloud.round:', 'acme.cloud.about', 'unknown', 'module-missing'],
  ['acme.cloud.doc:', 'acme.cloud.doc', 'unknown', 'module-missing'],
  ['acme.cloud.win:', 'acme.cloud.win', 'uncovered', 'no-query'],
  ['acme.cloud.act:', 'acme.cloud.act', 'uncovered', 'no-query'],
  ['ec2_instance:', 'amazon.aws.ec2_instance', 'unknown', 'collection-missing'],
  ['{thing: , collections: [acme.absent]}', null, 'unknown', 'collection-missing'],
  ['{port: 22, collections: [acme.cloud]}', null, 'unknown', 'invalid-task'],
  ['action: "{{ which }} a=1"', null, 'unknown', 'templated-action'],
  ['acme.cloud.vm: two words', 'acme.cloud.vm', 'unknown', 'invalid-task'],
  ['sysctl:', 'ansible.posix.sysctl', 'exempt', null],
  ['ansible.builtin.pong:', 'ansible.builtin.pong', 'unknown', 'module-missing'],
  ['ansible.builtin.ping.ping:', 'ansible.builtin.ping.ping', 'exempt', null],
  ['{acme.cloud.vm: , no_log: "{{ quiet }}"}', 'acme.cloud.vm', 'unknown', 'templated-keyword'],
  ['{acme.cloud.vm: , async: 9, poll: "{{ p }}"}', 'acme.cloud.vm', 'unknown', 'templated-keyword'],
  ['{acme.cloud.vm: , poll: 0}', 'acme.cloud.vm', 'covered', null],
])('%s is %s, %s', async (task, module, status, reason) => {
  expect(await rowOf(task)).toMatchObject({ module, status, reason });
});

test.each([
  ['dnf5', '2.14', null],
  ['dnf5', '2.15', 'ansible.builtin.dnf5'],
  ['mount_facts', '2.17.3', null],
  ['mount_facts', '2.20', 'ansible.builtin.mount_facts'],
  ['yum', '2.16', 'ansible.builtin.yum'],
  ['yum', '2.17', 'ansible.builtin.dnf'],
])('%s on %s is %s', async (name, ansibleCore, module) => {
  expect((await rowOf(`${name}:`, { ansibleCore })).module).toBe(module);
});

test('a deprecation is noted once', async () => {
  const coverage = await coverageOf({ 'site.yml': play('acme.cloud.aging:', 'acme.cloud.aging:'), ...cloud });
  expect(problemsOf(coverage)).toEqual(['info module-deprecated site.yml:3']);
});

test('a local action plugin is what job events name', async () => {
  expect(await rowOf('copy:', {}, { 'action_plugins/copy.py': '' })).toMatchObject({
    module: 'ansible.builtin.copy',
    reportedAs: 'copy',
  });
});

test('ansible.cfg can set no_log for every task', async () => {
  expect(await rowOf('acme.cloud.vm:', {}, { 'ansible.cfg': '[defaults]\nno_log = True' })).toMatchObject({
    reason: 'no-log',
  });
});

test('the config replaces the exempt list and sets the release', async () => {
  const coverage = await coverageOf({
    'site.yml': play('acme.cloud.win:', 'acme.cloud.vm:', 'ping:'),
    ...cloud,
    '.playgraph.yml': 'exempt: [acme.*]\nansible-core: 2.20',
  });
  expect([coverage.ansibleCore, ...coverage.tasks.map(({ status }) => status)]).toEqual([
    '2.20',
    'exempt',
    'covered',
    'uncovered',
  ]);
});

test("collections are found in the user's and Python's folders, and a given path goes first", async () => {
  const home = folderOf({
    ...collection('acme.user', { at: '.ansible/collections' }),
    ...collection('acme.pip', { at: '.local/lib/python3.12/site-packages' }),
    ...collection('acme.cloud', { at: 'given', version: '9.0.0' }),
  });
  vi.stubEnv('HOME', home);
  const files = { 'site.yml': play('acme.user.vm:', 'acme.pip.vm:', 'acme.cloud.vm:'), ...cloud };
  const versions = async (options) => (await coverageOf(files, options)).collections.map(({ version }) => version);
  expect(await versions({ isolated: false, collectionsPaths: [join(home, 'given')] })).toEqual([
    '9.0.0',
    '1.0.0',
    '1.0.0',
  ]);
  expect(await versions({ isolated: true })).toEqual(['1.0.0', null, null]);
  vi.unstubAllEnvs();
});

test('a collection as the source lists its unused modules and resolves its own', async () => {
  const coverage = await coverageOf({
    'galaxy.yml': '{namespace: acme, name: own, version: 1.0.0}',
    'plugins/modules/a.py': '',
    'plugins/modules/b.py': '',
    'extensions/audit/event_query.yml': queryFile(['acme.own.b']),
    'roles/r/tasks/main.yml': '- a:',
    'tests/integration/targets/a/play.yml': '- hosts: all\n  roles: [setup]',
    'tests/integration/targets/setup/tasks/main.yml': '- a:',
  });
  expect(coverage.modules.map(({ fqcn, status, tasks }) => `${fqcn} ${status} ${tasks}`)).toEqual([
    'acme.own.a uncovered 2',
    'acme.own.b covered 0',
  ]);
  expect(coverage.diagnostics).toEqual([]);
});

test('a collection with a broken runtime.yml has no modules', async () => {
  const broken = collection('acme.cloud', { files: { 'meta/runtime.yml': 'a: [' } });
  expect((await rowOf('acme.cloud.vm:', {}, broken)).status).toBe('unknown');
});

test("a collection's own folder serves as a collections path, before the project's copy", async () => {
  const checkout = folderOf({
    'galaxy.yml': 'namespace: acme\nname: cloud\nversion: 2.0.0',
    'plugins/modules/vm.py': '',
    'extensions/audit/event_query.yml': queryFile(['acme.cloud.vm']),
  });
  const coverage = await coverageOf(
    { 'site.yml': play('acme.cloud.vm:'), ...collection('acme.cloud') },
    { collectionsPaths: [checkout] },
  );
  expect(coverage.tasks).toMatchObject([
    { status: 'covered', query: { file: '@acme.cloud/extensions/audit/event_query.yml' } },
  ]);
  expect(coverage.collections).toMatchObject([{ name: 'acme.cloud', version: '2.0.0', installed: true }]);
});

test('one text where a list belongs is refused', async () => {
  await expect(coverageOf({ 'site.yml': play('ping:') }, { collectionsPaths: 'vendor' })).rejects.toThrow(
    'collectionsPaths takes a list',
  );
});
