import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { BORDERLINE } from '../support/borderline.js';
import { collection, folderOf, play, scanFiles } from '../support/index.js';

const findingsOf = async (files, only = 'correctness') =>
  (await check(folderOf(files), { isolated: true, only: [only] })).findings;
const kindsOf = async (...args) => (await findingsOf(...args)).map(({ severity, rule }) => `${severity} ${rule}`);

test.each(BORDERLINE)('%s', async (_, files, expected) => {
  expect(await kindsOf(files)).toEqual(expected);
});

test('a call without a name leads to no role', async () => {
  const { graph } = await scanFiles({
    'site.yml': play('include_role: greet'),
    'roles/greet/tasks/main.yml': '- ping:',
  });
  expect(graph.filterNodes((_, { type }) => type === 'role')).toEqual(['role:roles/greet']);
});

const WINDOWS = collection('acme.win', {
  files: {
    'plugins/modules/acl.py': `DOCUMENTATION = '''
options: {path: {required: true}, inherit: {choices: [A, B]}, state: {choices: [present]}, after: {choices: [EOF, '*regex*']}}
'''`,
    'plugins/modules/acl.ps1': `$params = Parse-Args $args
$log = Get-AnsibleParam $params "log_path"
$path = Get-AnsibleParam -obj $params -name "path" -failifempty $true -aliases "dest", "name"
$inherit = Get-AnsibleParam -obj $params -name "inherit" -type "str"
$state = Get-AnsibleParam -obj $params -name "state" \`
    -validateset "present", "absent"`,
  },
});

test.each([
  ['{dest: a, log_path: b, inherit: "A, B", state: absent, after: ^x}', []],
  ['{path: a, state: gone}', ['error invalid-choice']],
  ['{state: Present}', ['error missing-required-option']],
  ['{path: a, owner: b}', ['warning unknown-option']],
])('an older PowerShell module is judged by its code: %s', async (args, expected) => {
  expect(await kindsOf({ ...WINDOWS, 'site.yml': play(`acme.win.acl: ${args}`) })).toEqual(expected);
});

test.each([
  ['include_role: {name: shared/base}', 'info unresolved-role'],
  ['include_tasks: tasks/common.yml', 'info missing-include'],
  ['include_tasks: "{{ playbook_dir }}/elsewhere.yml"', 'info missing-include'],
  ['include_tasks: far.yml', 'error missing-include'],
  ['include_role: {name: absent}', 'error unresolved-role'],
])('in a role that no playbook is known to run, %s gives %s', async (task, expected) => {
  const files = {
    'playbooks/site.yml': play('ping:'),
    'playbooks/shared/base/tasks/main.yml': '- ping:',
    'playbooks/tasks/common.yml': '- ping:',
    'other/far.yml': play('ping:'),
    'roles/spare/tasks/main.yml': `- ${task}`,
  };
  expect(await kindsOf(files)).toEqual([expected]);
});

test("a playbook in a role's tests finds that role and its neighbours", async () => {
  const files = {
    'roles/web/tasks/main.yml': '- ping:',
    'roles/db/tasks/main.yml': '- ping:',
    'roles/web/tests/test.yml': '- {hosts: all, roles: [web, db, mail]}',
  };
  expect((await findingsOf(files)).map(({ about }) => about)).toEqual([['mail']]);
});

test('a module that lies where Ansible does not look is named', async () => {
  const [{ message }] = await findingsOf({ 'site.yml': play('pool:'), 'tools/plugins/modules/pool.py': '' });
  expect(message).toContain('There is tools/plugins/modules/pool.py');
});

test('an INI inventory with Jinja in it is not read as YAML', async () => {
  expect(
    await kindsOf({ 'site.yml': play('ping:'), inventory: '[web]\n{% if cloud %}\nweb1 port=1\n{% endif %}\n' }),
  ).toEqual([]);
});

const RENDER = "template: {src: \"{{ lookup('env', 'SRC') }}\", dest: b}";
const site = (tasks, vars = '{}') => ({
  'site.yml': `- hosts: all\n  vars: ${vars}\n  tasks:\n${tasks.map((task) => `    - ${task}\n`).join('')}`,
});

test.each([
  ['on the task', site([`{${RENDER}, vars: {mode: a}}`]), 'info'],
  ['on a block around it', site([`{block: [${RENDER}], vars: {mode: a}}`]), 'info'],
  ['of its play', site([RENDER], '{mode: a}'), 'info'],
  ['on an include above it', { ...site(['{include_tasks: a.yml, vars: {mode: a}}']), 'a.yml': `- ${RENDER}` }, 'info'],
  ['beside a lookup', site(['{debug: {msg: "{{ lookup(\'template\', path) }}"}, vars: {mode: a}}']), 'info'],
  [
    'of a group, which a template reads',
    { ...site([RENDER]), 'group_vars/all.yml': 'mode: a', 'conf/a.j2': '{{ mode }}' },
    'info',
  ],
  ['on another task', site([RENDER, '{ping: , vars: {mode: a}}']), 'warning'],
  [
    'beside a known template',
    { ...site(['{template: {src: a.j2, dest: b}, vars: {mode: a}}']), 'a.j2': '' },
    'warning',
  ],
  [
    'beside a known lookup',
    { ...site(["{debug: {msg: \"{{ lookup('template', 'a.j2') }}\"}, vars: {mode: a}}"]), 'a.j2': '' },
    'warning',
  ],
])('with a template of unknown path, an unread variable %s', async (_, files, severity) => {
  expect(await kindsOf(files, 'unused-variable')).toEqual([`${severity} unused-variable`]);
});

test("a custom rule gets a copy of a module's options", async () => {
  const seen = [];
  const rule = {
    id: 'spy',
    description: 'Looks',
    match: ({ node }) => node.type === 'task' || node.type === 'play',
    check({ options }) {
      seen.push(options && { ...options.state });
      delete options?.state;
    },
  };
  const files = { ...WINDOWS, 'site.yml': play('acme.win.acl:', 'acme.win.acl:', 'acme.gone.acl:') };
  await check(folderOf(files), { isolated: true, rules: [rule], only: ['spy'] });
  expect(seen).toEqual([null, { choices: ['present'] }, { choices: ['present'] }, null]);
});
