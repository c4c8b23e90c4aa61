import { join } from 'node:path';
import { expect, test } from 'vitest';
import { collection, folderOf, must, play, playgraph, QUERY } from '../support/index.js';

const role = {
  'roles/web/tasks/main.yml': '- acme.cloud.vm:\n- acme.db.vm:',
  'roles/web/defaults/main.yml': 'port: 80',
};
const cloud = (at, version) => collection('acme.cloud', { at, version, queries: ['acme.cloud.vm'], files: role });
const db = (at) => collection('acme.db', { at, queries: ['acme.db.vm'] });
const inFolder = (cwd, ...args) => playgraph([...args, '--isolated'], { cwd });
const scanned = (cwd, ...args) => JSON.parse(inFolder(cwd, 'scan', ...args, '-f', 'json').stdout);

test.each([
  ['collections/', { ...cloud(), ...db() }, []],
  ['--collections-path', { ...cloud('vendor'), ...db() }, ['--collections-path', 'vendor']],
  ['ansible.cfg', { ...cloud('a'), ...db('b'), 'ansible.cfg': '[defaults]\ncollections_path = a:b' }, []],
  ['the config', { ...cloud('a'), ...db('b'), '.playgraph.yml': 'collections-path: [a, b]\nexclude: [roles]' }, []],
])('a collection from %s is scanned by its name, with the others that are seen there', (_, files, flags) => {
  const { source, tasks } = scanned(folderOf({ 'site.yml': play('ping:'), ...files }), 'acme.cloud', ...flags);
  expect(source).toMatchObject({ location: 'acme.cloud', collection: 'acme.cloud' });
  expect(tasks.map(({ file, module, status }) => `${file} ${module} ${status}`)).toEqual([
    'roles/web/tasks/main.yml acme.cloud.vm covered',
    'roles/web/tasks/main.yml acme.db.vm covered',
  ]);
});

test('a built collection that is given with --collections-path is read before it is removed', () => {
  const cwd = folderOf(cloud('built'));
  must('tar', ['czf', 'cloud.tar.gz', '-C', join(cwd, 'built/ansible_collections/acme/cloud'), '.'], { cwd });
  const { summary, diagnostics } = scanned(cwd, 'acme.cloud', '--collections-path', 'cloud.tar.gz');
  expect(summary).toMatchObject({ tasks: 2, covered: 1 });
  expect(diagnostics.map(({ code }) => code)).not.toContain('collection-twice');
});

test.each([
  ['graph', 'acme.db.vm'],
  ['check', '2 tasks'],
  ['vars', 'port'],
])('%s takes a name too', (command, shown) => {
  expect(inFolder(folderOf({ ...cloud(), ...db() }), command, 'acme.cloud').stdout).toContain(shown);
});

test.each(['acme.cloud', 'acme.cloud/site.yml'])('%s goes before the collection', (file) => {
  const { tasks } = scanned(folderOf({ ...cloud(), [file]: play('ping:') }), 'acme.cloud');
  expect(tasks.map(({ module }) => module)).toEqual(['ansible.builtin.ping']);
});

test('the advice writes nothing into the installed collection', () => {
  const external = { 'queries/acme.db.1.0.0.yml': `acme.db.vm: {query: '${QUERY} | ('}` };
  const cwd = folderOf({ ...collection('acme.cloud', { files: role }), ...collection('acme.db'), ...external });
  const { stdout } = inFolder(cwd, 'scan', 'acme.cloud', '--external-queries', 'queries', '-f', 'markdown');
  expect(stdout).toContain('playgraph generate acme.cloud --missing');
  expect(stdout).not.toMatch(/cover acme\.cloud|--write/);
});

test.each([
  [['scan', 'acme.clod'], 'acme.clod is not installed, and no file or folder has that name. Did you mean acme.cloud?'],
  [['scan', 'site.yml'], "Can't read site.yml"],
  [['scan', 'acme.cloud', '--ref', 'main'], '--ref and --subdir need a folder or a URL'],
  [['check', 'acme.cloud', '--fix'], '--fix needs a folder or a file'],
])('%j is refused', (args, cause) => {
  expect(inFolder(folderOf(cloud()), ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

test('a collection that is only assumed is refused', () => {
  expect(playgraph(['scan', 'amazon.aws', '--index', 'built-in'], { cwd: folderOf() })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/amazon\.aws is .*Give its folder/),
  });
});

test('a collection that only an index holds is refused', () => {
  const index = join(folderOf(), 'index.json');
  inFolder(folderOf(cloud()), 'index', '-o', index);
  expect(inFolder(folderOf(), 'scan', 'acme.cloud', '--index', index)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('known only from an index'),
  });
});
