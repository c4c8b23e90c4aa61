import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { builtInNeed } from '../../src/catalog/built-in/read.js';
import { buildIndex, generate } from '../../src/index.js';
import { collection, coverageOf, folderOf, play, playgraph, schemaErrors } from '../support/index.js';
import { SHIPPED } from '../support/shipped.js';

const docs = (summary, ...options) =>
  `DOCUMENTATION = '''\nshort_description: ${summary}\noptions: {${options.join(', ')}}\n'''\n`;
const URLS = 'from ansible.module_utils.urls import fetch_url\n';
const EDITS = 'open(path).write(text)\n';
const CONNECTION = 'from ansible.module_utils.connection import Connection\n';
const project = (name, code, files = {}) => ({
  'site.yml': play(`acme.lab.${name.split('.')[0]}:`),
  ...collection('acme.lab', { modules: [], files: { [`plugins/modules/${name}`]: code, ...files } }),
});
const statuses = ({ tasks }) => tasks.map(({ status }) => status);

test.each([
  ['resource', 'an SDK', 'thing.py', `import boto3\n${EDITS}`],
  ['resource', 'an SDK that is imported by name', 'thing.py', `importlib.import_module('openstack')\n${EDITS}`],
  [
    'resource',
    'an SDK in module_utils',
    'thing.py',
    'from ..module_utils.api import call',
    { 'plugins/module_utils/api.py': 'from pyVmomi import vim' },
  ],
  ['resource', 'an endpoint and a client', 'thing.py', `${docs('Manage things', 'api_url: {}')}${URLS}`],
  ['resource', "a cluster's command line", 'thing.py', "module.run_command(['kubectl', 'apply'])"],
  ['resource', 'a local container', 'podman_pod.py', "module.get_bin_path('podman')"],
  ['resource', "a cloud's cmdlet", 'thing.ps1', 'New-AzVM -Name $name'],
  ['host', "a runtime's own image", 'podman_image.py', "module.get_bin_path('podman')"],
  ['resource', "an appliance's image", 'docker_image.py', `${docs('Manage images', 'api_key: {}')}${URLS}`],
  ['host', 'files', 'thing.py', EDITS],
  ['host', 'files, whatever its comments say', 'thing.py', `# import boto3\n${EDITS}`],
  ['host', 'commands', 'thing.py', "module.run_command(['tune2fs'])"],
  [
    'host',
    'a local database',
    'db.py',
    `${docs('Manage databases', 'login_host: {default: localhost}')}import pymysql`,
  ],
  ['host', 'a download', 'thing.py', `${docs('Get a file', 'url: {}', 'dest: {}')}${URLS}${EDITS}`],
  ['host', "Ansible's own connection", 'vlans.py', CONNECTION, { 'plugins/cliconf/lab.py': '' }],
  ['host', 'PowerShell', 'thing.ps1', 'Set-Service -Name $name'],
  ['unsure', 'a controller behind httpapi', 'managed_switch.py', CONNECTION, { 'plugins/httpapi/lab.py': '' }],
  ['unsure', 'an unknown package', 'thing.py', `import acmesdk\n${EDITS}`],
  ['unsure', 'module_utils that are missing', 'thing.py', `from ..module_utils.gone import call\n${EDITS}`],
  [
    'unsure',
    'a login that the code does not explain',
    'thing.py',
    `${docs('Manage things', 'server: {}', 'password: {}')}${EDITS}`,
  ],
  ['unsure', 'another language', 'thing.sh', '#!/bin/sh\ntouch x'],
  ['unsure', 'no code', 'thing.ps1', ''],
])('%s: %s', async (kind, _, name, code, files) => {
  const coverage = await coverageOf(project(name, code, files));
  expect(coverage.modules[0].need.kind).toBe(kind);
  expect(statuses(coverage)).toEqual([kind === 'host' ? 'exempt' : 'uncovered']);
  expect(schemaErrors('coverage', coverage)).toEqual([]);
});

test('with nothing installed, only what may need a query is unknown', async () => {
  const names = [
    'community.general.ini_file',
    'modprobe',
    'community.general.mail',
    'amazon.aws.ec2_instance',
    'acme.x.y',
  ];
  const files = { 'site.yml': play(...[...names, 'azure.azcollection.azure_rm_aduser'].map((name) => `${name}:`)) };
  expect(statuses(await coverageOf(files))).toEqual(['exempt', 'exempt', 'exempt', 'unknown', 'unknown', 'unknown']);
  expect(playgraph(['scan', folderOf(files), '--isolated']).stdout).toContain(
    'ansible-galaxy collection install amazon.aws acme.x azure.azcollection\n',
  );
});

test('a task names the collection to install, unless the project holds it in another folder', async () => {
  const files = {
    'plays/site.yml': play('acme.x.y:', 'acme.cloud.vm:'),
    ...collection('acme.cloud', { modules: ['vm'] }),
  };
  const coverage = await coverageOf(files);
  expect(coverage.tasks.map(({ reason, missingCollection }) => [reason, missingCollection])).toEqual([
    ['collection-missing', 'acme.x'],
    ['collection-missing', undefined],
  ]);
  expect(schemaErrors('coverage', coverage)).toEqual([]);
});

test("a checkout is judged by its own code, and a collection's query makes a resource", async () => {
  const files = {
    'site.yml': play('community.general.ini_file:', 'community.general.xml:'),
    ...collection('community.general', {
      queries: ['community.general.xml'],
      files: { 'plugins/modules/ini_file.py': 'import boto3', 'plugins/modules/xml.py': EDITS },
    }),
  };
  const { modules } = await coverageOf(files);
  expect(modules.map(({ status, need }) => `${status} ${need.kind}`)).toEqual([
    'uncovered resource',
    'covered resource',
  ]);
});

test.each([
  ['', ['exempt', 'uncovered', 'exempt']],
  ['need: {acme.*: unsure, acme.lab.thing: host, local: no-node}', ['exempt', 'exempt', 'exempt']],
  ['need: {acme.lab.*: resource, "*": host}', ['uncovered', 'exempt', 'exempt']],
  ['exempt: [ansible.legacy.local]', ['uncovered', 'exempt', 'uncovered']],
  ["exempt: [acme.lab.thing, ansible.builtin.*]\nneed: {'acme.*': resource}", ['uncovered', 'uncovered', 'exempt']],
])('the config %j', async (config, expected) => {
  const files = {
    ...project('thing.py', EDITS),
    'library/local.py': 'import boto3',
    'site.yml': play('acme.lab.thing:', 'local:', 'ping:'),
    '.playgraph.yml': config,
  };
  expect(statuses(await coverageOf(files))).toEqual(expected);
});

test('exempt changes a need only where it changes a status, and does not match a redirect', async () => {
  const files = {
    ...project('thing.py', EDITS),
    'library/local.py': 'import boto3',
    'library/other.py': 'import boto3',
    'site.yml': play('acme.lab.thing:', 'local:', 'other:', 'ping:', 'ec2_instance:'),
  };
  const { tasks, modules } = await coverageOf(files, { exempt: ['ansible.builtin.*', '*.local'] });
  const needOf = (module) => modules.find(({ fqcn }) => fqcn === module).need;
  expect(
    tasks.map(({ status, module }) => [status, needOf(module).kind, /exempt/.test(needOf(module).because)]),
  ).toEqual([
    ['uncovered', 'unsure', true],
    ['exempt', 'host', true],
    ['uncovered', 'resource', false],
    ['exempt', 'host', false],
    ['unknown', 'resource', false],
  ]);
});

test('a kind that does not exist is refused', async () => {
  await expect(coverageOf({ '.playgraph.yml': 'need:\n  a.b.c: cloud' })).rejects.toThrow(':2: The need of a.b.c must');
  await expect(coverageOf({}, { need: { a: 'cloud' } })).rejects.toThrow('The option need takes');
});

test('--why gives the evidence, also for a module that no task uses', () => {
  const why = (name) => playgraph(['scan', folderOf(project('thing.py', 'import boto3')), '--isolated', '--why', name]);
  expect(why('thing').stdout).toMatch(/^acme.lab.thing is classed as resource.*\n {2}Evidence: Its code uses boto3/);
  expect(why('ini_file').stdout).toMatch(/^community.general.ini_file is classed as host/);
  expect(why('thang')).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean thing?') });
});

test('tasks that became exempt fail no gate', () => {
  const folder = folderOf({ ...project('thing.py', EDITS), 'old.yml': 'exempt: []' });
  const [baseline, scan] = [join(folderOf(), 'old.json'), ['scan', folder, '--isolated']];
  playgraph([...scan, '--config', join(folder, 'old.yml'), '-o', baseline]);
  expect(playgraph([...scan, '--baseline', baseline, '--fail-under', '100'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Nothing here needs a query'),
  });
});

test('an index keeps the judgement', async () => {
  const index = join(folderOf(), 'index.json');
  writeFileSync(index, JSON.stringify(await buildIndex(folderOf(project('thing.py', EDITS)), { isolated: true })));
  expect(statuses(await coverageOf({ 'site.yml': play('acme.lab.thing:') }, { index }))).toEqual(['exempt']);
});

test('generate drafts for a host module only when it is named', async () => {
  const code = `${docs('Manage things')}RETURN = '''\nthing: {type: dict, returned: always, contains: {id: {type: str}}}\n'''\n${EDITS}`;
  const folder = join(folderOf(project('thing.py', code)), 'collections/ansible_collections/acme/lab');
  expect((await generate(folder, { isolated: true })).skipped).toEqual([
    { fqcn: 'acme.lab.thing', reason: 'it needs no query (it is classed as host)' },
  ]);
  expect((await generate(folder, { isolated: true, modules: ['thing'] })).drafts).toHaveLength(1);
});

test('each shipped no-node decision names a real module, and has a reason', () => {
  // The built-in index does not know every collection. test/ansible/shipped.test.js checks the patterns.
  const decisions = SHIPPED.map(([collection, file]) =>
    (file['no-node'] ?? []).flatMap(({ modules, because }) =>
      modules.filter((name) => !name.includes('*')).map((name) => [`${collection}.${name}`, because]),
    ),
  )
    .filter((ofCollection) => ofCollection.some(([fqcn]) => builtInNeed(fqcn)))
    .flat();
  expect(decisions.length).toBeGreaterThan(100);
  // The index knows only one version of each of these collections, and it lacks some modules of the others.
  const newer = /^(awx\.awx\.(role_\w+|bulk_host_delete)|ansible\.(eda|hub|platform)\.\w+)$/;
  expect(decisions.filter(([fqcn, because]) => !(builtInNeed(fqcn) || newer.test(fqcn)) || !because)).toEqual([]);
});

test.each([
  [['url', 'api_endpoint'], ['api_endpoint'], 'api_endpoint'],
  [['ip', 'host', 'server_url'], ['server_url'], 'server_url'],
  [['import_url', 'url', 'api_key'], ['url', 'api_key'], 'url'],
  [['ip', 'api_token'], ['api_token'], 'api_token'],
  [['url', 'api_url'], [], 'api_url'],
  [['ip', 'hostname'], [], 'hostname'],
  [['url'], [], 'url'],
])('of the options %j, with %j from module_utils, %s says where the module connects', async (all, shared, option) => {
  const spec = (names) => `spec = dict(${names.map((name) => `${name}=dict(type='str')`).join(', ')})\n`;
  const code = `${docs('Manage things', ...all.map((name) => `${name}: {}`))}from ..module_utils.api import call\n`;
  const files = project('thing.py', code + spec(all.filter((name) => !shared.includes(name))), {
    'plugins/module_utils/api.py': URLS + spec(shared),
  });
  expect((await coverageOf(files)).modules[0].need.because).toContain(`its option ${option} names`);
});
