import { expect, test } from 'vitest';
import { PYTHON } from '../support/ansible.js';
import { folderOf, must, scanFolder } from '../support/index.js';

const LEVELS =
  `default inventory_group inventory_all playbook_all inventory_vars playbook_vars inventory_host inventory_host_vars
  playbook_host_vars play prompt file role block task included fact registered param include extra`.split(/\s+/);

/** Each level sets the variable that it shares with the one below, and the one that it shares with the one above. */
const namesOf = (level) => [`v${LEVELS.indexOf(level)}`, `v${LEVELS.indexOf(level) + 1}`];
const yaml = (level) =>
  `{${namesOf(level)
    .map((name) => `${name}: ${level}`)
    .join(', ')}}`;
const pairs = (level, separator) =>
  namesOf(level)
    .map((name) => `${name}=${level}`)
    .join(separator);

test('at each pair of neighbouring levels, the winner is the value that Ansible prints', async () => {
  const all = [...LEVELS.keys(), LEVELS.length].map((index) => `v${index}`);
  const root = folderOf({
    'inventory/hosts': `[web]\nh ansible_connection=local ansible_python_interpreter=${PYTHON} ${pairs('inventory_host', ' ')}\n[web:vars]\n${pairs('inventory_group', '\n')}`,
    'inventory/group_vars/all.yml': yaml('inventory_all'),
    'inventory/group_vars/web.yml': yaml('inventory_vars'),
    'inventory/host_vars/h.yml': yaml('inventory_host_vars'),
    'group_vars/all.yml': yaml('playbook_all'),
    'group_vars/web/a.yml': yaml('playbook_vars'),
    'host_vars/h.yml': yaml('playbook_host_vars'),
    'file.yml': yaml('file'),
    'site.yml': `- hosts: web
  gather_facts: false
  vars: ${yaml('play')}
  vars_prompt: [${namesOf('prompt').map((name) => `{name: ${name}, default: prompt}`)}]
  vars_files: [file.yml]
  roles: [{role: r, ${yaml('param').slice(1)}]`,
    'roles/r/defaults/main.yml': yaml('default'),
    'roles/r/vars/main.yml': yaml('role'),
    'roles/r/vars/more.yml': yaml('included'),
    'roles/r/tasks/main.yml': `- set_fact: ${yaml('fact')}\n- include_vars: more.yml\n${namesOf('registered')
      .map((name) => `- {debug: {msg: registered}, register: ${name}}\n`)
      .join('')}- {include_tasks: show.yml, vars: ${yaml('include')}}`,
    'roles/r/tasks/show.yml': `- vars: ${yaml('block')}\n  block:\n    - debug: {msg: "WON ${all.map((name) => `{{ ${name}.msg | default(${name}) }}`).join(' ')}"}\n      vars: ${yaml('task')}`,
  });
  const printed = /WON ([\w ]+)/.exec(
    must('ansible-playbook', ['-i', 'inventory', '-e', pairs('extra', ' '), 'site.yml'], { cwd: root }),
  )[1];
  const { variables } = (
    await scanFolder(root, { inventories: ['inventory'], extraVars: [pairs('extra', ' ')] })
  ).context('task:roles/r/tasks/show.yml:3');
  const valueOf = ({ winner }) => winner?.value ?? { vars_prompt: 'prompt', register: 'registered' }[winner?.kind];
  expect(all.map((name) => valueOf(variables[name]))).toEqual(printed.split(' '));
});
