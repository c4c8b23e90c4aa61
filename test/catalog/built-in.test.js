// A scan on a machine that has no collections.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { batch, controller } from '../../src/index.js';
import { amazon, coverIn, QUERIES, queryFileOf, queryOf, WRITTEN } from '../support/cover.js';
import {
  collection,
  coverageOf,
  filesIn,
  folderOf,
  play,
  playgraph,
  ROOT,
  scanFolder,
  schemaErrors,
} from '../support/index.js';

const BY_NAME = { index: 'built-in' };
const brief = ({ tasks }) =>
  tasks.map(({ status, reason, assumed }) => `${reason ?? status}${assumed ? ', assumed' : ''}`);

/** Runs the command where Ansible would find no collection. */
const bare = (...args) =>
  playgraph(args, {
    env: { HOME: folderOf(), ANSIBLE_COLLECTIONS_PATH: folderOf(), ANSIBLE_COLLECTIONS_SCAN_SYS_PATH: 'false' },
  });
const bareJson = (...args) => JSON.parse(bare('scan', ...args, '-f', 'json').stdout);

const SITE = play(
  'ec2_instance: {name: a}',
  'azure.azcollection.azure_rm_virtualmachine: {name: a}',
  'microsoft.ad.computer: {name: a}',
  'community.general.ini_file: {path: a}',
  'redhat.rhv.ovirt_vm: {name: a}',
  'community.vmware.vmware_guest_powerstate: {name: a}',
  'acme.cloud.vm: {name: a}',
  'debug:',
);
const ASSUMED = [
  'no-query, assumed',
  'covered, assumed',
  'query-broken, assumed',
  'exempt, assumed',
  'no-query, assumed',
  'module-removed, assumed',
  'collection-missing',
  'exempt',
];

test('a bare scan gives statuses, marks what it assumed, and foretells cover', () => {
  const coverage = bareJson(folderOf({ 'site.yml': SITE }));
  expect(brief(coverage)).toEqual(ASSUMED);
  expect(coverage.tasks[5].detail).toContain('community.vmware 7.0.0, since the collection is not installed');
  expect(coverage.collections).toContainEqual({
    name: 'redhat.rhv',
    version: '3.2.2',
    installed: false,
    assumed: true,
  });
  expect(coverage.afterCover.summary).toMatchObject({ covered: 4, blocked: 0, uncovered: 0, unknown: 2 });
  expect(schemaErrors('coverage', coverage)).toEqual([]);
});

test('the report names the versions, and the command that is exact', () => {
  const site = { 'site.yml': play('amazon.aws.ec2_instance: {name: a}') };
  const [plain, declaring] = [site, { ...site, 'collections/requirements.yml': 'collections: [amazon.aws]' }].map(
    (files) => folderOf(files),
  );
  const [, , line] = bare('scan', plain).stdout.split('\n');
  expect(line).toContain('amazon.aws 12.0.0');
  expect(line).toContain(`playgraph scan ${plain} --collections-path docker://IMAGE`);
  const { stdout } = bare('scan', declaring, '--index', 'built-in');
  expect(stdout).toContain(`run: playgraph scan ${declaring} --install\n`);
  expect(stdout).toContain(`  playgraph cover ${declaring} --install\n`);
});

test.each([[['--isolated']], [['--collections-path', folderOf(collection('acme.other'))]]])(
  '%j says what the job has',
  (flags) => {
    expect(brief(bareJson(folderOf({ 'site.yml': play('amazon.aws.ec2_instance:') }), ...flags))).toEqual([
      'collection-missing',
    ]);
  },
);

test('it can be asked for by name, also in the config, and an installed collection goes first', async () => {
  expect(brief(await coverageOf({ 'site.yml': SITE }, BY_NAME))).toEqual(ASSUMED);
  const files = {
    'site.yml': play('amazon.aws.ec2_instance:', 'amazon.aws.ec2_vol:'),
    '.playgraph.yml': 'index: built-in',
  };
  expect(brief(await coverageOf(files))).toEqual(['no-query, assumed', 'no-query, assumed']);
  expect(brief(await coverageOf({ ...files, ...amazon() }))).toEqual(['no-query', 'module-missing']);
});

test("it does not hide that a playbook can't see the project's own copy", async () => {
  const { tasks } = await coverageOf({ 'plays/site.yml': play('amazon.aws.ec2_instance:'), ...amazon() }, BY_NAME);
  expect(tasks).toMatchObject([{ reason: 'collection-missing', unseenByJob: true }]);
});

test('a role of an assumed collection is missing for want of the collection', async () => {
  const { diagnostics } = await coverageOf({ 'site.yml': '- {hosts: all, roles: [ovirt.ovirt.infra]}' }, BY_NAME);
  expect(diagnostics.map(({ message }) => message).join()).toContain('Install the collection ovirt.ovirt');
});

test('committed queries count beside it, and cover then has nothing to add', async () => {
  const project = folderOf({ 'site.yml': play('amazon.aws.ec2_instance: {name: a}', 'amazon.aws.ec2_instance_info:') });
  await coverIn(project, { collectionsPaths: [join(folderOf(amazon()), 'collections')] });
  const { coverage } = await scanFolder(project, BY_NAME);
  expect([brief(coverage), coverage.afterCover]).toEqual([['covered, assumed', 'covered, assumed'], undefined]);
});

test("a user's own query and an external one are judged as usual", async () => {
  const broken = queryFileOf({ 'hetzner.hcloud.server': '{' });
  const files = { 'site.yml': play('hetzner.hcloud.server:', 'amazon.aws.ec2_instance_info:') };
  const external = folderOf({ 'hetzner.hcloud.7.0.0.yml': broken });
  const own = {
    [join(WRITTEN, QUERIES)]: queryFileOf({
      'amazon.aws.ec2_instance_info': queryOf('instances[]? | .id = .instance_id', '.id'),
    }),
  };
  const coverage = await coverageOf({ ...files, ...own }, { ...BY_NAME, externalQueries: [external] });
  expect(brief(coverage)).toEqual(['query-broken, assumed', 'covered, assumed']);
  expect(coverage.tasks.map(({ query }) => query.file.startsWith('@amazon'))).toEqual([false, false]);
});

test("an action group's defaults reach its modules", async () => {
  const site = `${play('amazon.aws.ec2_vpc_net_info:', 'kubernetes.core.k8s: {name: a}')}  module_defaults: {group/kubernetes.core.k8s: {kind: Namespace}}`;
  expect(brief(await coverageOf({ 'site.yml': site }, BY_NAME))[1]).toBe('no-node, assumed');
});

test('cover writes nothing on an assumption', () => {
  const project = folderOf({ 'site.yml': SITE, '.playgraph.yml': 'index: built-in' });
  const before = filesIn(project);
  expect(bare('cover', project).stdout).toContain('The collection azure.azcollection is not installed');
  for (const command of ['cover', 'check'])
    expect(bare(command, project, '--index', 'built-in')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('serves only scan'),
    });
  expect(filesIn(project)).toEqual(before);
});

test('the graph and a batch say what was assumed', async () => {
  const project = folderOf({ 'site.yml': play('amazon.aws.ec2_instance:') });
  const graph = (await scanFolder(project, BY_NAME)).graph;
  expect(graph.getNodeAttributes('collection:amazon.aws')).toMatchObject({ installed: false, assumed: true });
  expect(graph.getNodeAttributes('module:amazon.aws.ec2_instance')).toMatchObject({ file: null, found: true });
  const output = join(folderOf(), 'out');
  const summary = await batch(join(folderOf({ 'list.txt': project }), 'list.txt'), output, {
    isolated: true,
    ...BY_NAME,
  });
  expect([summary.sources[0].assumed, schemaErrors('batch', summary)]).toEqual([{ 'amazon.aws': '12.0.0' }, []]);
  expect(readFileSync(join(output, 'report.html'), 'utf8')).toContain('the built-in index stands in');
});

test('it stays under 1.5 MB', () => {
  const folder = join(ROOT, 'dist/catalog/built-in/data');
  expect(readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0)).toBeLessThan(1_500_000);
});

test("it stands in for a controller's images, and cover is given the image itself", async () => {
  const project = folderOf({ 'site.yml': play('amazon.aws.ec2_instance: {name: a}') });
  const exported = {
    controller_execution_environments: [{ name: 'Cloud', image: 'registry.example.org/ee:1' }],
    controller_projects: [
      { name: 'Shop', scm_type: 'git', scm_url: 'https://git.example.org/shop.git', default_environment: 'Cloud' },
    ],
    controller_templates: [{ name: 'Build', project: 'Shop', playbook: 'site.yml' }],
  };
  const path = join(folderOf({ 'export.json': JSON.stringify(exported) }), 'export.json');
  const summary = await controller(join(folderOf(), 'out'), {
    export: [path],
    projects: { Shop: project },
    ...BY_NAME,
  });
  expect(summary.templates[0]).toMatchObject({
    verdict: 'uncovered',
    notes: expect.arrayContaining([expect.stringContaining('built-in index')]),
  });
  expect(JSON.stringify(summary)).toContain('--collections-path docker://registry.example.org/ee:1');
});

test.each([
  ['count: {listings: false}', 'azure_rm_virtualmachine_info', { covered: 1, exempt: 1 }],
  ['need: {azure.azcollection.azure_rm_subnet: no-node}', 'azure_rm_subnet', { covered: 1, exempt: 1 }],
  ['need: {azure.azcollection.azure_rm_networkinterface: resource}', 'azure_rm_networkinterface', { covered: 2 }],
])('its forecast heeds %s', async (config, module, summary) => {
  const site = play(...['azure_rm_virtualmachine', module].map((name) => `azure.azcollection.${name}: {name: a}`));
  expect((await coverageOf({ 'site.yml': site, '.playgraph.yml': config }, BY_NAME)).afterCover.summary).toMatchObject(
    summary,
  );
});
