// One installed collection can make a job store nothing. test/ansible/listing.test.js holds the same cases to real runs.
import { readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply, buildIndex, check, generate, replay } from '../../src/index.js';
import { cloud, coverIn, edit, QUERIES, WRITTEN } from '../support/cover.js';
import {
  collection,
  coverageOf,
  fixture,
  folderOf,
  play,
  playgraph,
  problemsOf,
  queryFile,
  scanFolder,
  schemaErrors,
} from '../support/index.js';
import { cloudAt, SITE } from '../support/job-paths.js';
import { ODD_COLLECTIONS, projectWith } from '../support/odd-collections.js';
import { fileOf, tarOf } from '../support/sources.js';

const SOUND = { ...cloudAt('collections'), 'site.yml': SITE };
const tools = (at) =>
  collection('acme.tools', { at, files: { 'meta/runtime.yml': '---\nrequires_ansible: >=2.15\n' } });
const RUNTIME = 'collections/ansible_collections/acme/tools/meta/runtime.yml';
const reasonOf = async (files, options) => (await coverageOf(files, options)).tasks[0].reason;
const indexOf = async (files) =>
  fileOf('index.json', JSON.stringify(await buildIndex(folderOf(files), { isolated: true })));

test.each(ODD_COLLECTIONS)('$folder, on each release and from an index', async (odd) => {
  const project = folderOf({ ...SOUND, ...projectWith(odd) });
  const isBlocked = async (folder, options) =>
    (await scanFolder(folder, options)).coverage.tasks[0].reason === 'listing-fails';
  for (const release of [16, 22])
    expect(await isBlocked(project, { ansibleCore: `2.${release}` })).toBe(odd.stops(release));
  expect(await isBlocked(project)).toBe(odd.stops(16) || odd.stops(22));
  // An index holds text, so it can't show that a file was no UTF-8 or began with a byte-order mark.
  if (/latin1|manifest_bom/.test(odd.folder)) return;
  const index = await indexOf({ ...cloudAt('collections'), ...projectWith(odd) });
  expect(await isBlocked(folderOf({ 'site.yml': SITE }), { index })).toBe(odd.stops(16) || odd.stops(22));
});

test('the scan and check name the file, the line and the cause', async () => {
  const project = folderOf({ ...SOUND, ...tools() });
  const { coverage } = await scanFolder(project);
  expect(coverage.tasks[0]).toMatchObject({
    status: 'blocked',
    detail: expect.stringContaining(`${RUNTIME}:2: This is not valid YAML`),
  });
  expect([problemsOf(coverage), schemaErrors('coverage', coverage)]).toEqual([
    [`warning listing-fails ${RUNTIME}:2`],
    [],
  ]);
  const { findings } = await check(project, { isolated: true, only: ['listing-fails'] });
  expect(findings).toMatchObject([{ severity: 'error', file: RUNTIME, line: 2 }]);
});

test('only the playbooks whose path has it are blocked', async () => {
  const collectionsPaths = [folderOf(cloudAt('.'))];
  const { tasks } = await coverageOf(
    { ...tools('a/collections'), 'a/site.yml': SITE, 'b/site.yml': SITE },
    { collectionsPaths },
  );
  expect(tasks.map(({ status }) => status)).toEqual(['blocked', 'covered']);
});

test('nothing is said where no node is at stake, or of a checkout that is on no path', async () => {
  expect((await coverageOf({ ...tools(), 'site.yml': play('ping:') })).diagnostics).toEqual([]);
  const fixtures = { 'tests/x/galaxy.yml': '{namespace: a, name: b}', 'tests/x/meta/runtime.yml': 'a: >=2' };
  expect(await reasonOf({ ...SOUND, ...fixtures })).toBe(null);
});

test("a hidden copy's manifest is read, but not its routing", async () => {
  const behind = (files) => ({
    ...SOUND,
    ...collection('acme.cloud', { at: 'vendor', files }),
    'ansible.cfg': '[defaults]\ncollections_path = vendor\n',
  });
  expect(await reasonOf(behind({ 'meta/runtime.yml': 'a: >=2' }))).toBe(null);
  expect(await reasonOf(behind({ 'MANIFEST.json': '{' }))).toBe('listing-fails');
});

test('a tarball counts as installed', async () => {
  const entries = Object.entries(tools('.')).map(([name, text]) => [name.split('tools/')[1], text]);
  expect(await reasonOf(SOUND, { collectionsPaths: [fileOf('tools.tar', tarOf(entries))] })).toBe('listing-fails');
});

test.each([
  ['a long version', { version: `1.0.0-${'a'.repeat(27)}` }, null],
  ['a long version and queries', { version: `1.0.0-${'a'.repeat(27)}`, queries: ['acme.tools.vm'] }, 'listing-fails'],
  ['a version that just fits', { version: `1.0.0-${'a'.repeat(26)}`, queries: ['acme.tools.vm'] }, null],
  ['an empty query file', { files: { [QUERIES]: '---\n' } }, 'listing-fails'],
])('an unused collection with %s', async (_, options, reason) => {
  expect(await reasonOf({ ...SOUND, ...collection('acme.tools', options) })).toBe(reason);
});

test('a fork that keeps the name of its installed original has no queries on older releases', async () => {
  const manifest = JSON.stringify({ collection_info: { namespace: 'acme', name: 'cloud', version: '1.0.0' } });
  const fork = collection('acme.fork', { queries: ['acme.fork.vm'], files: { 'MANIFEST.json': manifest } });
  const files = { ...SOUND, ...fork, 'site.yml': play('acme.fork.vm:') };
  expect([await reasonOf(files, { ansibleCore: '2.16' }), await reasonOf(files, { ansibleCore: '2.22' })]).toEqual([
    'no-query',
    null,
  ]);
});

test('an index of an earlier release, whose manifests were made up, stops no job', async () => {
  const index = await buildIndex(folderOf({ ...cloudAt('collections'), ...collection('acme.tools') }), {
    isolated: true,
  });
  for (const info of [null, { namespace: 'acme', name: 'tools', version: null }]) {
    index.collections[1].files['MANIFEST.json'] = JSON.stringify({ collection_info: info });
    expect(await reasonOf({ 'site.yml': SITE }, { index: fileOf('index.json', JSON.stringify(index)) })).toBe(null);
  }
});

test('cover promises no share that a broken collection prevents, and says so', async () => {
  const project = folderOf({ ...cloud(), ...tools(), 'site.yml': play('acme.cloud.server:') });
  expect((await scanFolder(project)).coverage.afterCover.summary).toMatchObject({ covered: 0, blocked: 1 });
  for (const dryRun of [true, false, false]) {
    const { after, notes } = await coverIn(project, { dryRun });
    expect([after.covered, notes[0]]).toEqual([0, expect.stringContaining(`${RUNTIME}:2`)]);
  }
});

test('cover foretells that it mends its own collection', async () => {
  const project = folderOf({
    ...cloud({ queries: ['acme.cloud.reboot'] }),
    'site.yml': play('acme.cloud.server:', 'acme.cloud.reboot:'),
  });
  await coverIn(project);
  edit(join(project, WRITTEN, 'galaxy.yml'), (text) =>
    text.replace(/^version.*\n/m, (line) => `<<<<<<< a\n${line}=======\nversion: 1.0.0\n>>>>>>> b\n`),
  );
  const { coverage } = await scanFolder(project);
  expect([coverage.summary.blocked, coverage.afterCover?.summary.covered]).toEqual([2, 2]);
  const { after, notes } = await coverIn(project);
  expect([after.covered, notes.join()]).toEqual([2, expect.not.stringContaining('stores no node')]);
});

test.each([{}, { 'ansible.cfg': '[defaults]\n' }])(
  'cover does not bring a broken collection into a job that counts: %j',
  async (config) => {
    const project = folderOf({ ...tools(), ...config, 'plays/site.yml': play('acme.cloud.server:') });
    const { after } = await coverIn(project, { collectionsPaths: [folderOf(cloud({ at: '.' }))] });
    expect(after.covered).toBe(1);
    expect(readlinkSync(join(project, 'plays/collections/ansible_collections/playgraph'))).toMatch(/playgraph$/);
  },
);

const recorded = (release) => fixture(`callback-failure/${release}.jsonl`);
const replayed = (text, files = SOUND) =>
  replay(fileOf('events.jsonl', text), { project: folderOf(files), isolated: true });

test.each(['2.16', '2.22'])("replay and cover see the callback's failure on %s", async (release) => {
  const text = readFileSync(recorded(release), 'utf8');
  // Where no event takes the warning, each of its lines is an event.
  const byLine = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .flatMap((event) =>
      event.event_data.res ? event : event.stdout.split('\r\n').map((stdout) => ({ ...event, stdout })),
    );
  for (const events of [text, JSON.stringify(byLine)]) {
    const report = await replayed(events);
    expect([report.jobLost, report.nodes.length, schemaErrors('nodes', report)]).toEqual([true, 1, []]);
    expect(report.losses).toMatchObject([
      {
        reason: 'listing-fails',
        message: expect.stringContaining('error parsing collection metadata: while scanning a block scalar'),
      },
    ]);
  }
  const { diagnostics } = await coverIn(folderOf(SOUND), { events: [recorded(release)], dryRun: true });
  expect(diagnostics.map(({ code }) => code)).toEqual(['listing-fails']);

  expect((await replayed(text.replaceAll('indirect_instance_count', 'timer'))).jobLost).toBe(false);
  expect((await replayed(text.replace(/"event": "(warning|verbose)"/g, '"event": "runner_on_ok"'))).jobLost).toBe(
    false,
  );
});

test('apply loses its job to a broken collection', async () => {
  const { losses } = await apply(
    'acme.cloud.vm',
    { vm: { id: 'a' } },
    { project: folderOf({ ...SOUND, ...tools() }), isolated: true },
  );
  expect(losses).toMatchObject([{ reason: 'listing-fails', consequence: 'job-lost' }]);
});

const withGalaxy = (text, more) => ({
  ...Object.fromEntries(Object.entries(cloud(more)).filter(([path]) => !path.endsWith('MANIFEST.json'))),
  ...(text && { 'collections/ansible_collections/acme/cloud/galaxy.yml': `{namespace: acme, name: cloud, ${text}}` }),
  'site.yml': play('acme.cloud.reboot:'),
});

test.each([
  ['version: 1.0.0, authors: [a]', 'lacks readme'],
  ['version: 1.0.0', 'lacks readme and authors'],
  ['version: null, readme: a, authors: [a]', 'has no version'],
  [undefined, 'has no galaxy.yml'],
])('AWX knows no version with %s', async (text, cause) => {
  const externalQueries = [folderOf({ 'acme.cloud.1.0.0.yml': queryFile(['acme.cloud.reboot']) })];
  const { tasks, collections } = await coverageOf(withGalaxy(text), { externalQueries });
  expect(tasks[0]).toMatchObject({ reason: 'no-compatible-version', detail: expect.stringContaining(cause) });
  expect(collections[0].version).toBe(text?.includes('1.0.0') ? '1.0.0' : null);

  const project = folderOf(withGalaxy(text, { queries: ['acme.cloud.reboot'] }));
  const { coverage } = await scanFolder(project);
  expect([coverage.summary.covered, coverage.diagnostics.map(({ code }) => code)]).toEqual([
    1,
    ['collection-unversioned'],
  ]);
  const { findings } = await check(project, { isolated: true, only: ['query-version-stale'] });
  expect(findings).toMatchObject([{ message: expect.stringContaining(cause) }]);
});

test('generate writes no external file that AWX would not take', async () => {
  const home = join(folderOf(withGalaxy('version: 1.0.0')), 'collections/ansible_collections/acme/cloud');
  await expect(generate(home, { isolated: true, external: true, output: folderOf() })).rejects.toThrow(
    'lacks readme and authors',
  );
});

test('the report says beside its share why cover would give nothing', () => {
  const { stdout } = playgraph(['scan', folderOf({ ...SOUND, ...tools('collections') }), '--isolated']);
  expect(stdout.split('\n')[2]).toContain(`whatever queries are written. Fix ${RUNTIME}.`);
});
