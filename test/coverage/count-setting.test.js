// `count:` in the config, and what cover says of listings and short-lived things.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { replay } from '../../src/index.js';
import { amazon, cloud, coverIn, eventsOf, namesStored, queriesIn, queryOf } from '../support/cover.js';
import { collection, folderOf, play, playgraph, scanFolder, schemaErrors } from '../support/index.js';

const TASKS = play('amazon.aws.ec2_instance: {name: a}', 'amazon.aws.ec2_instance_info:');
const project = (config, files = amazon(), tasks = TASKS) =>
  folderOf({ 'site.yml': tasks, '.playgraph.yml': config, ...files });
const configure = (folder, config) => writeFileSync(join(folder, '.playgraph.yml'), config);
const reasons = async (folder) => (await scanFolder(folder)).coverage.tasks.map((task) => task.reason ?? task.status);

const KUBERNETES = collection('kubernetes.core', { version: '6.6.0', modules: ['k8s'] });
const applied = (apiVersion, kind) => [
  'kubernetes.core.k8s',
  {
    changed: true,
    method: 'create',
    result: { apiVersion, kind, metadata: { name: 'a', uid: kind, resourceVersion: '1' } },
  },
];
const WORKLOADS = eventsOf(applied('apps/v1', 'Deployment'), applied('kubevirt.io/v1', 'VirtualMachine'));
const cluster = (config) => project(config, KUBERNETES, play('kubernetes.core.k8s: {kind: Deployment, name: a}'));

test('cover says which queries list, and which things are short-lived', async () => {
  const tasks = play(
    'amazon.aws.ec2_instance: {name: a}',
    'amazon.aws.ec2_instance_info:',
    'community.docker.docker_container: {name: a}',
  );
  const docker = collection('community.docker', { version: '5.4.0', modules: ['docker_container'] });
  const folder = project('', { ...amazon(), ...docker }, tasks);
  const report = await coverIn(folder, { dryRun: true });
  expect(report.queries.map(({ module, lists, shortLived }) => [module, lists, shortLived])).toEqual([
    ['amazon.aws.ec2_instance', undefined, undefined],
    ['amazon.aws.ec2_instance_info', true, undefined],
    ['community.docker.docker_container', undefined, true],
  ]);
  expect(schemaErrors('cover', report)).toEqual([]);
  const { stdout } = playgraph(['cover', folder, '--isolated', '--dry-run']);
  expect(stdout).toMatch(/every resource that a module lists\n {2}amazon.aws.ec2_instance_info\n.*listings: false/);
  expect(stdout).toMatch(/short-lived things\n {2}community.docker.docker_container\n/);
});

test.each(['false', 'no', '"false"'])('listings: %s leaves a listing out, and its task is no gap', async (no) => {
  const folder = project(`count: {listings: ${no}}`);
  const { after, left } = await coverIn(folder);
  expect(Object.keys(queriesIn(folder))).toEqual(['amazon.aws.ec2_instance']);
  expect([after.percent, left]).toEqual([100, []]);
  expect(await reasons(folder)).toEqual(['covered', 'left-out']);
});

test('a committed listing stays until --prune', async () => {
  const folder = project('');
  await coverIn(folder);
  configure(folder, 'count: {listings: false}');
  expect(await coverIn(folder)).toMatchObject({ files: [], unused: ['amazon.aws.ec2_instance_info'] });
  expect(await coverIn(folder, { prune: true })).toMatchObject({ removed: ['amazon.aws.ec2_instance_info'] });
});

test("a collection's own listing goes on counting, and cover says so", async () => {
  const own =
    '.instances[]? | {name: .instance_id, canonical_facts: {id: .instance_id}, facts: {device_type: "virtual_machine"}}';
  const { notes, queries } = await coverIn(project('count: {listings: false}', amazon(own)));
  expect(queries.map(({ module }) => module)).toEqual(['amazon.aws.ec2_instance']);
  expect(notes.join()).toContain('these modules are still counted: amazon.aws.ec2_instance_info.');
});

test('one that would lose the job is switched off, and is replaced once listings count', async () => {
  const folder = project('count: {listings: false}', amazon(`[${queryOf('instances[]?', '.id')}]`));
  await coverIn(folder);
  expect(queriesIn(folder)['amazon.aws.ec2_instance_info'].query).toBe('');
  expect(await reasons(folder)).toEqual(['covered', 'left-out']);
  expect((await coverIn(folder)).files).toEqual([]);
  configure(folder, '');
  await coverIn(folder);
  expect(await reasons(folder)).toEqual(['covered', 'covered']);
});

test('types leaves out shipped queries and drafts of other types', async () => {
  const tasks = play(
    'amazon.aws.ec2_instance: {name: a}',
    'acme.cloud.server: {name: a}',
    'acme.cloud.volume: {name: a}',
  );
  const folder = project('count: {types: block_storage}', { ...amazon(), ...cloud() }, tasks);
  const { left } = await coverIn(folder);
  expect(Object.keys(queriesIn(folder))).toEqual(['acme.cloud.volume']);
  expect(left).toEqual([
    {
      module: 'acme.cloud.server',
      tasks: 1,
      reason: expect.stringContaining('not one of those that your config lists'),
    },
  ]);
  expect((await reasons(folder))[0]).toBe('left-out');
});

test('a query that gives several types gives only the wanted ones', async () => {
  const folder = cluster('count: {types: [virtual_machine]}');
  const { after } = await coverIn(folder, { dryRun: true });
  expect(after).toEqual((await coverIn(folder)).after);
  expect(await namesStored(folder, WORKLOADS)).toEqual(['VirtualMachine']);
  expect(await reasons(folder)).toEqual(['result-varies']);
  expect((await coverIn(folder)).files).toEqual([]);
  expect(playgraph(['check', folder, '--isolated', '--only', 'queries', '--strict']).status).toBe(0);
});

test('a committed query gains types at once, and loses them only with --prune', async () => {
  const folder = cluster('count: {types: [virtual_machine]}');
  const namesAfter = async (config, options) => {
    configure(folder, config);
    await coverIn(folder, options);
    return (await namesStored(folder, WORKLOADS)).sort();
  };
  await coverIn(folder);
  expect(await namesAfter('count: {types: [container]}')).toEqual(['Deployment', 'VirtualMachine']);
  expect(await namesAfter('count: {types: [container]}', { prune: true })).toEqual(['Deployment']);
  expect(await namesAfter('')).toEqual(['Deployment', 'VirtualMachine']);
  expect(await namesAfter('count: {types: [container]}')).toEqual(['Deployment', 'VirtualMachine']);
});

test.each([
  ['count: false', '1: count must be a mapping with listings, types or both.'],
  ['count:\n  listing: false', '2: listing is not a valid key under count. Did you mean listings?'],
  ['count:\n  listings: maybe', '2: listings must be true or false.'],
  ['count:\n  types: []', '2: types must be a list of text.'],
  [
    'count:\n  types: [virtual-machine]',
    '2: virtual-machine is not a known device type. Did you mean virtual_machine?',
  ],
])('%j is refused', async (config, message) => {
  await expect(coverIn(project(config))).rejects.toThrow(`.playgraph.yml:${message}`);
});

test.each(['count: {listings: false}', 'count: {types: [vpc]}'])(
  'a dry run of --prune foretells the figures after %s',
  async (config) => {
    const folder = project('');
    await coverIn(folder);
    configure(folder, config);
    const [planned, { before, after }] = [
      await coverIn(folder, { prune: true, dryRun: true }),
      await coverIn(folder, { prune: true }),
    ];
    expect([planned.after, after.covered < before.covered]).toEqual([after, true]);
  },
);

test('replay lists no loss for what is left out', async () => {
  const job = join(
    folderOf({ 'job.jsonl': eventsOf(['amazon.aws.ec2_instance_info', { instances: [{ instance_id: 'i-1' }] }]) }),
    'job.jsonl',
  );
  const lossesWith = async (config) =>
    (await replay(job, { project: project(config), isolated: true })).losses.map(({ reason }) => reason);
  expect([await lossesWith(''), await lossesWith('count: {listings: false}')]).toEqual([['no-query'], []]);
});
