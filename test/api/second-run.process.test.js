// A second batch or controller gives what a first one would, and scans only what has changed.
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { batch } from '../../src/index.js';
import {
  controllerWith,
  IMAGE,
  imageFolder,
  repositoryOf,
  scanController,
  serve,
} from '../support/controller-calls.js';
import { collection, filesIn, folderOf, play, playgraph, queryFile, readJson } from '../support/index.js';
import { commitAll, fileOf, git, serveGit, tarOf } from '../support/sources.js';

const stampOf = (output, name = 'one') => statSync(join(output, 'results', name, 'coverage.json')).mtimeMs;
const listOf = (fields) => fileOf('list.txt', JSON.stringify({ name: 'one', ...fields }));
const archiveOf = (...tasks) => tarOf([['site.yml', play(...tasks)]]);
const QUERIES = 'ee/ansible_collections/acme/cloud/extensions/audit/event_query.yml';

test.each([
  ['an edit', 'project/site.yml', play('ping:')],
  ['a new file', 'project/deep/more.yml', play('ping:')],
  ['a config', 'project/.playgraph.yml', 'exclude: [other.yml]'],
  ['a file outside the source', 'outside.yml', '- ping:\n- ping:\n'],
  ['a role that has come', 'shared/base/tasks/main.yml', '- ping:\n'],
  ["a collection's queries", QUERIES, queryFile(['acme.cloud.vm'])],
])('%s', async (_, name, text) => {
  const root = folderOf({
    ...collection('acme.cloud', { at: 'ee' }),
    'project/site.yml': `${play('acme.cloud.vm:', 'import_tasks: ../outside.yml')}  roles: [base]\n`,
    'project/other.yml': play('ping:'),
    'outside.yml': '- ping:\n',
    'shared/unused/tasks/main.yml': '- ping:\n',
  });
  const options = { isolated: true, collectionsPaths: [join(root, 'ee')], rolesPaths: [join(root, 'shared')] };
  const [list, output] = [listOf({ source: join(root, 'project') }), folderOf()];
  const first = await batch(list, output, options);
  mkdirSync(dirname(join(root, name)), { recursive: true });
  writeFileSync(join(root, name), text);
  const second = await batch(list, output, options);
  expect(second.totals).not.toEqual(first.totals);
  expect(second).toEqual(await batch(list, folderOf(), options));
  expect(readFileSync(join(output, 'results/one/inputs.json'), 'utf8')).not.toContain('playgraph-test-');
});

test('nothing is redone for an output within the source, but it is for other settings of the machine', () => {
  const cwd = folderOf({ 'site.yml': play('ping:'), 'list.txt': '{"source": ".", "name": "one"}' });
  const stamp = (env) => (playgraph(['batch', 'list.txt', 'out'], { cwd, env }), stampOf(join(cwd, 'out')));
  const first = stamp();
  expect(stamp({ UNRELATED: '1' })).toBe(first);
  expect(stamp({ ANSIBLE_NO_LOG: '1' })).not.toBe(first);
});

test('an archive that is replaced, and a result that does not say what it read', async () => {
  const source = fileOf('site.tar', archiveOf('ping:'));
  const [list, output] = [listOf({ source }), folderOf()];
  const tasks = async () => (await batch(list, output, { isolated: true })).totals.tasks;
  const [first, stamp] = [await tasks(), stampOf(output)];
  expect([first, await tasks(), stampOf(output)]).toEqual([1, 1, stamp]);
  rmSync(join(output, 'results/one/inputs.json'));
  await tasks();
  expect(stampOf(output)).not.toBe(stamp);
  writeFileSync(source, archiveOf('ping:', 'ping:'));
  expect(await tasks()).toBe(2);
});

test('a branch that moves is scanned again, and a tag or a commit is not', async () => {
  const { folder, url, commit } = repositoryOf({ 'site.yml': play('ping:') });
  git(folder, 'tag', '--annotate', '--message=v1', 'v1');
  const refs = { head: undefined, branch: 'main', tag: 'v1', commit };
  const lines = Object.entries(refs).map(([name, ref]) => JSON.stringify({ source: url, name, ref }));
  const [list, output] = [fileOf('list.txt', lines.join('\n')), folderOf()];
  const stamps = async () => {
    await batch(list, output, { isolated: true });
    return Object.keys(refs).map((name) => stampOf(output, name));
  };
  const first = await stamps();
  expect(await stamps()).toEqual(first);
  writeFileSync(join(folder, 'site.yml'), play('ping:', 'ping:'));
  commitAll(folder);
  expect((await stamps()).map((stamp, index) => stamp === first[index])).toEqual([false, false, true, true]);
  expect(readJson(join(output, 'summary.json')).totals.tasks).toBe(6);
});

test('a result is kept, with a warning, while its server does not answer', async () => {
  const server = await serveGit(repositoryOf().folder, 'me:secret');
  const [list, output, warnings] = [listOf({ source: `http://me:secret@${server.host}/repo` }), folderOf(), []];
  const run = () => batch(list, output, { isolated: true, onWarning: (message) => warnings.push(message) });
  const first = await run();
  await new Promise((done) => server.close(done));
  expect([first.totals.ok, await run()]).toEqual([1, first]);
  expect(warnings).toEqual([expect.stringContaining('could not be asked for new commits')]);
});

test.each(['branch', 'folder', 'archive'])("a controller's project that changes: %s", async (kind) => {
  const repository = repositoryOf();
  const archive = fileOf('site.tar', archiveOf('acme.cloud.vm:'));
  const given = {
    branch: [],
    folder: ['--project', `Cloud=${repository.folder}`],
    archive: ['--project', `Cloud=${archive}`],
  };
  const { env } = await serve(controllerWith([{ name: 'A' }], {}, repository));
  const [args, output] = [['--image', `${IMAGE}=${imageFolder()}`, ...given[kind]], folderOf()];
  const run = async () => (await scanController(env, args, output)).rows.A.verdict;
  const [first, stamp] = [await run(), stampOf(output, 'A')];
  expect([first, await run(), stampOf(output, 'A')]).toEqual(['covered', 'covered', stamp]);
  writeFileSync(join(repository.folder, 'site.yml'), play('acme.cloud.disk:'));
  commitAll(repository.folder);
  writeFileSync(archive, archiveOf('acme.cloud.disk:'));
  expect(await run()).toBe('uncovered');
});

test("a controller leaves the user's report", async () => {
  const [{ env }, output] = [await serve(controllerWith([{ name: 'A' }])), folderOf({ 'report.md': 'Ours' })];
  expect([(await scanController(env, [], output)).status, filesIn(output)]).toEqual([2, { 'report.md': 'Ours' }]);
});
