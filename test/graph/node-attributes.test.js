import { expect, test } from 'vitest';
import { scanFiles } from '../support/index.js';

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
