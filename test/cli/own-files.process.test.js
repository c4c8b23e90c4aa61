// No command replaces a file that it reads, or a user's file in its output folder.
import { linkSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, collection, filesIn, folderOf, play, playgraph, readJson, run } from '../support/index.js';
import { tarOf } from '../support/sources.js';

const EVENT = { event: 'runner_on_ok', event_data: { resolved_action: 'acme.cloud.vm', res: { vm: { id: 'a' } } } };
const FILES = {
  ...collection('acme.cloud', { queries: ['acme.cloud.vm'] }),
  'site.yml': play('acme.cloud.vm:', 'yum: {name: a}'),
  '.playgraph.yml': 'exclude: [old]\n',
  'group_vars/all.json': '{"a": 1}',
  'data.json': '{"a": 1}',
  'given/hosts': 'web1\n',
  'given/extra.yml': 'a: 1\n',
  'given/events.json': JSON.stringify(EVENT),
  'given/result.json': '{"vm": {"id": "a"}}',
  'given/samples/other.module.json': '{}',
  'given/rule.mjs': "export default { id: 'mine', description: 'Mine.', check() {} };",
  'given/site.tar': tarOf([['site.yml', play('ping:')]]),
};
const inside =
  (cwd) =>
  (line, ...more) =>
    playgraph([...line.split(' '), '--isolated', ...more], { cwd });
const REFUSED = { status: 2, stderr: expect.stringMatching(/^error: -o would replace .*\n$/) };

test.each([
  ['scan', 'site.yml'],
  ['scan', '.playgraph.yml'],
  ['scan', 'group_vars/all.json'],
  ['scan', 'data.json'],
  ['scan -i given/hosts', 'given/hosts'],
  ['scan --samples given/samples', 'given/samples/other.module.json'],
  ['graph -e @given/extra.yml', 'given/extra.yml'],
  ['index', 'collections/ansible_collections/acme/cloud/MANIFEST.json'],
  ['replay given/events.json', 'given/events.json'],
  ['apply acme.cloud.vm given/result.json', 'given/result.json'],
  ['check --rules given/rule.mjs', 'given/rule.mjs'],
  ['check --fix', '.playgraph.yml'],
  ['vars given/site.tar', 'given/site.tar'],
])('%s does not write over %s, nor anything else', (line, input) => {
  const cwd = folderOf(FILES);
  const before = filesIn(cwd);
  expect(inside(cwd)(line, '-f', 'json', '-o', 'new.json', '-o', input)).toMatchObject(REFUSED);
  expect(filesIn(cwd)).toEqual(before);
});

test('an index is safe under any name, and only an index renews it', () => {
  const [cwd, other] = [folderOf(FILES), folderOf()];
  const call = inside(cwd);
  call('index -o index.json');
  const index = readFileSync(join(cwd, 'index.json'), 'utf8');
  symlinkSync(join(cwd, 'index.json'), join(other, 'soft.json'));
  linkSync(join(cwd, 'index.json'), join(other, 'hard.json'));
  for (const path of ['index.json', join(other, 'soft.json'), join(other, 'hard.json')])
    expect(call('scan --index index.json', '-o', path)).toMatchObject(REFUSED);
  expect(readFileSync(join(cwd, 'index.json'), 'utf8')).toBe(index);
  writeFileSync(join(cwd, '.playgraph.yml'), 'index: index.json\n');
  expect(call('index -o index.json').status).toBe(0);
});

test('a file that is given as standard input is an input too', () => {
  const cwd = folderOf({ 'site.yml': play('ping:') });
  const args = ['-c', 'exec "$@" < site.yml', 'sh', process.execPath, BIN, 'scan', '-', '--isolated'];
  expect(run('sh', [...args, '-f', 'json', '-o', 'site.yml'], { cwd })).toMatchObject(REFUSED);
});

test('earlier outputs within the source are written again', () => {
  const call = inside(folderOf({ 'site.yml': play('ping:') }));
  const lines = ['scan -o a.json -o a.md -o report', 'graph -o a.json', 'check -f sarif -o a.json', 'vars -o a.json'];
  expect([...lines, lines[0]].map((line) => call(line).status)).toEqual([0, 0, 0, 0, 0]);
});

test.each([
  ['report.md', 'Our own report\n'],
  ['report.md', '# 50% covered: AWX will see 1 of the 2 tasks that need a query.\n\nAs scan wrote it.\n'],
  ['report.html', '<title>Ours</title>'],
  ['summary.json', '{"ours": true}'],
  ['results/project/coverage.json', '{"format": "playgraph-coverage", "version": 1}'],
  ['results/project/metadata.json', '{"ours": true}'],
  ['results/project', 'A file'],
])("a batch leaves the user's %s", (name, text) => {
  const cwd = folderOf({ 'project/site.yml': play('ping:'), 'list.txt': 'project', [`out/${name}`]: text });
  expect(inside(cwd)('batch list.txt out')).toMatchObject({ status: 2, stderr: expect.stringMatching(/^[^\n]*\n$/) });
  expect(filesIn(join(cwd, 'out'))).toEqual({ [name]: text });
});

test('a batch replaces its own reports whatever they say, and keeps hidden files in its results', () => {
  const cwd = folderOf({ ...FILES, 'list.txt': 'nowhere', 'out/notes.md': 'Ours' });
  const batch = (source) => (writeFileSync(join(cwd, 'list.txt'), source), inside(cwd)('batch list.txt out').status);
  expect([batch('nowhere'), batch('{"source": ".", "name": "a"}')]).toEqual([1, 0]);
  writeFileSync(join(cwd, 'out/results/a/.notes'), 'Ours');
  writeFileSync(join(cwd, 'site.yml'), play('ping:'));
  expect([batch('{"source": ".", "name": "a"}'), batch('site.yml')]).toEqual([0, 0]);
  expect(filesIn(join(cwd, 'out'))).toMatchObject({ 'notes.md': 'Ours', 'results/a/.notes': 'Ours' });
  expect(readJson(join(cwd, 'out/results/a/coverage.json')).summary.tasks).toBe(1);
});
