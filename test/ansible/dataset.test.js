import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderOf, playgraph, readJson, readLines } from '../support/index.js';

const playbook = (body) => `---\n- name: Play\n  hosts: all\n${body}`;
const FILES = {
  'fixable.yml': playbook('  tasks:\n    - name: Ping   \n      ansible.builtin.ping:\n      become: yes\n'),
  'failing.yml': playbook('  tasks:\n    - name: Run\n      ansible.builtin.command: date\n'),
  'excused.yml': playbook('  tasks:\n    - name: Run\n      ansible.builtin.command: date\n'),
  '.ansible-lint-ignore': 'excused.yml no-changed-when\n',
  'calls-broken.yml': playbook('  roles: [broken]\n'),
  'roles/broken/tasks/main.yml': '---\n- name: Broken\n  no_such_module:\n',
  'not-yaml.yml': 'a: [\n',
};

test("Debian's ansible-lint fixes the copy, and the files that still fail are left out", () => {
  const [source, output] = [folderOf(FILES), folderOf()];
  const { status, stderr } = playgraph(['dataset', source, output]);
  expect([status, stderr]).toEqual([0, '']);
  const samples = readLines(join(output, 'ftdata.jsonl'));
  expect(samples.map(({ path }) => path)).toEqual(['excused.yml', 'fixable.yml']);
  expect(samples[1].output).toBe('      ansible.builtin.ping:\n      become: true\n');

  const { files, excluded } = readJson(join(output, 'metadata/lint-result.json'));
  expect(excluded).toEqual(['failing.yml', 'not-yaml.yml', 'roles/broken/tasks/main.yml']);
  expect(files.find(({ filename }) => filename === 'fixable.yml').updated).toBe(true);
  const { results } = readJson(join(output, 'metadata/sarif.json')).runs[0];
  expect(results.filter(({ level }) => level === 'error').map(({ ruleId }) => ruleId)).toEqual([
    'no-changed-when',
    'load-failure',
    'syntax-check[specific]',
  ]);
  for (const [name, text] of Object.entries(FILES)) {
    expect(readFileSync(join(source, name), 'utf8')).toBe(text);
    expect(existsSync(join(output, 'repository', name))).toBe(true);
  }
});

test('--no-exclude writes no samples if a file fails, and --fix none changes nothing', () => {
  const output = folderOf();
  const source = folderOf({ 'fixable.yml': FILES['fixable.yml'] });
  expect(playgraph(['dataset', source, output, '--no-exclude', '--fix', 'none']).status).toBe(1);
  expect(existsSync(join(output, 'ftdata.jsonl'))).toBe(false);
  expect(readFileSync(join(output, 'repository/fixable.yml'), 'utf8')).toBe(FILES['fixable.yml']);
});
