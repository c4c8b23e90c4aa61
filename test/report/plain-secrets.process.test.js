// Plain passwords, which no `no_log` on a task marks, are planted wherever content can hold one.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check, scan } from '../../src/index.js';
import * as formats from '../../src/report/formats.js';
import { parseYaml } from '../../src/yaml/parse.js';
import { collection, filesIn, folderOf, playgraph } from '../support/index.js';

const TASKS = `
# Was: tool --password CANARY
- name: Mapping
  uri:
    url: https://example.org
    url_password: CANARY # password: CANARY
    headers: {Authorization: Bearer CANARY, Accept: KEPT_1}
  environment: {AWS_SECRET_ACCESS_KEY: CANARY}
  when: db_password != 'CANARY'
- name: Pairs
  user: name=KEPT_2 password="CANARY CANARY" update_password=always
- name: Action
  local_action: acme.cloud.vm name=KEPT_3 seed=CANARY
- name: Action as a mapping
  action: {module: acme.cloud.vm, seed: CANARY}
- name: Marked
  acme.cloud.vm: {germ: CANARY, login: {word: CANARY, user: KEPT_4}, word: KEPT_5}
  args: {shared: CANARY}
- name: Not installed
  community.docker.docker_secret: {name: KEPT_6, data: CANARY}
- name: Builtin
  copy:
    dest: /a
    content: |
      CANARY
      CANARY
- name: Defaults
  module_defaults:
    acme.cloud.vm: {seed: CANARY}
  block:
    - name: Sets
      set_fact: {pw: "{{ given | default('CANARY') }}"}
    - name: Sets pairs
      set_fact: pw=CANARY
- name: Items
  user: {name: "{{ item.who }}", password: "{{ item.p }}"}
  loop: [{who: KEPT_7, p: CANARY}]
- name: Whole items
  acme.cloud.vm: seed={{ one }}
  with_items: [CANARY]
  loop_control: {loop_var: one}
- name: Command
  shell: >
    PGPASSWORD=CANARY KEPT_8 --password
    CANARY && echo 'a'
- name: Quoted
  shell: "curl -d '{\\"password\\": \\"CANARY\\"}' https://example.org"
- name: Argv
  command: {argv: [tool, --token, CANARY, KEPT_9]}
- name: Reads
  debug: {msg: "{{ pw }}"}
  vars: {env: [{name: DB_PASSWORD, value: CANARY}]}
`;
const FILES = {
  'site.yml': `- hosts: all
  vars: {pw: CANARY}
  vars_prompt: [{name: root_password, default: CANARY}]
  module_defaults: {group/acme.cloud.all: {seed: CANARY}}
  roles: [acme.cloud.own, {role: web, pw: CANARY, vars: {api_key: CANARY}}]
  tasks:
    - import_tasks: tasks.yml`,
  'tasks.yml': TASKS,
  'hosts.ini': 'a pw=CANARY\n[all:vars]\npw=CANARY',
  'hosts.yml': 'all: {hosts: {b: {pw: CANARY}}}',
  'group_vars/all.yml': 'pw: CANARY',
  'roles/web/defaults/main.yml': 'pw: CANARY',
  'roles/web/meta/main.yml': 'dependencies: [{role: acme.cloud.own, token: CANARY}]',
  'roles/web/tasks/main.yml': '- {name: Web, ping: }',
  'rule.mjs':
    "export default {id: 'echo', description: 'Echo', check: (c) => c.report(Object.values(c.arguments).join(' '), {details: c.arguments})};",
  'result.json': JSON.stringify({ vm: { id: 'a', admin_password: 'CANARY' } }),
  'samples/acme.cloud.db.json': JSON.stringify({
    db: { id: 'a', admin_password: 'CANARY-and-a-lot-more-letters-than-jq-quotes' },
  }),
  'events.json': ['vm', 'db']
    .map((name) => ({ resolved_action: `acme.cloud.${name}`, res: { [name]: { id: 'a', admin_password: 'CANARY' } } }))
    .map((data) => JSON.stringify({ event: 'runner_on_ok', event_data: data }))
    .join('\n'),
  'list.txt': '.',
  'export.json': JSON.stringify({
    projects: [{ name: 'P', scm_type: 'manual' }],
    job_templates: [{ name: 'T', project: 'P', playbook: 'site.yml', extra_vars: 'pw: CANARY' }],
  }),
  ...collection('acme.cloud', {
    files: {
      'plugins/modules/db.py': '',
      'plugins/modules/vm.py': `from ansible_collections.acme.cloud.plugins.module_utils.common import SPEC
spec = dict(seed=dict(no_log=True, aliases=['germ']), login=dict(options=dict(word=dict(no_log=True))))`,
      'plugins/module_utils/common.py': "SPEC = {'shared': {'type': 'str', 'no_log': True}}",
      'extensions/audit/event_query.yml': `
acme.cloud.vm: {query: '.vm | {name: .id, canonical_facts: {id: .id}, facts: (. + {login: .admin_password})}'}
acme.cloud.db: {query: '.db | {name: .id, canonical_facts: {id: (.admin_password + 1)}, facts: {}}'}`,
      'roles/own/tasks/main.yml': TASKS,
      'roles/own/defaults/main.yml': 'pw: CANARY',
    },
  }),
};

const everyFormat = (table, ...call) => Object.keys(table).map((format) => [...call, '--format', format, '--verbose']);
const CALLS = [
  ...everyFormat(formats.COVERAGE_FORMATS, 'scan'),
  ...everyFormat(formats.GRAPH_FORMATS, 'graph'),
  ...everyFormat(formats.FINDINGS_FORMATS, 'check', '--only', 'all', '--rules', 'rule.mjs', '--samples', 'samples'),
  ['check', '--diff'],
  ...everyFormat(
    formats.VARIABLES_FORMATS,
    'vars',
    '--name',
    'pw',
    '-i',
    'hosts.ini',
    '-i',
    'hosts.yml',
    '-e',
    'pw=CANARY',
  ),
  ...everyFormat(formats.APPLY_FORMATS, 'apply', 'acme.cloud.vm', 'result.json'),
  ...everyFormat(formats.REPLAY_FORMATS, 'replay', 'events.json'),
  ...everyFormat(formats.INDEX_FORMATS, 'index'),
  ['dataset', '.', 'OUT', '-S', '--context', '--multi-task'],
  ['batch', 'list.txt', 'OUT', '--dataset'],
  ['controller', 'OUT', '--export', 'export.json', '--project', 'P=.'],
];
const cwd = folderOf(FILES);
const leaksIn = (text) => text.match(/.{0,60}CANARY/g) ?? [];
const keptIn = (text) => new Set(text.match(/KEPT_\d/g)).size;

test.each(CALLS.map((call) => [call.join(' '), call]))('no plain password is in the output of %s', (_, call) => {
  const output = join(folderOf(), 'out');
  const words = [
    ...call.map((word) => word.replace('OUT', output)),
    ...(call[0] === 'controller' ? [] : ['--isolated']),
  ];
  const { status, stdout, stderr } = playgraph(words, { cwd });
  expect([status < 2, stdout.length > 0], stderr).toEqual([true, true]);
  // A dataset keeps the copy that it was made from.
  const written = Object.entries(call.includes('OUT') ? filesIn(output) : {}).filter(
    ([name]) => !name.startsWith('repository'),
  );
  expect(leaksIn([stdout, stderr, ...written.flat()].join('\n'))).toEqual([]);
});

test('the library withholds the same, also from an index, and keeps what is no secret', async () => {
  const index = join(folderOf(), 'index.json');
  playgraph(['index', '--isolated', '-o', index], { cwd });
  for (const [source, options] of [
    [cwd, { isolated: true }],
    [{ text: TASKS }, { index }],
  ]) {
    const { graph, coverage, contexts } = await scan(source, options);
    const text = JSON.stringify([graph.export(), coverage.tasks.map(({ id }) => contexts(id))]);
    expect([leaksIn(text), keptIn(text)]).toEqual([[], 9]);
  }
});

test('a sample is still YAML, and keeps what is no secret', () => {
  const output = join(folderOf(), 'out');
  playgraph(['dataset', '.', output, '-S', '--isolated'], { cwd });
  const { 'ftdata.jsonl': lines } = filesIn(output);
  const samples = lines
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const texts = samples.map(({ input, output }) => input + output);
  expect(texts.flatMap((text) => parseYaml(text).problems)).toEqual([]);
  expect(keptIn(texts.join())).toBe(9);
});

test('--fix writes the true text', () => {
  const folder = folderOf({ 'site.yml': '- hosts: all\n  tasks:\n    - user: name=a password=CANARY\n' });
  playgraph(['check', '--fix', '--isolated'], { cwd: folder });
  expect(readFileSync(join(folder, 'site.yml'), 'utf8')).toContain('ansible.builtin.user: name=a password=CANARY');
});

test('a stored finding that quotes a password is still known, and is not shown again', async () => {
  const rule = {
    id: 'echo',
    check: (context) => context.arguments.cmd && context.report(`Runs ${context.arguments.cmd}`),
  };
  const run = (text, more) => check({ text }, { isolated: true, rules: [rule], only: ['echo'], ...more });
  const [text, baseline] = ['- command: {cmd: tool --password CANARY}', join(folderOf(), 'baseline.json')];
  writeFileSync(baseline, JSON.stringify(await run(text)).replace('<withheld>', 'CANARY'));
  expect((await run(text, { baseline })).baseline.known).toBe(1);
  expect(leaksIn(JSON.stringify(await run('- ping:', { baseline })))).toEqual([]);
});

test.each([
  ['- user: {password: "CANARY}\n'],
  ['- user:\n    password: CANARY: b\n'],
  ['- user: {password: *CANARY}\n'],
  ['- user: {password: !CANARY a}\n'],
  ['- user:\n    password: !CANARY\n'],
  ['- user:\n    password: !CANARY^%\n'],
  ['- user: name=a password=CANARY stray\n'],
  ['- shell: tool --password "CANARY\n'],
  ['- include_tasks: gone.yml password=CANARY\n'],
  ['- action: password=CANARY\n'],
  ['- tool --password CANARY\n'],
])('no message quotes the password in %j', (tasks) => {
  const folder = folderOf({ 'site.yml': '- hosts: all\n  roles: [a]', 'roles/a/tasks/main.yml': tasks });
  for (const call of [['check', '--only', 'all'], ['scan'], ['graph']]) {
    const { stdout, stderr } = playgraph([...call, '--isolated', '--format', 'json'], { cwd: folder });
    expect(leaksIn(stdout + stderr)).toEqual([]);
  }
});
