import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, collection, folderOf, play, playgraph, queryFile, readJson, ROOT, run } from '../support/index.js';
import { fileOf } from '../support/sources.js';

const example = join(ROOT, 'examples/platform');
const scan = (source, ...flags) => playgraph(['scan', source, '--isolated', ...flags]);

test.each([
  [['--fail-under', '50'], 0],
  [['--fail-under', '50.1'], 1],
  [['--fail-under', 'most'], 2],
  [['--fail-on', 'unknown,blocked'], 1],
  [['--fail-on', 'unknown,blocked', '--from', 'network'], 0],
])('%j is exit %i', (flags, status) => {
  expect(scan(example, ...flags).status).toBe(status);
});

test('a file that could not be read fails any gate', () => {
  const root = folderOf({ 'site.yml': play('ping:'), 'tasks/main.yml': '- [' });
  expect([scan(root).status, scan(root, '--fail-under', '0').status]).toEqual([0, 1]);
});

test('a baseline fails only on what was lost', () => {
  const queries = folderOf({ 'acme.cloud.1.0.0.yml': queryFile(['acme.cloud.vm']) });
  const baseline = join(folderOf(), 'baseline.json');
  const run = (files, flags, version) =>
    scan(
      folderOf({ ...files, ...collection('acme.cloud', { modules: ['vm', 'disk'], version }) }),
      '--external-queries',
      queries,
      ...flags,
    );
  const [vm, disk] = ['{name: a, acme.cloud.vm: }', '{name: b, acme.cloud.disk: }'];
  run({ 'site.yml': play(vm, disk) }, ['-o', baseline]);
  const against = (files, version) => run(files, ['--baseline', baseline], version);
  expect(against({ 'site.yml': play('ping:', vm), 'z.yml': play(disk.replace('b', 'c')) })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('No change'),
  });
  expect(against({ 'site.yml': play(vm, vm) })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Gained: 1 task'),
  });
  expect(against({ 'site.yml': play('acme.cloud.disk:', vm, disk) })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('newly not covered\n  site.yml:3'),
  });
  expect(against({ 'site.yml': play(vm, disk) }, '2.0.0')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('lost their query: 1'),
  });
});

test.each([
  ['{', 'not valid JSON'],
  ['{"format": "playgraph-coverage", "version": 1, "tasks": [null]}', 'malformed'],
  ['{"format": "playgraph-coverage", "version": 2}', 'newer'],
])('the baseline %s is exit 2', (text, cause) => {
  expect(scan(example, '--baseline', fileOf('a.json', text))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});

test('one scan writes several files, and the JSON has a row for each playbook', () => {
  const [json, csv] = ['a.json', 'a.csv'].map((name) => join(folderOf(), name));
  scan(example, '-o', csv, '-o', json);
  expect(readJson(json).playbooks).toMatchObject([
    { file: 'provision.yml', roles: ['roles/network'] },
    { file: 'site.yml', playbooks: ['provision.yml'], summary: { tasks: 11 } },
  ]);
  expect(scan(example, '-f', 'csv', '--by', 'module').stdout).toContain('acme.cloud.volume,acme.cloud,1,uncovered');
});

test('a collection with no task that needs a query is gated on its modules', () => {
  const root = join(example, 'collections/ansible_collections/acme/cloud');
  const statuses = [
    ['--fail-under', '66'],
    ['--fail-under', '67'],
    ['--fail-on', 'uncovered'],
  ].map((flags) => scan(root, ...flags).status);
  expect(statuses).toEqual([0, 1, 1]);
});

test('a scan that fails its gate does not renew its own baseline', () => {
  const baseline = join(folderOf(), 'baseline.json');
  const renew = (...tasks) =>
    scan(folderOf({ 'site.yml': play(...tasks) }), '--baseline', baseline, '-o', baseline).status;
  scan(folderOf({ 'site.yml': play('ping:') }), '-o', baseline);
  expect([renew('ping:', 'debug:'), renew('acme.a.vm:'), renew('acme.a.vm:')]).toEqual([0, 1, 1]);
  expect(readJson(baseline).tasks).toHaveLength(2);
});

test('a gate fails though the reader has closed the pipe', () => {
  const root = folderOf({ 'site.yml': play(...Array(3000).fill('acme.a.vm:')) });
  const script = '"$@" 2>&1 | head -1; exit ${PIPESTATUS[0]}';
  expect(
    run('bash', ['-c', script, 'bash', process.execPath, BIN, 'scan', root, '-f', 'json', '--fail-under', '1']).status,
  ).toBe(1);
});

test('a baseline says so if the module that lost its query needs none', () => {
  const baseline = join(folderOf(), 'baseline.json');
  const root = folderOf({
    'site.yml': play('acme.cloud.vm:'),
    '.playgraph.yml': 'exempt: [acme.cloud.vm]',
    ...collection('acme.cloud', { modules: ['vm'] }),
  });
  scan(root, '--external-queries', folderOf({ 'acme.cloud.1.0.0.yml': queryFile(['acme.cloud.vm']) }), '-o', baseline);
  expect(scan(root, '--baseline', baseline)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('acme.cloud.vm: It needs no query, but the one it had counted its results'),
  });
});
