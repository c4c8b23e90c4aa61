// The forms in which people keep a controller's configuration: several documents, tasks, roles and files of surveys.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readControllerExport } from '../../src/awx/controller/export/read.js';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { controller } from '../../src/index.js';
import { imageFolder } from '../support/controller-calls.js';
import { folderOf, play } from '../support/index.js';

const read = (files, { path = '', extra = {}, limits } = {}) =>
  readControllerExport([join(folderOf(files), path)], new Map(Object.entries(extra)), { ...DEFAULT_LIMITS, ...limits });
const names = ({ templates }) => templates.map(({ name, error }) => (error ? `${name} failed` : name)).sort();
const item = (name, more = '') => `{name: "${name}", project: P, playbook: site.yml, ${more}}`;
const task = (name, more = '', keywords = '') => `{awx.awx.job_template: ${item(name, more)}, ${keywords}}`;
const SURVEY = '{"spec": [{"variable": "kind", "type": "text", "default": "vm"}]}';

test.each([
  ['a second document', `controller_templates: [${item('A')}]\n---\ncontroller_templates: [${item('B')}]`],
  ['an end after each item', `---\ncontroller_templates:\n  - ${item('A')}\n...\n  - ${item('B')}\n...\n`],
  ['items at the margin', `controller_templates:\r\n- ${item('A')}\r\n...\r\n---\r\n- ${item('B')}\r\n`],
  ['variables and a play', `controller_templates: [${item('A')}]\n--- # Tasks\n${play(task('B'))}`],
  [
    'a broken one between',
    `controller_templates: [${item('A')}]\n---\na: [\n---\ncontroller_templates: [${item('B')}]`,
  ],
])('every document of a file is read, with a note: %s', (_, text) => {
  const content = read({ 'a.yml': text }, { path: 'a.yml' });
  expect(names(content)).toEqual(['A', 'B']);
  expect(content.notes[0]).toMatch(/a.yml: Ansible refuses this file/);
});

test('a later document keeps its line numbers, and a key that is set twice gets a note', () => {
  const twice = `controller_templates: [${item('A')}]\ncontroller_templates: [${item('B')}]\n`;
  const { templates, notes } = read({ 'a.yml': twice, 'b.yml': 'a: 1\n---\n\ncontroller_templates:\n  - name: C' });
  expect(templates[1].error).toMatch(/b.yml:5: /);
  expect(notes).toContainEqual(expect.stringMatching(/a.yml:2: controller_templates is set twice/));
});

const OF_ITEM = task('{{ item }}');
test.each(
  Object.entries({
    'short and old names': { 'a.yml': play(`job_template: ${item('A')}`, `tower_job_template: ${item('B')}`) },
    'key=value and action': {
      'a.yml': play(
        'ansible.controller.job_template: name=A project=P playbook=a.yml',
        `{action: ansible.tower.tower_job_template, args: ${item('B')}}`,
      ),
    },
    'a loop with omit': {
      'a.yml': play(
        `{job_template: {name: "{{ item.title }}", project: P, playbook: "{{ item.file }}", job_tags: "{{ item.tags | default(omit) }}"}, loop: "{{ jobs }}"}`,
      ),
      'group_vars/all.yml': 'jobs: [{title: A, file: a.yml}, {title: B, file: b.yml, tags: x}]',
    },
    'a loop over a key of awx export': {
      'a.yml': play(
        `{job_template: {name: "{{ item.name }}", organization: O, project: P, playbook: "{{ item.file }}"}, loop: "{{ job_templates }}"}`,
      ),
      'vars.yml': 'job_templates: [{name: A, file: a.yml}, {name: B, file: b.yml}]',
    },
    'variables that a task of another kind loops over': {
      'a.yml': play(
        '{schedule: {name: "{{ item.name }}"}, loop: "{{ controller_templates }}"}',
        '{job_template: {name: "{{ item.name }}", limit: web}, loop: "{{ controller_templates }}"}',
      ),
      'vars.yml': `controller_templates: [${item('A')}, ${item('B')}]`,
    },
    'with_items and with_dict': {
      'a.yml': play(
        task('{{ item }}', '', 'with_items: [[A]]'),
        task('{{ one.key }}', '', 'with_dict: {B: 1}, loop_control: {loop_var: one}'),
      ),
    },
    'options from a variable': {
      'a.yml': play(`{awx.awx.job_template: "{{ item }}", loop: [${item('A')}, ${item('B')}]}`),
    },
    'module_defaults and blocks': {
      'a.yml': `- hosts: all
  module_defaults: {group/awx.awx.controller: {project: P}}
  tasks:
    - module_defaults: {awx.awx.job_template: {playbook: a.yml}}
      block: [job_template: {name: A}]
      always: [job_template: {name: B}]`,
    },
    'an included file': {
      'a.yml': play('{include_tasks: tasks/one.yml, loop: [A, B]}'),
      'tasks/one.yml': `- ${OF_ITEM}`,
    },
    'a file of tasks that nothing includes': { 'one.yml': `- ${task('A')}\n- ${task('B')}` },
    'a role with parameters and defaults': {
      'playbooks/a.yml': '- {hosts: all, roles: [jobs], tasks: [{include_role: {name: jobs}, vars: {title: B}}]}',
      'roles/jobs/defaults/main.yml': 'title: A',
      'roles/jobs/tasks/main.yml': `- ${task('{{ title }}')}`,
    },
    'a role that nothing calls, and an installed one': {
      'roles/jobs/vars/main.yml': 'titles: [A, B]',
      'roles/jobs/tasks/main.yml': `- ${task('{{ item }}', '', 'loop: "{{ titles }}"')}`,
      'roles/other/meta/.galaxy_install_info': '',
      'roles/other/tasks/main.yml': `- ${task('C')}`,
    },
    'the variables of include_role, after set_fact in a loop': {
      'a.yml': play('{include_tasks: one.yml, loop: [A, B]}'),
      'one.yml': `- set_fact: {title: "{{ item }}"}
- {include_role: {name: infra.aap_configuration.dispatch}, vars: {controller_templates: [${item('{{ title }}')}]}}`,
    },
    'set_fact that adds to a list': {
      'a.yml': play(
        'set_fact: {controller_templates: []}',
        `{set_fact: {controller_templates: "{{ controller_templates + [one] }}"}, vars: {one: ${item('{{ item }}')}}, loop: [A, B]}`,
      ),
    },
    "a role's file of variables": {
      'roles/jobs/tasks/main.yml': '- include_vars: "{{ stage }}.yml"',
      'roles/jobs/vars/dev.yml': `controller_templates: [${item('A')}]`,
      'roles/jobs/vars/prod.yml': `controller_templates: [${item('B')}]`,
    },
    'tower-cli receive': {
      'a.yml': `- ${item('A', 'asset_type: job_template')}\n- ${item('B', 'asset_type: job_template')}`,
    },
  }),
)('templates are read from %s', (_, files) => {
  const content = read(files);
  expect([names(content), content.notes]).toEqual([['A', 'B'], []]);
});

test('a single playbook is followed within its folder, and what lies outside is named', () => {
  const content = read(
    {
      'config/a.yml': `- import_playbook: b.yml
- {hosts: all, vars_files: [vars/jobs.yml, ../outside.yml], roles: [elsewhere], tasks: [include_tasks: "{{ which }}"]}`,
      'config/b.yml': play(task('A')),
      'config/vars/jobs.yml': `controller_templates: [${item('B')}]`,
      'outside.yml': `controller_templates: [${item('C')}]`,
    },
    { path: 'config/a.yml' },
  );
  expect(names(content)).toEqual(['A', 'B']);
  expect(content.notes.map((note) => /a.yml:2: (.*) was not found/.exec(note)?.[1])).toEqual([
    '../outside.yml',
    'elsewhere',
    '{{ which }}',
  ]);
});

test('tasks define what a template refers to, and a later one changes it', () => {
  const [template, ...others] = read({
    'a.yml': play(
      'awx.awx.organization: {name: O, default_environment: EE}',
      'awx.awx.execution_environment: {name: EE, image: one}',
      'tower_project: {name: P, organization: O, scm_type: git, scm_url: "https://git.example.com/p.git"}',
      'inventory: {name: I, organization: O, variables: {region: a}}',
      task('Old', 'organization: O, inventory: I, extra_vars: {kind: vm}'),
      'job_template: {name: Old, new_name: A, ask_extra_vars: true}',
      'workflow_job_template: {name: W, schema: [{unified_job_template: {name: A}, job_tags: x}]}',
      'workflow_job_template_node: {workflow: W, identifier: n, unified_job_template: A, scm_branch: b}',
      'schedule: {name: S, unified_job_template: A, extra_data: {kind: disk}}',
    ),
  }).templates;
  expect(others).toEqual([]);
  expect(template).toMatchObject({
    name: 'A',
    organization: 'O',
    project: { url: 'https://git.example.com/p.git' },
    environment: { image: 'one' },
    inventoryVars: ['region'],
    askedVars: ['kind'],
    launchers: [{ changes: ['tags'] }, { changes: ['branch'] }, { variables: ['kind'] }],
  });
});

test('a template is dropped only when its own run surely removes or skips it, and never in silence', () => {
  const remove = (name, keywords = '') => `{job_template: {name: ${name}, state: absent}, ${keywords}}`;
  const content = read({
    'setup.yml': play(
      ...['Gone', 'Maybe', 'Kept'].map((name) => task(name)),
      remove('Gone'),
      remove('Maybe', 'when: cleanup'),
      remove('Never'),
      task('Skipped', '', 'when: stage == "prod", vars: {stage: dev}'),
      task('Open', `state: "{{ wanted | default('present') }}"`, 'when: anything'),
    ),
    'teardown.yml': play(remove('Kept')),
  });
  expect(names(content)).toEqual(['Kept', 'Maybe', 'Open']);
  expect(content.notes).toEqual(
    [
      /Skipped was left out/,
      /removes the template Gone/,
      /may remove the template Maybe/,
      /may remove the template Kept/,
    ].map((each) => expect.stringMatching(each)),
  );
});

test('what is not settled is listed with its cause, and what nothing applies is named', () => {
  const files = {
    'a.yml': play(
      task('{{ item }}', '', 'loop: "{{ titles }}"'),
      task('{{ item.name }}', '', `loop: "{{ query('api', password='canary') }}"`),
      'job_template: {name: Changed, limit: web}',
    ),
    'b.yml': `my_jobs: [${item('X')}, ${item('Y')}]`,
    'c.yml': `- ${item('Z')}`,
    'd.yml': '- command: awx --conf.host h job_templates create --name W',
  };
  const { templates, notes } = read(files);
  expect(templates.map(({ error }) => error)).toEqual(
    [/its loop \(titles\). Set/, /its loop\. Set/, /does not give its project or playbook/].map((each) =>
      expect.stringMatching(each),
    ),
  );
  expect(notes).toEqual([
    expect.stringMatching(/b.yml:1: This and 1 more look like/),
    expect.stringMatching(/c.yml:1: This looks like/),
    expect.stringMatching(/d.yml:1: This looks like/),
  ]);
  expect(() => read(files, { path: 'b.yml' })).toThrow(/lists no job template. .*b.yml:1/);
});

test('includes that never end, or multiply, are cut off', () => {
  const files = {
    'a.yml': play(task('A'), 'include_tasks: t0.yml'),
    ...Object.fromEntries(
      Array.from({ length: 30 }, (_, at) => [`t${at}.yml`, `- {include_tasks: t${(at + 1) % 30}.yml, loop: [1, 2]}`]),
    ),
  };
  const content = read(files, { limits: { possibleCalls: 500 } });
  expect([names(content), content.notes]).toEqual([['A'], [expect.stringContaining('--max-possible-calls')]]);
});

const withSurvey = (lookup) =>
  `controller_templates:\n  - ${item('A', `survey_enabled: true, extra_vars: {own: 1}, survey_spec: "{{ ${lookup} }}"`)}`;

test.each([
  ["lookup('file', 'surveys/a.json')", 'surveys/a.json', SURVEY],
  ["lookup('ansible.builtin.file', 'a.json') | from_json", 'files/a.json', SURVEY + ' '.repeat(5000)],
  ["lookup('file', playbook_dir ~ '/a.txt') | from_yaml", 'a.txt', 'spec: [{variable: kind, default: vm}]'],
  ["lookup('template', '{{ playbook_dir }}/templates/a.j2')", 'templates/a.j2', SURVEY.replace('vm', '{{ usual }}')],
])('a survey is read from %s', (lookup, path, text) => {
  const [template] = read({ 'group_vars/all.yml': `${withSurvey(lookup)}\nusual: vm`, [path]: text }).templates;
  expect([template.extraVars, template.openVars]).toEqual([{ own: 1, kind: 'vm' }, []]);
});

test("a task's lookup looks in its role first, and what the file lookup reads is not filled in", () => {
  const [template] = read({
    'a.yml': '- {hosts: all, vars: {usual: vm}, roles: [jobs]}',
    'files/vars.json': '{"kind": "other"}',
    'roles/jobs/files/vars.json': '{"kind": "{{ usual }}"}',
    'roles/jobs/tasks/main.yml': `- ${task('A', `extra_vars: "{{ lookup('file', 'vars.json') }}"`)}`,
  }).templates;
  expect(template.extraVars).toEqual({ kind: '{{ usual }}' });
});

test.each([
  ['is missing', "lookup('file', 'none.json')"],
  ['is outside the export', "lookup('file', '../outside.json')"],
  ['is a link that leads outside', "lookup('file', 'link.txt')"],
  ['could be one of two', "lookup('file', 'two.json')"],
  ['has statements', "lookup('template', 'loop.j2')"],
  ['is encrypted', "lookup('file', 'vault.txt')"],
])('if the file of a survey %s, any variable is unknown', (_, lookup) => {
  const folder = folderOf({
    'outside.json': SURVEY,
    'config/vars/a.yml': withSurvey(lookup),
    'config/vars/two.json': SURVEY,
    'config/two.json': SURVEY,
    'config/loop.j2': `{% if a %}${SURVEY}{% endif %}`,
    'config/vault.txt': '$ANSIBLE_VAULT;1.1;AES256\n6161',
  });
  symlinkSync(join(folder, 'outside.json'), join(folder, 'config/link.txt'));
  const [template] = readControllerExport([join(folder, 'config')], new Map(), DEFAULT_LIMITS).templates;
  expect([template.error, template.extraVars, template.openVars]).toEqual([undefined, {}, ['*']]);
});

test('unknown answers matter only to a template whose tasks depend on a variable', async () => {
  const project = folderOf({
    'site.yml': play('acme.cloud.vm:'),
    'choose.yml':
      '- {hosts: all, gather_facts: false, vars: {kind: vm}, tasks: [include_tasks: "kinds/{{ kind }}.yml"]}',
    'kinds/vm.yml': '- acme.cloud.vm:',
    'kinds/disk.yml': '- acme.cloud.disk:',
  });
  const config = folderOf({
    'a.yml': `controller_projects: [{name: P, scm_type: git, scm_url: "{{ url }}", scm_branch: "{{ branch }}"}]
controller_templates:
  - ${item('Fixed', 'survey_enabled: true, survey: "{{ questions }}"')}
  - {name: Survey, project: P, playbook: choose.yml, survey_enabled: true, survey: "{{ questions }}"}
  - {name: Variables, project: P, playbook: choose.yml, extra_vars: "{{ given }}"}
  - {name: Plain, project: P, playbook: choose.yml}`,
  });
  const options = { export: [config], projects: { P: project }, images: { default: imageFolder() } };
  const { templates } = await controller(join(folderOf(), 'out'), options);
  expect(Object.fromEntries(templates.map(({ name, verdict }) => [name, verdict]))).toEqual({
    Fixed: 'covered',
    Survey: 'unknown',
    Variables: 'unknown',
    Plain: 'covered',
  });
});
