import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { coverageOf, folderOf, play, problemsOf, scanFiles, scanFolder } from '../support/index.js';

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
