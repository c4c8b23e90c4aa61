import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { call, repositoryOf } from '../support/controller-calls.js';
import { daysAgo } from '../support/controller.js';
import { COLLECTIONS, controllerOf, countOn, imageFiles, IMAGES, recap, SITE, START, vm } from '../support/count.js';
import { coverIn } from '../support/cover.js';
import { folderOf, schemaErrors } from '../support/index.js';
import { commitAll, cut, fileOf } from '../support/sources.js';
import { auditCsv, ship, TABLE } from '../support/usage.js';

const WRITTEN = 'playgraph.project_resource_reporting';
const IMAGE_FOLDER = folderOf(imageFiles());
const RESULTS = [vm('a'), vm('b,(c)+é')];
const NAMES = ['a', 'b,(c)+é'];
const BROKEN = {
  event: 'verbose',
  event_data: {},
  stdout: "[WARNING]: Callback dispatch 'v2_playbook_on_stats' failed for plugin 'indirect_instance_count': no YAML",
};

const repository = repositoryOf(SITE);
const { collection: written } = await coverIn(repository.folder, { collectionsPaths: [IMAGE_FOLDER] });
repository.commit = commitAll(repository.folder);
const seeing = (version) => ({ ...COLLECTIONS, [WRITTEN]: { version } });
const SOUND = { results: RESULTS, names: NAMES, collections: seeing(written.version) };

/** What metrics-utility would gather from this controller. */
const gathered = ({ jobs, stored }) =>
  jobs.map((job) => ({ id: job.id, finished: job.finished, rows: stored[job.id].names.map((name) => ({ name })) }));

const FAULTS = {
  agrees: {},
  'broken-collection': { events: [START, ...RESULTS, recap(), BROKEN], names: [], collections: {} },
  'no-collections-listed': { names: [], collections: {} },
  'other-version': { names: ['a'], collections: seeing('1.0.0+0123456789abcdef') },
  'collection-not-seen': { names: [], collections: COLLECTIONS },
  'extra-rows': { names: [...NAMES, 'ab'] },
  'other-names': { names: ['a', 'B,(c)+é'] },
  'no-rows': { names: [] },
  'not-counted': { names: [], pending: true },
};
const withFaults = (rest) =>
  controllerOf(
    Object.values(FAULTS).map((fault) => ({ ...SOUND, ...fault })),
    rest,
    repository,
  );

describe.each([
  ["the controller's filters", () => []],
  ["metrics-utility's files", (data) => ['--audit', ship(folderOf(), gathered(data))]],
])('through %s', (_, argsFor) => {
  test('each fault differs, with its cause', async () => {
    const data = withFaults();
    const { status, checks, nodes, stdout } = await countOn(data, [...IMAGES, ...argsFor(data)]);
    expect([status, checks]).toEqual([1, Object.keys(FAULTS)]);
    expect(nodes.jobs.map(({ check }) => check)).toEqual(['agrees', ...Array(8).fill('differs')]);
    expect(stdout).toContain(
      'Build, job 2: The queries give 2 nodes, but no stored node was found. An installed collection is broken.',
    );
    expect(nodes.jobs[3].cause).toContain(`another version of ${WRITTEN} than ${written.version}`);
    expect(nodes.jobs[6].missing).toEqual(['b,(c)+é']);
  });

  test.each([
    { settings: { INDIRECT_NODE_COUNTING_ENABLED: false } },
    { settings: undefined, flags: { FEATURE_INDIRECT_NODE_COUNTING_ENABLED: false } },
  ])('with counting switched off, the figure stands and each job with nodes differs', async (switches) => {
    const data = controllerOf([{ ...SOUND, names: [] }, { results: [] }], switches, repository);
    const { status, checks, stdout } = await countOn(data, [...IMAGES, ...argsFor(data)]);
    expect([status, checks]).toEqual([1, ['counting-off', 'agrees']]);
    expect(stdout).toMatch(/^2 nodes if counting were switched on, and 2 after cover\./);
  });

  test('a row of a job that should have none differs', async () => {
    const data = controllerOf([{ ...SOUND, results: [], names: ['x'] }], {}, repository);
    expect((await countOn(data, [...IMAGES, ...argsFor(data)])).checks).toEqual(['extra-rows']);
  });
});

test('replay --job makes the same check', async () => {
  const data = withFaults();
  await countOn(data);
  const replay = (...args) =>
    call(
      ['replay', '--project', repository.folder, '--isolated', '--collections-path', IMAGE_FOLDER, ...args],
      data.server.env,
    );
  const all = await replay('-f', 'json', ...data.jobs.flatMap(({ id }) => ['--job', `${id}`]));
  const report = JSON.parse(all.stdout);
  expect([all.status, schemaErrors('nodes', report)]).toEqual([1, []]);
  expect(report.jobs.map(({ check, reason }) => reason ?? check)).toEqual(Object.keys(FAULTS));
  expect([await replay('--job', '1'), await replay('--job', '6')]).toMatchObject([
    { status: 0, stdout: expect.stringContaining('job 1: agrees.') },
    {
      status: 1,
      stdout: expect.stringContaining('job 6: differs. The controller stored a node that was not predicted.'),
    },
  ]);
});

test.each([
  ['that predates counting', { stored: undefined }, {}, 'filters-refused'],
  [
    'that passes over filters',
    { intercept: ({ url }) => void url.searchParams.delete('job_indirect_host_audits__name') },
    {},
    'filters-refused',
  ],
  ['whose rows have expired', {}, { names: [], finished: daysAgo(8) }, 'rows-expired'],
  [
    'that keeps rows longer',
    { settings: { INDIRECT_HOST_AUDIT_RECORD_MAX_AGE_DAYS: 20 } },
    { names: [], finished: daysAgo(8) },
    'no-rows',
  ],
  ['that still has old rows', {}, { finished: daysAgo(20) }, 'agrees'],
  ['that has yet to count the job', {}, { names: [], pending: true, finished: daysAgo(0.02) }, 'pending'],
  ['that takes only plain filters', { refused: /chain|regex|installed/ }, {}, 'agrees'],
  [
    'that takes only plain filters and lacks a name',
    { refused: /chain|regex|installed/ },
    { names: ['a'] },
    'other-names',
  ],
])('a controller %s', async (_, rest, fault, expected) => {
  const { status, checks, nodes } = await countOn(controllerOf([{ ...SOUND, ...fault }], rest, repository));
  expect([checks, nodes.now, status]).toEqual([[expected], 2, /^(no-rows|other-names)$/.test(expected) ? 1 : 0]);
});

test('a job that was pending is checked again, without its events', async () => {
  const data = controllerOf([{ ...SOUND, names: [], pending: true, finished: daysAgo(0.02) }], {}, repository);
  const { output } = await countOn(data);
  Object.assign(data.stored[1], { names: NAMES, pending: false });
  expect([(await countOn(data, IMAGES, output)).checks, data.served]).toEqual([['agrees'], []]);
});

test('the requests for a job do not grow with its nodes, and a check of only some names says so', async () => {
  const checkOf = async (length) => {
    const names = Array.from({ length }, (_, index) => `/subscriptions/${'0'.repeat(100)}/virtualmachines/${index}`);
    const data = controllerOf([{ ...SOUND, results: names.map((name) => vm(name)), names }], {}, repository);
    const { nodes } = await countOn(data);
    const asked = data.urls.filter(({ pathname }) => pathname.endsWith('/jobs/'));
    return { requests: asked.length, longest: Math.max(...asked.map(({ href }) => href.length)), ...nodes.jobs[0] };
  };
  const [few, many] = [await checkOf(5), await checkOf(2000)];
  expect([few.cause, many.check, many.requests <= few.requests, many.longest < 8000]).toEqual([
    null,
    'agrees',
    true,
    true,
  ]);
  expect(many.cause).toBe(
    'The controller was asked for 12 of its 2,000 names. An extra stored node would show only with --audit.',
  );
});

describe('--audit', () => {
  const old = (days, rest) => ({ ...SOUND, finished: daysAgo(days), ...rest });
  const auditOn = (data, path) => countOn(data, [...IMAGES, '--audit', path]);
  const tarballsIn = (folder) =>
    readdirSync(folder, { recursive: true }).flatMap((name) => (name.endsWith('.gz') ? join(folder, name) : []));

  test('checks jobs whose rows have expired, names a row too many, and leaves days that it lacks unchecked', async () => {
    const data = controllerOf(
      [old(10), old(11, { names: [...NAMES, 'more'] }), old(12, { names: [] }), old(15)],
      {},
      repository,
    );
    const folder = ship(folderOf(), gathered(data).slice(0, 3));
    for (const each of Object.values(data.stored)) each.names = [];
    const { checks, nodes } = await auditOn(data, folder);
    expect([checks, nodes.jobs[1].extra, nodes.stored]).toEqual([
      ['agrees', 'extra-rows', 'no-rows', 'rows-expired'],
      ['more'],
      3,
    ]);
    expect(nodes.notes).toEqual([expect.stringContaining('do not reach the time at which 1 job ended')]);
  });

  test('finds rows that were gathered too early, and those of a job that is gone', async () => {
    const data = controllerOf([SOUND], {}, repository);
    const gone = { id: 7, finished: daysAgo(1), rows: [{ name: 'z' }] };
    const { checks, nodes } = await auditOn(data, ship(folderOf(), [gone]));
    expect([checks, nodes.jobs[1].extra, nodes.isLowerBound]).toEqual([['not-gathered', 'job-unknown'], ['z'], true]);
  });

  test('reads one tarball, and the CSV file as metrics-utility or a spreadsheet saves it', async () => {
    const data = controllerOf([old(10), old(10, { names: ['a'] })], {}, repository);
    const text = auditCsv(gathered(data));
    const withSemicolons = text.replace(/"(?:[^"]|"")*"|,/g, (part) => (part === ',' ? ';' : part));
    const paths = [
      tarballsIn(ship(folderOf(), gathered(data)))[0],
      folderOf({ [`${TABLE}.csv`]: text }),
      fileOf('rows.csv', `\uFEFF${withSemicolons.replaceAll('\n', '\r\n')}\r\n`),
      fileOf('mixed.csv', `${text.replace('\n', '\r\n')}  \n`),
      fileOf('rows.txt', Buffer.from(`\uFEFF${text}`, 'utf16le')),
    ];
    const { output } = await countOn(data);
    for (const path of paths)
      expect((await countOn(data, [...IMAGES, '--audit', path], output)).checks).toEqual(['agrees', 'other-names']);
  });

  test("passes over another controller's tarballs in the same folder, and refuses only those", async () => {
    const data = controllerOf([SOUND], {}, repository);
    const others = [[{ id: 1, finished: daysAgo(1), rows: [{ name: 'z' }] }], { install: 'other' }];
    expect((await auditOn(data, ship(ship(folderOf(), gathered(data)), ...others))).checks).toEqual(['agrees']);
    const refused = await auditOn(data, ship(folderOf(), ...others));
    expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('from the installation other')]);
  });

  test('refuses files that it can read only in part, with the cause', async () => {
    const data = controllerOf([SOUND], {}, repository);
    const text = auditCsv(gathered(data));
    const damaged = ship(folderOf(), gathered(data));
    writeFileSync(tarballsIn(damaged)[0], readFileSync(cut(tarballsIn(damaged)[0])));
    const inputs = [
      [damaged, 'is truncated, damaged or not an archive'],
      [folderOf({ 'notes.txt': '' }), 'METRICS_UTILITY_OPTIONAL_COLLECTORS'],
      [fileOf('hosts.csv', 'id,created,host_name,job_remote_id\n1,x,a,1\n'), 'no column canonical_facts'],
      [fileOf('empty.csv', ''), 'is empty'],
      [fileOf('cut.csv', text.slice(0, -60)), 'line 3'],
      [fileOf('dates.csv', text.replace(/\d{4}-[\d :.-]+\+00/g, '3/1/2026 10:00')), 'created on line 2 is not a time'],
    ];
    for (const [path, message] of inputs)
      expect(await auditOn(data, path)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
