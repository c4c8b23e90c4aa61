import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, replay } from '../../src/index.js';
import { amazon, cloud, coverIn, edit, eventsOf, QUERIES, queriesIn, returning, WRITTEN } from '../support/cover.js';
import { collection, filesIn, folderOf, play, playgraph, scanFolder, schemaErrors } from '../support/index.js';

const SITE = play('acme.cloud.server: {name: a}', 'acme.cloud.volume: {name: a}', 'acme.cloud.reboot: {}');
const modulesOf = (rows) => rows.map(({ module }) => module.split('.').at(-1));
const errorsIn = async (project) =>
  (await check(project, { isolated: true, only: ['queries'] })).findings.filter(({ severity }) => severity === 'error');

test('cover writes what scan foretold, check accepts it, and a second run changes nothing', async () => {
  const project = folderOf({ ...cloud(), 'site.yml': SITE });
  const { coverage } = await scanFolder(project);
  const report = await coverIn(project);
  expect(schemaErrors('cover', report)).toEqual([]);
  expect(schemaErrors('coverage', coverage)).toEqual([]);
  expect(report).toMatchObject({
    collection: { name: 'playgraph.project_resource_reporting', path: WRITTEN },
    before: coverage.summary,
    after: { ...coverage.afterCover.summary, covered: 2, uncovered: 1 },
    queries: [
      { module: 'acme.cloud.server', evidence: 'read' },
      { module: 'acme.cloud.volume', evidence: 'read' },
    ],
    left: [{ module: 'acme.cloud.reboot', tasks: 1, reason: expect.stringContaining('--events') }],
    notes: [expect.stringContaining('--external-queries'), expect.stringContaining('subscription')],
  });
  expect(report.collection.version).toMatch(/^1\.0\.0\+[\da-f]{16}$/);
  expect(await errorsIn(project)).toEqual([]);
  expect((await scanFolder(project)).coverage.afterCover).toBeUndefined();
  const files = filesIn(project);
  expect([(await coverIn(project)).files, filesIn(project)]).toEqual([[], files]);
  expect(Object.keys(files).filter((name) => !name.startsWith('collections/'))).toEqual(['site.yml']);
});

test('a dry run, and a project with no gap, write nothing', async () => {
  const project = folderOf({ ...cloud(), 'site.yml': SITE });
  const files = filesIn(project);
  const planned = await coverIn(project, { dryRun: true });
  expect(filesIn(project)).toEqual(files);
  expect(await coverIn(project)).toEqual(planned);
  const plain = folderOf({ 'plays/site.yml': play('ping: {}') });
  expect(await coverIn(plain)).toMatchObject({ collection: { version: null }, files: [], notes: [] });
});

test('an edit is kept, and check asks for the version that cover then gives', async () => {
  const project = folderOf({ ...cloud(), 'site.yml': SITE });
  const first = await coverIn(project);
  edit(join(project, WRITTEN, QUERIES), (text) => `${text.replace('block_storage', 'file_storage')}# Mine.\n`);
  expect(await errorsIn(project)).toMatchObject([{ rule: 'query-version-stale' }]);
  writeFileSync(join(project, 'site.yml'), play('ping: {}'));
  const second = await coverIn(project, { prune: true });
  expect(second).toMatchObject({
    queries: [{ module: 'acme.cloud.volume', origin: 'user' }],
    removed: ['acme.cloud.server'],
  });
  expect(second.collection.version).not.toBe(first.collection.version);
  expect(readFileSync(join(project, WRITTEN, QUERIES), 'utf8')).toMatch(/file_storage[^]*# Mine\./);
  expect(await errorsIn(project)).toEqual([]);
});

test('a run that sees only a part of the project, or not the collection, takes no query out', async () => {
  const site = folderOf(cloud({ at: '.' }));
  const project = folderOf({ 'site.yml': SITE, 'other.yml': play('ping: {}') });
  await coverIn(project, { collectionsPaths: [site] });
  for (const options of [
    {},
    { collectionsPaths: [site], from: join(project, 'other.yml') },
    { collectionsPaths: [site], exclude: ['site.yml'] },
  ])
    expect((await coverIn(project, options)).files).toEqual([]);
  rmSync(join(project, 'site.yml'));
  await coverIn(project, { collectionsPaths: [site], prune: true });
  expect(Object.keys(filesIn(project))).toEqual(['other.yml']);
});

test('drafts follow an edit of a name or an identity, and then stay', async () => {
  const files = { 'plugins/modules/server_info.py': returning('server', 'Describe a cloud server') };
  const events = eventsOf(
    ...['server', 'server_info'].map((name) => [`acme.cloud.${name}`, { server: { id: 's-1' } }]),
  );
  const site = play('acme.cloud.server: {name: a}', 'acme.cloud.server_info: {name: a}');
  const project = folderOf({ ...cloud({ files }), 'site.yml': site, 'job.jsonl': events });
  await coverIn(project);
  edit(join(project, WRITTEN, QUERIES), (text) => text.replace('canonical_facts: {id:', 'canonical_facts: {mine:'));
  await coverIn(project);
  expect(await replay(join(project, 'job.jsonl'), { project, isolated: true })).toMatchObject({
    jobLost: false,
    nodes: [{ canonical_facts: { mine: expect.any(String) }, count: 2 }],
  });
  expect((await coverIn(project)).files).toEqual([]);
});

test('cover says what the given events show against a query that stays', async () => {
  const project = folderOf({
    ...cloud(),
    'site.yml': SITE,
    'job.jsonl': eventsOf(['acme.cloud.server', { server: { label: 'a' } }]),
  });
  await coverIn(project);
  expect(await coverIn(project, { events: [join(project, 'job.jsonl')] })).toMatchObject({
    files: [],
    notes: [expect.stringContaining('acme.cloud.server outputs no node')],
  });
});

test('a checkout with CRLF, or a version without the module, changes nothing', async () => {
  const project = folderOf({ ...cloud(), 'site.yml': SITE });
  await coverIn(project);
  for (const name of [QUERIES, 'galaxy.yml'])
    edit(join(project, WRITTEN, name), (text) => text.replaceAll('\n', '\r\n'));
  rmSync(join(project, 'collections/ansible_collections/acme/cloud/plugins/modules/server.py'));
  expect((await coverIn(project)).files).toEqual([]);
});

test('a module in library is left, with the way to move it', async () => {
  const project = folderOf({
    'library/server.py': returning('server', 'Manage a cloud server'),
    'site.yml': play('server: {name: a}'),
  });
  expect(await coverIn(project, { need: { server: 'resource' } })).toMatchObject({
    files: [],
    left: [{ module: 'ansible.legacy.server', reason: expect.stringMatching(/library.*plugins\/modules/) }],
  });
});

test('what has no type of the taxonomy is written only once the user calls it a resource', async () => {
  const files = { 'plugins/modules/gizmo.py': returning('gizmo', 'Manage a gizmo') };
  const project = folderOf({ ...cloud({ files }), 'site.yml': play('acme.cloud.gizmo: {name: a}') });
  expect((await coverIn(project)).left).toMatchObject([{ reason: expect.stringContaining('need:') }]);
  expect(modulesOf((await coverIn(project, { need: { 'acme.cloud.gizmo': 'resource' } })).queries)).toEqual(['gizmo']);
});

test('a draft from events is kept by a run without them', async () => {
  const events = eventsOf(['acme.cloud.subnet', { changed: true, subnet: { uuid: 'u-1', name: 'a' } }]);
  const project = folderOf({
    ...cloud({ modules: ['subnet'] }),
    'site.yml': play('acme.cloud.subnet: {}'),
    'job.jsonl': events,
  });
  expect((await coverIn(project)).queries).toEqual([]);
  const job = join(project, 'job.jsonl');
  expect((await coverIn(project, { events: [job] })).queries).toMatchObject([{ evidence: 'ran', origin: 'events' }]);
  expect(await coverIn(project)).toMatchObject({ files: [], left: [], queries: [{ evidence: 'ran' }] });
  expect((await replay(job, { project, isolated: true })).nodes).toHaveLength(1);
  await expect(coverIn(project, { events: [join(project, 'site.yml')] })).rejects.toThrow('holds no job events');
});

test('a query that loses the job is replaced or switched off, from a name that sorts after its collection', async () => {
  const name = 'a_very_long_namespace.and_an_even_longer_collection_name';
  const files = {
    'plugins/modules/server.py': returning('server', 'Manage a cloud server'),
    [QUERIES]: `${name}.server: {query: "[.server]"}\n${name}.reboot: {query: "[]"}\n`,
  };
  const events = eventsOf([`${name}.server`, { server: { id: 's-1' } }], [`${name}.reboot`, {}]);
  const project = folderOf({
    ...cloud(),
    ...collection(name, { modules: ['reboot'], files }),
    'site.yml': SITE,
    'job.jsonl': events,
  });
  await coverIn(project);
  writeFileSync(join(project, 'more.yml'), play(`${name}.server: {name: a}`, `${name}.reboot: {}`));
  // A module whose query is only switched off is not promised one.
  expect((await scanFolder(project)).coverage.afterCover.modules).toEqual([`${name}.server`]);
  const report = await coverIn(project);
  expect(report.collection.name.length).toBe(name.length + 1);
  expect(Object.keys(filesIn(project)).filter((path) => path.startsWith(`${WRITTEN}/`))).toEqual([]);
  expect(queriesIn(project, report.collection.path)[`${name}.reboot`].query).toBe('');
  expect(await replay(join(project, 'job.jsonl'), { project, isolated: true })).toMatchObject({
    jobLost: false,
    nodes: [{}],
  });
  expect((await errorsIn(project)).filter(({ file }) => file.includes('playgraph'))).toEqual([]);
  expect((await coverIn(project)).files).toEqual([]);
});

test('where cover would only switch a query off, scan says so and promises none', () => {
  const files = { [QUERIES]: 'acme.power.reboot: {query: "[]"}\n' };
  const project = folderOf({
    ...collection('acme.power', { modules: ['reboot'], files }),
    'site.yml': play('acme.power.reboot: {}'),
  });
  const { stdout } = playgraph(['scan', project, '--isolated']);
  expect(stdout).toContain('The command below switches off faulty queries. Coverage would then be');
  expect(stdout).not.toContain('writes queries');
});

describe("beside a collection's own query", () => {
  const BOTH = play('amazon.aws.ec2_instance: {}', 'amazon.aws.ec2_instance_info: {}');
  const own = (name, identity) =>
    `.instances[]? | {name: ${name}, canonical_facts: ${identity}, facts: {device_type: "virtual_machine"}}`;
  const instances = ['i-0123456789abcdef1', 'i-0123456789abcdef2'].map((id) => ({
    instance_id: id,
    instance_arn: `arn/${id}`,
    tags: { Name: 'web' },
    state: { name: 'running' },
  }));
  const job = eventsOf(
    ...['ec2_instance', 'ec2_instance_info'].map((name) => [`amazon.aws.${name}`, { changed: true, instances }]),
  );
  const run = async (query) => {
    const project = folderOf({ ...amazon(query), 'site.yml': BOTH, 'job.jsonl': job });
    const report = await coverIn(project);
    const { jobLost, nodes } = await replay(join(project, 'job.jsonl'), { project, isolated: true });
    return { project, written: modulesOf(report.queries), jobLost, names: nodes.map(({ name }) => name) };
  };
  const ids = instances.map(({ instance_id: id }) => id);

  test.each([
    ['a display name', own('.tags.Name', '{id: .instance_id}')],
    ['a state in the identity', own('.instance_id', '{id: .instance_id, status: (.state.name // "none")}')],
    ['no name', '.instances[]? | {canonical_facts: {id: .instance_id}, facts: {}}'],
    ['the wrong key', own('.id', '{id: .id}').replace('instances', 'servers')],
  ])('ours replaces one with %s', async (_, query) => {
    expect(await run(query)).toMatchObject({
      written: ['ec2_instance', 'ec2_instance_info'],
      jobLost: false,
      names: ids,
    });
  });

  test('ours adopts the names and identities of one that works', async () => {
    const query = own('"vm/\\(.instance_id)"', '{cloud: "aws", vm: .instance_id}');
    expect(await run(query)).toMatchObject({
      written: ['ec2_instance'],
      jobLost: false,
      names: ids.map((id) => `vm/${id}`),
    });
  });

  test("ours is not written where it can't give the same names", async () => {
    const query = own('.instance_arn', '{arn: .instance_arn}');
    expect(await run(query)).toMatchObject({ written: [], jobLost: false, names: ids.map((id) => `arn/${id}`) });
  });

  test('with --prune, ours steps aside once that gives the same nodes', async () => {
    const { project } = await run(own('.tags.Name', '{id: .instance_id}'));
    for (const [path, text] of Object.entries(amazon(own('.instance_id', '{id: .instance_id}'), '12.1.0')))
      writeFileSync(join(project, path), text);
    expect((await coverIn(project)).files).toEqual([]);
    expect((await coverIn(project, { prune: true })).removed).toEqual(['amazon.aws.ec2_instance_info']);
    expect(Object.keys(queriesIn(project))).toEqual(['amazon.aws.ec2_instance']);
  });

  test("with --rename, ours goes once that works by fields which ours can't give", async () => {
    const { project } = await run(own('.tags.Name', '{id: .instance_id}'));
    const query = own('.instance_id', '{id: .instance_id, arn: .instance_arn}');
    for (const [path, text] of Object.entries(amazon(query))) writeFileSync(join(project, path), text);
    expect((await coverIn(project, { prune: true })).files).toEqual([]);
    expect(await coverIn(project, { rename: true })).toMatchObject({
      queries: [],
      left: [{ module: 'amazon.aws.ec2_instance' }],
      renamed: [{ module: 'amazon.aws.ec2_instance', dropped: true }, { module: 'amazon.aws.ec2_instance_info' }],
    });
    expect((await replay(join(project, 'job.jsonl'), { project, isolated: true })).jobLost).toBe(false);
  });

  test('a version that ours was not written for gets it only on evidence', async () => {
    const project = folderOf({ ...amazon(undefined, '99.0.0'), 'site.yml': BOTH, 'job.jsonl': job });
    expect((await coverIn(project)).queries).toEqual([]);
    expect((await coverIn(project, { events: [join(project, 'job.jsonl')] })).queries).toMatchObject([
      { origin: 'shipped' },
      { origin: 'shipped' },
    ]);
  });
});
