// A later run of cover loses no query and renames no node.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { markOf } from '../../src/queries/written/entries.js';
import {
  addFiles,
  amazon,
  cloud,
  coverIn,
  edit,
  eventsOf,
  namesStored,
  QUERIES,
  queriesIn,
  queryFileOf,
  queryOf,
  releasedCollection,
  returning,
  WRITTEN,
} from '../support/cover.js';
import { filesIn, folderOf, play, playgraph, schemaErrors } from '../support/index.js';

const SERVER = play('acme.cloud.server: {name: a}');
const INFO = { 'plugins/modules/server_info.py': returning('server', 'Describe a cloud server') };
const server = (id, name = id, module = 'server') => [`acme.cloud.${module}`, { server: { id, name } }];
const withOwn = (programs) => cloud({ version: '1.1.0', files: { ...INFO, [QUERIES]: queryFileOf(programs) } });
const jobFile = (events) => join(folderOf({ 'job.jsonl': events }), 'job.jsonl');

async function covered(files, options) {
  const project = folderOf({ ...cloud({ files: INFO }), 'site.yml': SERVER, ...files });
  await coverIn(project, options);
  return project;
}

describe('a task that may have gone unseen', () => {
  const other = { 'other.yml': play('ping: {}') };
  test.each([
    ['a role that is not installed', { 'site.yml': '- {hosts: all, roles: [acme.servers]}' }, /acme.servers/],
    ['a YAML error', { 'site.yml': `${SERVER}  - [` }, /site.yml:\d/],
    ['a vaulted playbook', { 'site.yml': '$ANSIBLE_VAULT;1.1;AES256\n3030\n' }, /Vault/],
    ['exclude: in the config', { '.playgraph.yml': 'exclude: [site.yml]' }, /exclude/],
    ['a missing task file', { 'site.yml': play('include_tasks: gone.yml') }, /gone.yml/],
    ['a role that a variable names', { 'site.yml': play('include_role: {name: "{{ it }}"}') }, /site.yml:3/],
    ['a module that a variable names', { 'site.yml': play('action: "{{ it }}"') }, /site.yml:3/],
    [
      'an empty submodule',
      { 'site.yml': other['other.yml'], '.gitmodules': 'path = ext', ext: { link: folderOf() } },
      /submodule/,
    ],
  ])('%s keeps its query, and --prune is refused', async (_, files, cause) => {
    const first = await covered();
    rmSync(join(first, 'site.yml'));
    const project = folderOf({ ...filesIn(first), ...other, 'site.yml': SERVER, ...files });
    expect(await coverIn(project)).toMatchObject({ files: [], unused: ['acme.cloud.server'] });
    await expect(coverIn(project, { prune: true })).rejects.toThrow(cause);
  });

  test("--prune is refused for a part of a project, and for other projects' folder", async () => {
    const project = await covered(other);
    await expect(coverIn(join(project, 'other.yml'), { prune: true })).rejects.toThrow('Only a part');
    await expect(coverIn(project, { prune: true, into: folderOf() })).rejects.toThrow('--into');
  });

  test('--prune keeps the query of a module that may be reached through a collection which is not at hand', async () => {
    const project = await covered();
    addFiles(project, { 'site.yml': play('acme.older.server: {name: a}') });
    expect((await coverIn(project, { prune: true })).files).toEqual([]);
  });
});

test('a module that the user calls no-node keeps its query until --prune', async () => {
  const project = await covered();
  const need = { 'acme.cloud.server': 'no-node' };
  expect(await coverIn(project, { need })).toMatchObject({ files: [], unused: ['acme.cloud.server'] });
  expect((await coverIn(project, { need, prune: true })).removed).toEqual(['acme.cloud.server']);
});

test.each([
  ['README.md', (text) => `${text}Ask the platform team.\n`],
  ['galaxy.yml', (text) => `${text}homepage: Ask the platform team.\n`],
  [QUERIES, (text) => text.replace('acme.cloud.server:', '# Ask the platform team.\n$&')],
  [QUERIES, (text) => text.replace('  query:', '  owner: Ask the platform team.\n$&')],
  [QUERIES, (text) => text.replace('    | {name: $name', '    # Ask the platform team.\n$&')],
])('a note in %s outlives the last query', async (file, change) => {
  const project = await covered();
  edit(join(project, WRITTEN, file), change);
  addFiles(project, { 'site.yml': play('ping: {}') });
  expect((await coverIn(project, { prune: true })).removed).toEqual(['acme.cloud.server']);
  expect(readFileSync(join(project, WRITTEN, file), 'utf8')).toContain('Ask the platform team.');
  expect(queriesIn(project)).toEqual({});
  addFiles(project, { 'site.yml': SERVER });
  expect((await coverIn(project)).after.percent).toBe(100);
});

describe('what events showed', () => {
  const byName = withOwn({ 'acme.cloud.server': queryOf('server', '.name') });
  const twins = [server('s-1', 'web'), server('s-2', 'web')];

  test.each([{}, { prune: true }, { rename: true }])('stays repaired in a run without them: %j', async (options) => {
    const project = await covered(byName, { events: [jobFile(eventsOf(...twins))] });
    expect((await coverIn(project, options)).files).toEqual([]);
    expect(await namesStored(project, eventsOf(...twins))).toHaveLength(2);
  });

  test('stays switched off until the query changes', async () => {
    const own = (program) => withOwn({ 'acme.cloud.reboot': program });
    const events = [jobFile(eventsOf(['acme.cloud.reboot', { odd: true }]))];
    const project = await covered(
      { ...own('select(.odd) | []'), 'more.yml': play('acme.cloud.reboot: {}') },
      { events },
    );
    expect(queriesIn(project)['acme.cloud.reboot'].query).toBe('');
    expect((await coverIn(project, { prune: true })).files).toEqual([]);
    addFiles(project, own(queryOf('host', '.id')));
    expect((await coverIn(project)).removed).toEqual(['acme.cloud.reboot']);
  });

  test('counts to the last event, also when they fill several batches', async () => {
    const many = Array.from({ length: 3000 }, (_, index) => server(`s-${index + 3}`, `${'n'.repeat(200)}${index}`));
    const events = eventsOf(twins[0], ...many, twins[1]);
    const project = folderOf({ ...byName, 'site.yml': SERVER });
    expect((await coverIn(project, { events: [jobFile(events)] })).renamed).toMatchObject([{ nodes: 3001 }]);
    expect(await namesStored(project, events)).toHaveLength(3002);
  });

  test('is no clash if it lies in two jobs', async () => {
    const project = folderOf({ ...byName, 'site.yml': SERVER });
    expect((await coverIn(project, { events: twins.map((each) => jobFile(eventsOf(each))) })).files).toEqual([]);
  });

  test('adds to a committed query that misses a result, and takes none of its nodes away', async () => {
    const project = folderOf({ ...cloud(), 'site.yml': SERVER });
    await coverIn(project);
    const other = ['acme.cloud.server', { changed: true, id: 'u-1' }];
    await coverIn(project, { events: [jobFile(eventsOf(other))] });
    expect(await namesStored(project, eventsOf(server('s-1'), other))).toEqual([
      'acme.cloud:vm:s-1',
      'acme.cloud:vm:u-1',
    ]);
    expect((await coverIn(project)).files).toEqual([]);
  });

  test("keeps a new query from losing the job together with another module's", async () => {
    const id = '0123456789abcdef0123456789abcdef';
    const own = '.host | objects | {name: .id, canonical_facts: {host: .id}, facts: {}}';
    const events = eventsOf(['acme.cloud.reboot', { host: { id } }], server(id));
    const project = await covered(withOwn({ 'acme.cloud.reboot': own }), { events: [jobFile(events)] });
    expect((await coverIn(project)).files).toEqual([]);
    expect(await namesStored(project, events)).toEqual([id]);
  });
});

describe('when a collection gains queries of its own', () => {
  const theirs = queryOf('server', '"server-\\(.id)"');
  const upgrade = withOwn({ 'acme.cloud.server': theirs, 'acme.cloud.server_info': theirs });
  const both = eventsOf(server('s-1'), server('s-2', 's-2', 'server_info'));

  test('committed names stay, also for a module that is used only later', async () => {
    const project = await covered();
    addFiles(project, upgrade);
    const report = await coverIn(project, { prune: true });
    expect(schemaErrors('cover', report)).toEqual([]);
    expect(report).toMatchObject({
      files: [],
      kept: [{ module: 'acme.cloud.server', old: 'acme.cloud:vm:id-1', new: 'server-id-1' }],
    });
    addFiles(project, { 'more.yml': play('acme.cloud.server_info: {name: a}') });
    await coverIn(project);
    expect(await namesStored(project, both)).toEqual(['acme.cloud:vm:s-1', 'acme.cloud:vm:s-2']);
    expect((await coverIn(project)).files).toEqual([]);
  });

  test('--rename takes the new names, and says what that does', async () => {
    const cwd = await covered({ 'more.yml': play('acme.cloud.server_info: {name: a}') });
    addFiles(cwd, upgrade);
    const { stdout } = playgraph(['cover', 'site.yml', '--isolated', '--rename', '--events', jobFile(both)], { cwd });
    expect(stdout).toContain('acme.cloud.server: "acme.cloud:vm:s-1" → "server-s-1" (1 node in the given events)');
    expect(stdout).toMatch(/month of the change.*up to 2 nodes too many/);
    expect(await namesStored(cwd, both)).toEqual(['server-s-1', 'server-s-2']);
    expect((await coverIn(cwd)).files).toEqual([]);
  });

  const instances = [{ instance_id: 'i-0123456789abcdef1', instance_arn: 'arn/1' }];
  const listing = eventsOf(['amazon.aws.ec2_instance_info', { instances }]);
  const LISTS = { 'more.yml': play('amazon.aws.ec2_instance_info: {}') };

  test.each([
    ['"vm/\\(.instance_id)"', '{vm: .instance_id}'],
    ['"\\(.instance_id)@\\(.placement.availability_zone)"', '{vm: .instance_id}'],
    ['(.instance_id | ascii_upcase)', '{id: (.instance_id | ascii_upcase)}'],
  ])('a shipped kind keeps its names against %s', async (name, identity) => {
    const project = await covered({ ...amazon(), 'site.yml': play('amazon.aws.ec2_instance: {}') });
    const query = `.instances[]? | {name: ${name}, canonical_facts: ${identity}, facts: {device_type: "virtual_machine"}}`;
    addFiles(project, { ...amazon(query, '12.1.0'), ...LISTS });
    await coverIn(project);
    expect(await namesStored(project, listing)).toEqual([instances[0].instance_id]);
    expect((await coverIn(project)).files).toEqual([]);
  });

  test.each([
    ['"amazon.aws:vm:\\(.instance_id)"', 'amazon.aws:vm:i-0123456789abcdef1'],
    ['(.instance_id | ascii_upcase)', 'I-0123456789ABCDEF1'],
  ])('a draft that names by %s stays when playgraph comes to ship a query', async (name, stored) => {
    const program = `.instances[]? | {name: ${name}, canonical_facts: {id: ${name}}, facts: {device_type: "virtual_machine"}}`;
    const entry = { playgraph: markOf({ program, origin: 'draft', evidence: 'read' }), query: program };
    const files = { [join(WRITTEN, QUERIES)]: JSON.stringify({ 'amazon.aws.ec2_instance_info': entry }) };
    const project = await covered({ ...amazon(), ...files, ...LISTS, 'site.yml': play('amazon.aws.ec2_instance: {}') });
    const events = eventsOf(
      ['amazon.aws.ec2_instance', { instances }],
      ['amazon.aws.ec2_instance_info', { instances }],
    );
    expect(await namesStored(project, events)).toEqual([stored]);
    expect((await coverIn(project, { rename: true })).renamed).toContainEqual(
      expect.objectContaining({ module: 'amazon.aws.ec2_instance_info', new: expect.stringMatching(/^i-/) }),
    );
    expect(await namesStored(project, events)).toEqual([instances[0].instance_id]);
  });
});

test("a user's wildcard is not hidden by an exact key", async () => {
  const files = { [join(WRITTEN, QUERIES)]: queryFileOf({ 'acme.cloud.*': queryOf('server', '"mine-\\(.id)"') }) };
  expect(await namesStored(await covered(files), eventsOf(server('s-1')))).toEqual(['mine-s-1']);
});

test("a collection that the first release wrote keeps its names and the user's edits", async () => {
  const modules = ['acme.cloud.server', 'acme.cloud.server_info', 'acme.cloud.volume', 'acme.cloud.reboot'];
  const project = folderOf({
    ...releasedCollection(),
    ...withOwn({ 'acme.cloud.server': queryOf('server', '.name'), 'acme.cloud.reboot': queryOf('host', '.name') }),
    ...amazon(),
    'site.yml': play(...[...modules, 'amazon.aws.ec2_instance_info'].map((module) => `${module}: {name: a}`)),
  });
  // The shipped query has since learnt to pass over terminated instances. It must make its records as before.
  const { 'amazon.aws.ec2_instance': shipped, ...before } = queriesIn(project);
  expect(await coverIn(project)).toMatchObject({ removed: [], renamed: [] });
  expect(queriesIn(project)).toMatchObject(before);
  expect(queriesIn(project)['amazon.aws.ec2_instance'].query.split('| select(.id | strings')[1]).toBe(
    shipped.query.split('| select(.id | strings')[1],
  );
  expect(readFileSync(join(project, WRITTEN, QUERIES), 'utf8')).toContain(
    '# Finance knows the volumes by these names.\n',
  );
  const events = eventsOf(
    server('s-1', 'web'),
    server('s-2', 'web', 'server_info'),
    ['acme.cloud.volume', { volume: { id: 'v-1' } }],
    ['amazon.aws.ec2_instance_info', { instances: [{ instance_id: 'i-1' }] }],
  );
  expect(await namesStored(project, events)).toEqual(['acme.cloud:vm:s-1', 'acme.cloud:vm:s-2', 'disk-v-1', 'vm/i-1']);
});
