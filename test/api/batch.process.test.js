import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { batch } from '../../src/index.js';
import { fleetList, member } from '../support/fleet.js';
import {
  BIN,
  collection,
  fixture,
  folderOf,
  play,
  playgraph,
  readJson,
  readLines,
  scanFolder,
  schemaErrors,
} from '../support/index.js';

const listOf = (...lines) =>
  join(
    folderOf({ list: lines.map((line) => (typeof line === 'string' ? line : JSON.stringify(line))).join('\n') }),
    'list',
  );
const run = (list, output, options) => batch(list, output, { isolated: true, ...options });
const statuses = ({ sources }) => sources.map(({ name, status }) => `${name} ${status}`);

test('each source gets what its own scan gives, and a failing one stops no other', async () => {
  const [estate, output] = [fixture('estate'), folderOf()];
  const list = listOf('# the fleet', '', `${estate}  # ours`, '/no/such/place', '{"source": ', { sorce: 'x' }, estate);
  const { status, stderr } = playgraph(['batch', list, output, '--isolated']);
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /place: Can't read.*\n.*list:5: This line is not valid JSON.\n.*list:6: .*Did you mean source/,
  );
  const fleet = readJson(join(output, 'summary.json'));
  expect(statuses(fleet)).toEqual(['estate ok', 'place failed', 'line-5 failed', 'line-6 failed']);

  const { coverage, graph } = await scanFolder(estate);
  const stored = (name) => readJson(join(output, 'results', name));
  expect(stored('estate/coverage.json')).toEqual(coverage);
  expect(stored('estate/graph.json')).toEqual(JSON.parse(JSON.stringify(graph)));
  expect(fleet.totals).toMatchObject({ ...coverage.summary, sources: 4, ok: 1, failed: 3 });
  expect([
    ...schemaErrors('batch', fleet),
    ...schemaErrors('source', stored('estate/metadata.json')),
    ...schemaErrors('source', stored('place/metadata.json')),
    ...schemaErrors('inventory', stored('estate/inventory.json')),
  ]).toEqual([]);
});

test('repositories are rebuilt from their files, within their own folders', async () => {
  const file = (path, text, key = 'text') => ({ repo_name: 'team/one', path, [key]: text, license: 'MIT' });
  const list = listOf(
    file('site.yml', '- hosts: all\n  roles: [web]\n'),
    { repo_name: '../two', path: 'a.yml', text: play('ping:') },
    file('roles/web/tasks/main.yml', '- name: A\n  ping:\n', 'content'),
    file('roles/web/tasks/broken.yml', '- [\n'),
    file('roles/web/defaults/main.yml', 'a: 1\n'),
    file('old/site.yml', play('ping:')),
    file('../../escape.yml', play('ping:')),
  );
  const output = folderOf();
  const fleet = await run(list, output, { dataset: true, exclude: ['old'] });
  expect(fleet.sources.map(({ folder, summary }) => [folder, summary.tasks])).toEqual([
    ['results/team_one', 1],
    ['results/_._two', 1],
  ]);
  const folder = join(output, 'results/team_one');
  expect(
    readJson(join(folder, 'inventory.json')).files.map(({ file, kind, read }) => `${file} ${kind} ${read}`),
  ).toEqual([
    'old/site.yml unknown false',
    'roles/web/defaults/main.yml variables true',
    'roles/web/tasks/broken.yml tasks false',
    'roles/web/tasks/main.yml tasks true',
    'site.yml playbook true',
  ]);
  expect(readJson(join(folder, 'coverage.json')).diagnostics[0].message).toMatch(/escape.yml leads outside/);
  expect(readLines(join(folder, 'ftdata.jsonl'))).toMatchObject([
    { repo_name: 'team/one', license: 'MIT', output: '  ping:\n' },
  ]);
});

test('the reports rank repositories, and modules by what a query would cover', async () => {
  const hidden = folderOf({
    ...collection('acme.cloud', { modules: ['net', 'disk'] }),
    'library/mine.py': '',
    'site.yml': play(...Array(5).fill('acme.cloud.net:'), '{acme.cloud.disk: , no_log: true}', 'mine:'),
  });
  const output = folderOf();
  const name = '<img src=x>|[a](b)';
  const sources = [
    { source: hidden, name },
    ...[3, 1].map((amount) => ({ source: folderOf(member(amount)), name: 'same' })),
  ];
  const fleet = await run(listOf(...sources), output);
  expect(fleet.modules).toEqual([
    { fqcn: 'acme.cloud.disk', repositories: 2, tasks: 4 },
    { fqcn: 'acme.cloud.net', repositories: 1, tasks: 5 },
  ]);
  const markdown = readFileSync(join(output, 'report.md'), 'utf8');
  expect(markdown).toMatch(
    /same-\w{8} \| 50% .*\n\| same-\w{8} \| 25% .*\n\| &#60;img src=x&#62;\\\|\\\[a\\\]\(b\) \| 0% /,
  );
  expect(readFileSync(join(output, 'report.html'), 'utf8')).toContain('"name":"\\u003cimg src=x>|[a](b)"');
});

test('a killed run resumes, redoes nothing, and ends as a plain run does', async () => {
  const [list, output] = [fleetList(6), folderOf()];
  const args = ['batch', list, output, '--isolated', '--jobs', '2'];
  const child = spawn(process.execPath, [BIN, ...args], { env: { ...process.env, TMPDIR: folderOf() } });
  const results = join(output, 'results');
  await vi.waitUntil(() => existsSync(results) && readdirSync(results).length > 0, { timeout: 50_000, interval: 5 });
  child.kill('SIGKILL');
  await once(child, 'exit');
  const stamps = (names) => names.map((name) => statSync(join(results, name, 'coverage.json')).mtimeMs);
  const finished = readdirSync(results);
  const before = stamps(finished);
  expect(finished.length).toBeLessThan(6);

  expect(playgraph(args).status).toBe(0);
  expect(stamps(finished)).toEqual(before);
  expect(readdirSync(output)).toEqual(['report.html', 'report.md', 'results', 'summary.json']);
  expect(readJson(join(output, 'summary.json'))).toEqual(await run(list, folderOf()));
});

test('other options, or a mended source, are scanned again', async () => {
  const [source, output] = [folderOf(), folderOf()];
  const list = listOf({ source, name: 'one' });
  expect(statuses(await run(list, output))).toEqual(['one failed']);
  writeFileSync(join(source, 'site.yml'), play('ping:'));
  expect(statuses(await run(list, output))).toEqual(['one ok']);
  await run(list, output, { ansibleCore: '2.15' });
  expect(readJson(join(output, 'results/one/coverage.json')).ansibleCore).toBe('2.15');
});

test('shards split the list whatever its order, and a merge names what is missing', async () => {
  const list = fleetList(6);
  const reversed = join(dirname(list), 'reversed.txt');
  writeFileSync(reversed, readFileSync(list, 'utf8').split('\n').reverse().join('\n'));
  const parts = [folderOf(), folderOf()];
  const first = await run(list, parts[0], { shard: '1/2' });
  const second = await run(reversed, parts[1], { shard: '2/2' });
  expect(new Set([...statuses(first), ...statuses(second)]).size).toBe(6);
  const output = folderOf();
  expect((await batch(list, output, { merge: [parts[0]] })).totals.failed).toBe(second.totals.sources);
  expect((await batch(list, output, { merge: [parts[1]] })).totals).toMatchObject({
    ok: 6,
    failed: 0,
    covered: 6,
    uncovered: 15,
  });
});

test('a source that hangs is stopped at the time limit, and its password is nowhere', async () => {
  const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const output = folderOf();
  const fleet = await run(listOf(`http://me:hunter2@127.0.0.1:${server.address().port}/slow.git`), output, {
    timeout: 2,
  });
  await new Promise((done) => server.close(done));
  expect(fleet.sources).toMatchObject([{ name: 'slow', cause: 'It took more than 2 s. Raise --timeout.' }]);
  expect(JSON.stringify([fleet, readJson(join(output, 'results/slow/metadata.json'))])).not.toContain('hunter2');
});

test.each([
  [['--shard', '0/3'], /with I from 1 to N/],
  [['--merge', '/no/such'], /not the output of a batch/],
  [['--roles-path', '/no/such'], /is not a folder/],
])('%j is exit 2', (args, message) => {
  expect(playgraph(['batch', fleetList(1), folderOf(), ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test('two runs on one output share the work', async () => {
  const names = ['a', 'b', 'c'];
  const root = folderOf({
    'list.txt': names.join('\n'),
    ...Object.fromEntries(names.map((name) => [`${name}/site.yml`, play('ping:')])),
  });
  const output = folderOf();
  const fleets = await Promise.all([1, 2].map(() => batch(join(root, 'list.txt'), output, { isolated: true })));
  expect(fleets.map(({ totals }) => totals.ok)).toEqual([3, 3]);
  expect(readdirSync(output)).toEqual(['report.html', 'report.md', 'results', 'summary.json']);
});
