import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { call, IMAGE, repositoryOf, scanController, serve } from '../support/controller-calls.js';
import { daysAgo, faults } from '../support/controller.js';
import {
  addJob,
  controllerOf,
  countOn,
  imageFiles,
  IMAGES,
  listed,
  recap,
  resultOf,
  SITE,
  START,
  vm,
  volume,
} from '../support/count.js';
import { addFiles, coverIn } from '../support/cover.js';
import { collection, filesIn, folderOf, play, schemaErrors } from '../support/index.js';
import { commitAll, git } from '../support/sources.js';

const figures = (rows, key) => Object.fromEntries(rows.map((row) => [row[key], [row.now, row.afterCover]]));
const csvIn = (output) => parse(readFileSync(join(output, 'nodes.csv')), { bom: true, columns: true });
const eventRequests = ({ urls }) => [
  ...new Set(urls.flatMap(({ pathname }) => /\d+(?=\/job_events)/.exec(pathname) ?? [])),
];
const textsIn = (output) => Object.values(filesIn(output)).map(String);

test('distinct names are counted now and after cover, in all and by type, organization and template', async () => {
  const repository = repositoryOf(SITE);
  const data = controllerOf(
    [
      { results: [vm('a'), vm('b', { type: 'container' }), vm('a')], names: ['a', 'b'], finished: daysAgo(2) },
      { results: [vm('a', {}, false), vm('A')], names: ['a', 'A'] },
      { job_template: 11, results: [listed('a', 'c'), volume('1'), volume('2'), volume('3')], names: ['a', 'c'] },
      { results: [vm('old')], finished: daysAgo(31) },
      { results: [vm('running')], finished: null, status: 'running' },
    ],
    {},
    repository,
  );
  data.jobs[4].finished = null;
  const { status, nodes, summary, stdout, output, checks } = await countOn(data);
  expect([status, checks, schemaErrors('batch', summary)]).toEqual([0, ['agrees', 'agrees', 'agrees'], []]);
  expect(nodes).toMatchObject({
    now: 4,
    afterCover: 7,
    isLowerBound: false,
    onlyListed: { now: 1, afterCover: 1 },
    neverChanged: { now: 1, afterCover: 1 },
    inOneJob: { now: 3, afterCover: 6 },
  });
  expect(figures(nodes.byType, 'type')).toEqual({ virtual_machine: [3, 3], block_storage: [0, 3], container: [1, 1] });
  expect(figures(nodes.byOrganization, 'organization')).toEqual({ Acme: [3, 3], Beta: [2, 5] });
  expect(nodes.jobs.map((job) => [job.id, job.template, job.nodes, job.afterCover])).toEqual([
    [1, 'Build', 2, 2],
    [2, 'Build', 2, 2],
    [3, 'Report', 2, 5],
  ]);
  // Build has more jobs, and Report more nodes.
  expect(summary.templates.map((row) => [row.name, row.nodes.afterCover])).toEqual([
    ['Report', 5],
    ['Build', 3],
  ]);
  expect(summary.modules).toMatchObject([{ fqcn: 'acme.cloud.volume', nodes: 3 }]);
  expect(stdout).toMatch(/^4 nodes today, and 7 after cover\.\n/);
  expect(readFileSync(join(output, 'report.md'), 'utf8')).toMatch(/^# 4 nodes today, and 7 after cover\./);
  expect(csvIn(output).find(({ name }) => name === 'a')).toMatchObject({
    now: 'yes',
    organizations: 'Acme; Beta',
    jobs: '3',
    first_day: daysAgo(2).slice(0, 10),
    only_listed: 'no',
  });
  expect([git(repository.folder, 'status', '--short'), [...data.server.requests.methods]]).toEqual(['', ['GET']]);
});

test.each([
  ['in the root', 'site.yml', SITE],
  ['in a subfolder', 'plays/site.yml', { 'plays/site.yml': SITE['site.yml'] }],
  [
    'beside collections of its own',
    'plays/site.yml',
    {
      'plays/site.yml': `${SITE['site.yml']}    - acme.net.vm:\n`,
      ...collection('acme.net', { queries: ['acme.net.vm'], at: 'plays/collections' }),
    },
  ],
  ['with count: in its config', 'site.yml', { ...SITE, '.playgraph.yml': 'count: {types: [virtual_machine]}' }],
])(
  'for a playbook %s, the figure after cover is that of a job which runs after a real cover',
  async (_, playbook, files) => {
    const repository = repositoryOf(files);
    const net =
      playbook in SITE || Object.keys(files).length === 1 ? [] : [resultOf('acme.net.vm', { vm: { id: 'n' } })];
    const job = { playbook, results: [vm('a'), volume('1'), ...net] };
    const before = await countOn(controllerOf([job], { stored: undefined }, repository));
    await coverIn(repository.folder, { collectionsPaths: [folderOf(imageFiles())] });
    addFiles(repository.folder, { 'README.md': 'Covered.' });
    const covered = { ...repository, commit: commitAll(repository.folder) };
    const after = await countOn(controllerOf([job], { stored: undefined }, covered));
    const namesOf = ({ output }, column) => csvIn(output).flatMap((row) => (row[column] === 'yes' ? row.name : []));
    expect(namesOf(before, 'after_cover')).toEqual(namesOf(after, 'now'));
    expect([before.nodes.now, before.nodes.afterCover]).toEqual([1 + net.length, after.nodes.afterCover]);
    expect(after.nodes.now).toBe((files['.playgraph.yml'] ? 1 : 2) + net.length);
  },
);

test('each job is replayed with its own commit, and with the image that its environment had then', async () => {
  const repository = repositoryOf(SITE);
  await coverIn(repository.folder, { collectionsPaths: [folderOf(imageFiles())] });
  const results = [vm('a'), volume('1')];
  const old = 'registry.example.com/ee/cloud:1.0';
  const data = controllerOf(
    [
      { results, finished: daysAgo(5) },
      { results, finished: daysAgo(3) },
      { results, scm_revision: commitAll(repository.folder) },
    ],
    {
      stored: undefined,
      edits: { 1: [{ id: 1, timestamp: daysAgo(4), changes: { image: [old, IMAGE] } }] },
    },
    repository,
  );
  data.execution_environments[0].modified = daysAgo(4);
  const { nodes, stderr } = await countOn(data, [...IMAGES, '--image', `${old}=${folderOf(imageFiles({}))}`]);
  expect([nodes.jobs.map((job) => job.nodes), stderr]).toEqual([[0, 1, 2], '']);
});

test('a job that stores nothing is named with its cause, and one that only works on hosts is not', async () => {
  const ping = resultOf('ansible.builtin.ping', { ping: 'pong' });
  const data = controllerOf([
    { events: [START, vm('a')], status: 'canceled' },
    { results: [volume('1')] },
    { results: [resultOf('acme.cloud.vm', { censored: 'hidden', changed: true })] },
    { results: [vm('x'.repeat(300))] },
    { results: [ping] },
    { events: [], status: 'error' },
    { events: [{ event: 'error', event_data: {} }], status: 'failed' },
  ]);
  const { nodes, status, checks, stdout } = await countOn(data);
  expect([status, nodes.now, nodes.isLowerBound, new Set(checks)]).toEqual([0, 0, false, new Set(['agrees'])]);
  expect(nodes.jobs.map(({ storedNothing }) => storedNothing)).toEqual([
    expect.stringContaining('never reached playbook_on_stats'),
    'acme.cloud.volume has no query.',
    'acme.cloud.vm ran with no_log, which hides its result.',
    expect.stringContaining('255'),
    null,
    null,
    null,
  ]);
  expect(stdout).toContain('Build, job 2: acme.cloud.volume has no query.');
});

test('a job whose events, image or commit could not be had is named, and makes the figure a lower bound', async () => {
  const data = controllerOf([
    { results: [vm('a')], names: ['a'] },
    { events: [] },
    { results: [vm('b')] },
    { results: [vm('c')], event_processing_finished: false },
    { results: [vm('d')], execution_environment: 2 },
    { results: [vm('e')], execution_environment: null },
    { results: [vm('f')], scm_revision: 'f'.repeat(40) },
    { results: [vm('g')], project: null },
    { results: [resultOf('other.cloud.vm', { vm: { id: 'h' } })] },
    { results: [resultOf('ansible.builtin.ping', { ping: 'pong' })], execution_environment: 2 },
  ]);
  data.execution_environments.push({ id: 2, name: 'Other', image: 'other:1' });
  data.forbidden = ['jobs/3/job_events/'];
  const { nodes, status, stdout, checks, output } = await countOn(data);
  expect(nodes.jobs.map(({ unread }) => unread.join())).toEqual([
    '',
    'The controller no longer has its events.',
    expect.stringContaining('no permission'),
    'The controller has not saved all its events yet.',
    expect.stringContaining('--image other:1=PATH'),
    expect.stringContaining('execution environment has been deleted'),
    expect.stringContaining('no longer has its commit, ffffffffffff'),
    'Its project has been deleted.',
    expect.stringContaining('other.cloud.vm, which the given collections do not have'),
    '',
  ]);
  expect([status, checks]).toEqual([0, ['agrees', ...Array(8).fill('not-replayed'), 'agrees']]);
  expect(stdout).toMatch(/^At least 3 nodes today, and at least 3 after cover\.\n.*\nThe figures are a lower bound/);

  // What may have come since is asked for again, and so is a job whose image is now given.
  data.forbidden = [];
  data.jobs[3].event_processing_finished = true;
  const again = await countOn(data, [...IMAGES, '--image', `other:1=${folderOf(imageFiles())}`], output);
  expect([again.nodes.now, eventRequests(data).sort()]).toEqual([6, ['10', '2', '3', '4', '5']]);
});

test('a second run reads only the new jobs, and keeps those that have been cleaned up since', async () => {
  const data = controllerOf([
    { results: [vm('a'), volume('1')], names: ['a'] },
    { results: [vm('b')], names: ['b'] },
  ]);
  const first = await countOn(data);
  const bytes = textsIn(first.output);
  await countOn(data, IMAGES, first.output);
  expect([eventRequests(data), data.urls.filter(({ search }) => search.includes('audits'))]).toEqual([[], []]);
  expect(textsIn(first.output)).toEqual(bytes);

  addJob(data, { results: [vm('c')], names: ['c'] });
  data.jobs.splice(1, 1);
  // The first job's rows have expired, and its check still stands.
  data.stored[1].names = [];
  const third = await countOn(data, IMAGES, first.output);
  expect([eventRequests(data), third.nodes.now, third.checks]).toEqual([['3'], 3, ['agrees', 'agrees', 'agrees']]);
  expect(third.nodes.notes).toEqual([expect.stringContaining('1 job that an earlier run read')]);

  writeFileSync(join(first.output, 'counted-jobs', daysAgo(1).slice(0, 10), '1.json'), '{"format": "playgraph-job"');
  expect([(await countOn(data, IMAGES, first.output)).nodes.now, eventRequests(data)]).toEqual([3, ['1']]);
});

test('jobs are read again when a folder that stands for their project or image changes', async () => {
  const [project, image] = [folderOf(SITE), folderOf(imageFiles())];
  const args = ['--project', `Cloud=${project}`, '--image', `${IMAGE}=${image}`];
  const data = controllerOf([{ results: [vm('a'), volume('1')] }], { stored: undefined });
  const output = join(project, 'out');
  const now = async () => [(await countOn(data, args, output)).nodes.now, eventRequests(data).length];
  expect([await now(), await now()]).toEqual([
    [1, 1],
    [1, 0],
  ]);
  await coverIn(project, { collectionsPaths: [image] });
  expect(await now()).toEqual([2, 1]);
  rmSync(join(image, 'ansible_collections/acme/cloud/extensions'), { recursive: true });
  expect(await now()).toEqual([1, 1]);
});

test('only the events that can count are fetched, and nothing of a result is stored but its nodes', async () => {
  const noise = [
    { event: 'playbook_on_task_start', event_data: {} },
    { event: 'runner_on_start', event_data: { resolved_action: 'acme.cloud.vm' } },
    { event: 'verbose', event_data: {}, stdout: 'ssh' },
    resultOf('ansible.builtin.command', { stdout: 'canary' }),
  ];
  const kinds = [
    'runner_on_failed',
    'runner_item_on_ok',
    'runner_item_on_failed',
    'runner_retry',
    'runner_on_async_ok',
  ];
  const results = [
    ...noise,
    ...kinds.map((event) => resultOf('acme.cloud.vm', { vm: { id: event, user_data: 'canary' } }, event)),
    vm('https://admin:canary@bmc.example.org/', { facts: { host_password: 'canary' } }),
    vm('https://admin:canary2@bmc.example.org/'),
  ];
  const names = [...kinds, 'https://admin:canary@bmc.example.org/', 'https://admin:canary2@bmc.example.org/'];
  const data = controllerOf([{ results, names }]);
  const { nodes, output, checks, stdout } = await countOn(data);
  expect([nodes.now, checks, data.served.length]).toEqual([7, ['agrees'], 9]);
  expect([...textsIn(output), stdout, ...data.urls.map(String)].filter((text) => text.includes('canary'))).toEqual([]);

  for (const refused of [/^not__/, /^(not__|event__)/]) {
    const other = await countOn(controllerOf([{ results, names }], { refused }));
    expect([other.nodes.now, other.checks]).toEqual([7, ['agrees']]);
  }
});

test('a query for a builtin module is counted too', async () => {
  const query = '.json | objects | {name: .id, canonical_facts: {id: .id}, facts: {device_type: "api_endpoint"}}';
  const image = folderOf(imageFiles({ 'ansible.builtin.uri': { query } }));
  const data = controllerOf([{ results: [resultOf('ansible.builtin.uri', { json: { id: 'a' } })], names: ['a'] }]);
  const { nodes, checks } = await countOn(data, ['--image', `${IMAGE}=${image}`]);
  expect([nodes.now, checks]).toEqual([1, ['agrees']]);
});

test('nodes are matched with inventory hosts by name and by address', async () => {
  const named = (id, facts) => vm(id, { facts });
  const results = [
    named('i-1', { name: 'WEB1' }),
    named('i-2', { private_ip: '192.0.2.7' }),
    named('https://192.0.2.8:443', {}),
    named('i-4', { name: 'db1' }),
    named('i-5', { name: 'db1.example.com', zone: 'web1', ip: '192.0.2.70' }),
    named('i-6', { hostname: 'localhost' }),
    named('i-7', { name: 'retired' }),
  ];
  const hosts = [
    { name: 'web1' },
    { name: 'web2', variables: '---\nansible_host: 192.0.2.7\nansible_password: canary' },
    { name: 'lb', variables: '{"ansible_host": "192.0.2.8"}' },
    { name: 'db1.example.org' },
    { name: 'localhost' },
  ].map((host, index) => ({ id: index + 1, ...host }));
  const data = controllerOf([{ results }], { hosts, host_metrics: [{ id: 1, hostname: 'retired' }] });
  const { nodes, output } = await countOn(data);
  expect(nodes.alsoHosts.map(({ name, host, by }) => `${name} ${host} ${by}`)).toEqual([
    'https://192.0.2.8:443 lb address',
    'i-1 web1 name',
    'i-2 web2 address',
    'i-4 db1.example.org name',
    'i-7 retired name',
  ]);
  expect(textsIn(output).join()).not.toContain('canary');
});

test('names stay text in the page and in the CSV, and the page has a bar for each day and type', async () => {
  const results = [vm('=1+1', { type: '<img src=x>' }), volume('1')];
  const { output } = await countOn(controllerOf([{ results }, { results: [vm('b')], finished: daysAgo(3) }]));
  const page = readFileSync(join(output, 'report.html'), 'utf8');
  expect([page.includes('<img'), csvIn(output)[0].name]).toEqual([false, "'=1+1"]);
  expect(page).toMatch(/<h1>2 nodes today, and 3 after cover\.<\/h1>/);
  const bars = page
    .split('<figure>')
    .slice(1)
    .map((panel) => panel.match(/<title>\d{4}-/g).length);
  expect(bars).toEqual([2, 3]);
});

test('a period has whole days in UTC, the last one too', async () => {
  const times = [
    '2025-02-28T23:59:59.999Z',
    '2025-03-01T00:00:00.000Z',
    '2025-03-31T23:59:59.999Z',
    '2025-04-01T00:00:00.000Z',
  ];
  const data = controllerOf(times.map((finished) => ({ finished, results: [vm(finished)] })));
  const { nodes, checks } = await countOn(data, [...IMAGES, '--since', '2025-03-01', '--until', '2025-03-31']);
  expect([nodes.jobs.map(({ id }) => id), checks]).toEqual([
    [2, 3],
    ['rows-expired', 'rows-expired'],
  ]);
  const { nodes: month } = await countOn(data, [...IMAGES, '--until', '2025-03-30']);
  expect(month.period).toEqual({ since: '2025-03-01', until: '2025-03-30' });
});

test('a count survives a controller that spoils one request in five', async () => {
  const names = Array.from({ length: 450 }, (_, index) => `vm-${index}`);
  const data = controllerOf([{ results: names.map((name) => vm(name)), names }], { intercept: faults(5) });
  const { nodes, checks } = await countOn(data);
  expect([nodes.now, checks, data.intercept.made > 4]).toEqual([450, ['agrees'], true]);
});

test.each([
  [['--count', '--since', '2026-02-30'], '--since 2026-02-30 is not a day.'],
  [['--count', '--until', 'yesterday'], '--until yesterday is not a day.'],
  [['--count', '--since', '2026-02-02', '--until', '2026-02-01'], "is after the period's last day"],
  [['--count', '--export', 'examples/controller.yml'], 'an export has none'],
  [['--count', '--shard', '1/2'], '--count needs all jobs in one run'],
  [['--count', '--audit', 'nowhere'], "Can't read --audit nowhere"],
])('%s is refused before the controller is asked', async (args, message) => {
  const server = await serve(controllerOf([]));
  const { status, stderr } = await call(['controller', folderOf(), ...args], server.env);
  expect([status, stderr, server.requests.count]).toEqual([2, expect.stringContaining(message), 0]);
});

test("the period's flags need --count, and a user's own nodes.csv is not replaced", async () => {
  const server = await serve(
    controllerOf([{ events: [START, recap()] }], {}, repositoryOf({ 'site.yml': play('ping:') })),
  );
  const plain = await scanController(server.env, [...IMAGES, '--since', '2026-01-01']);
  expect([plain.summary.nodes, plain.stderr]).toEqual([undefined, expect.stringContaining('--since has no effect')]);
  const refused = await scanController(server.env, ['--count'], folderOf({ 'nodes.csv': 'mine' }));
  expect([refused.status, readFileSync(join(refused.output, 'nodes.csv'), 'utf8')]).toEqual([2, 'mine']);
});
