import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PlaygraphError, scan } from '../dist/index.js';
import { collection, coverageOf, folderOf, play, problemsOf, scanFiles, scanFolder } from './support/index.js';

const places = ({ tasks }) => tasks.map(({ file, line }) => `${file}:${line}`);
const nodeOf = async (task) => (await scanFiles({ 'site.yml': play(task) })).graph.getNodeAttributes('task:site.yml:3');

test.each([
  ['copy: {src: a, dest: b}', { src: 'a', dest: 'b' }],
  ['copy: src=a dest="b c" mode={{ m | default("x y") }}', { src: 'a', dest: 'b c', mode: '{{ m | default("x y") }}' }],
  ['{copy: src=a, args: {src: z, dest: b}}', { src: 'a', dest: 'b' }],
  ['action: copy src=a', { src: 'a' }],
  ['local_action: {module: copy src=a, dest: b, args: {mode: u}}', { src: 'a', dest: 'b', mode: 'u' }],
  ['copy: "{{ options }}"', { _variable_params: '{{ options }}' }],
  ['shell: make A=1  all chdir=/src', { _raw_params: 'make A=1  all', chdir: '/src' }],
])('the arguments of %s', async (task, expected) => {
  expect((await nodeOf(task)).arguments).toEqual(expected);
});

test('a node carries its lines, comment, loop and conditions', async () => {
  const text =
    '- shell: |\n    # not ours\n# Why\n# it is so\n- name: A\n  ping:\n  with_items: [1]\n  when: [a, b]\n\n';
  const { graph } = await scanFiles({ 'tasks/main.yml': text });
  expect(graph.getNodeAttributes('task:tasks/main.yml:5')).toMatchObject({
    name: 'A',
    line: 5,
    endLine: 8,
    comment: 'Why\nit is so',
    loop: { keyword: 'with_items', value: [1] },
    conditions: ['a', 'b'],
    module: 'ansible.builtin.ping',
  });
});

test('a role carries its variables and metadata, and the project its requirements', async () => {
  const { graph } = await scanFiles({
    'roles/a/defaults/main/one.yml': 'port: 80',
    'roles/a/vars/main.yml': 'key: !vault |\n  $ANSIBLE_VAULT;1.1;AES256\n  6162\n',
    'roles/a/meta/main.yml': 'galaxy_info: {license: MIT}',
    'requirements.yml':
      'collections:\n  - {name: acme.cloud, version: ">=1"}\nroles:\n  - src: https://example.com/web.git',
  });
  expect(graph.getNodeAttributes('role:roles/a')).toMatchObject({
    defaults: { port: 80 },
    variables: { key: '<vault>' },
    metadata: { galaxy_info: { license: 'MIT' } },
  });
  expect(graph.getNodeAttribute('project', 'requirements')).toMatchObject([
    { type: 'collection', name: 'acme.cloud', version: '>=1', line: 2 },
    { type: 'role', name: 'web', line: 4 },
  ]);
});

test('other YAML gives no row and no error', async () => {
  const coverage = await coverageOf({
    'site.yml': play('ping:'),
    'extra/loose.yml': '- name: loose\n  file: {path: /a}',
    'k8s.yml': 'kind: Pod\n---\nkind: Service\n',
    'stack.yml': 'Value: !Ref x',
    'compose.yml': 'services: {web: {command: run}}',
    'zuul.yaml': '- job: {name: a}\n- project: {check: []}',
    'users.yml': '- {name: bob, group: staff}\n- {name: al, user: al}',
    'tls.yml': '- {hosts: [a.example.com], secretName: a}',
    'tekton/tasks/build.yml': 'kind: Task',
    'tekton/tasks/params.yml': '- {name: a, type: string, default: b}',
    'roles/a/templates/x.yml': '- {% for a in b %}',
    'roles/a/tasks/main.yml': '- ping:',
    '.github/workflows/ci.yml': 'on: push',
  });
  expect(places(coverage)).toEqual(['extra/loose.yml:1', 'roles/a/tasks/main.yml:1', 'site.yml:3']);
  expect(coverage.diagnostics).toEqual([]);
});

test('an alias is one definition, and tasks on one line are several', async () => {
  const coverage = await coverageOf({
    'tasks/main.yml': '- &a {ping: }\n- *a\n- <<: *a\n- block: [{ping: }, {ping: }]',
  });
  expect(coverage.tasks.map(({ id }) => id.slice('task:tasks/main.yml:'.length))).toEqual(['1', '3', '4', '4#2']);
});

test('each bad file is reported with its cause, and the scan goes on', async () => {
  const coverage = await coverageOf({
    'site.yml': play('ping:', 'name: nothing', '{ping: , sudo: true}', 'just text'),
    'broken.yml': '- hosts: all\n  tasks:\n   - a: b\n  - c',
    'roles/a/tasks/main.yml': '',
    'roles/a/tasks/binary.yml': Buffer.from([0x89, 0x50, 0, 0, 1, 2, 3]),
    'roles/a/tasks/secret.yml': '$ANSIBLE_VAULT;1.1;AES256\n6162',
    'roles/a/tasks/dangling.yml': { link: 'nowhere.yml' },
    'group_vars/all.yml': '$ANSIBLE_VAULT;1.1;AES256\n6162',
    'group_vars/web.yml': 'a: [',
  });
  expect(problemsOf(coverage)).toEqual([
    'error yaml-syntax broken.yml:4',
    'info file-vault group_vars/all.yml:1',
    'error yaml-syntax group_vars/web.yml:1',
    'error file-binary roles/a/tasks/binary.yml:null',
    'error file-unreadable roles/a/tasks/dangling.yml:null',
    'info file-empty roles/a/tasks/main.yml:null',
    'error file-vault roles/a/tasks/secret.yml:1',
    'error invalid-task site.yml:4',
    'error invalid-task site.yml:5',
    'error invalid-structure site.yml:6',
  ]);
  expect(coverage.tasks.map(({ status }) => status)).toEqual(['exempt', 'unknown', 'unknown']);
});

test.skipIf(process.getuid?.() === 0)('a file without read permission is reported', async () => {
  const root = folderOf({ 'site.yml': play('ping:'), 'tasks/main.yml': '- ping:' });
  chmodSync(join(root, 'tasks/main.yml'), 0);
  expect((await scanFolder(root)).coverage.diagnostics[0].message).toContain('permission denied');
});

test('one file is read with the project around it', async () => {
  const root = folderOf({
    '.git/HEAD': '',
    'ansible.cfg': '[defaults]\nroles_path = roles',
    'plays/site.yml': '- hosts: all\n  roles: [web]',
    'plays/other.yml': play('ping:'),
    'roles/web/meta/main.yml': 'collections: [acme.cloud]',
    'roles/web/tasks/main.yml': '- vm:',
    ...collection('acme.cloud', { queries: ['acme.cloud.vm'] }),
  });
  const playbook = (await scanFolder(join(root, 'plays/site.yml'))).coverage;
  expect(playbook.tasks).toMatchObject([
    {
      file: '@roles/web/tasks/main.yml',
      status: 'covered',
      query: { file: '@acme.cloud/extensions/audit/event_query.yml' },
    },
  ]);
  const taskFile = (await scanFolder(join(root, 'roles/web/tasks/main.yml'))).coverage;
  expect(taskFile.tasks).toMatchObject([{ file: 'main.yml', module: 'acme.cloud.vm' }]);
});

test('text is a source', async () => {
  const { coverage } = await scan({ text: '- mine: {}', name: 'snippet.yml' }, { isolated: true });
  expect(coverage.tasks).toMatchObject([
    { file: 'snippet.yml', action: 'mine', module: null, reason: 'module-missing' },
  ]);
});

test.each([
  [{ 'compose.yml': 'services: {}' }, /holds no Ansible content/],
  [{ 'site.yml': '- hosts: all\n tasks: [' }, /site.yml:2: This is not valid YAML/],
  [
    { 'site.yml': play('ping:'), '.playgraph.yml': 'exclude: []\nexemt: []' },
    /:2: exemt is not a setting. Did you mean exempt\?/,
  ],
])('a source that cannot be used is refused: %j', async (files, message) => {
  await expect(scanFiles(files)).rejects.toThrow(message);
  await expect(scanFiles(files)).rejects.toBeInstanceOf(PlaygraphError);
});

test('excluded files give no row, even when they are called', async () => {
  const files = { 'site.yml': play('include_tasks: old/a.yml'), 'old/a.yml': '- ping:', 'x/test_b.yml': play('ping:') };
  const coverage = await coverageOf({ ...files, '.playgraph.yml': 'exclude: [old/]' }, { exclude: ['test_*.yml'] });
  expect([places(coverage), coverage.diagnostics]).toEqual([['site.yml:3'], []]);
});
