// Secrets are planted wherever content can hold one, and every format of every command is read.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { redact } from '../../src/base/redact.js';
import { isHarmless } from '../../src/content/secrets.js';
import { check, scan } from '../../src/index.js';
import * as formats from '../../src/report/formats.js';
import { collection, COMMANDS, filesIn, folderOf, playgraph, QUERY } from '../support/index.js';

const VAULT = '$ANSIBLE_VAULT;1.1;AES256\\n6161deadbeef\\n00deadbeef';
const URLS = [
  'https://{{ user }}:CANARY@git.example.org/a.git',
  'https://me:CANARY/a@b@git.example.org/a.git',
  'https://files.example.org/a?sv=1&sig=CANARY&api-key=CANARY',
  '{{ base }}/api?token=CANARY',
  'jdbc:sqlserver://db;password=CANARY',
];
const OPEN = [...URLS, VAULT]
  .map(
    (text) => `
    - name: "Get ${text}"
      # Was ${text}
      get_url: {url: "${text}", dest: /a, "${text}": 1}
      when: a == '${text}'
      notify: "${text}"
    - include_tasks: "${text}"
    - include_role: {name: "${text}"}
    - "{{ a }}${text}": {}
    - file: {path: /a, state: "${text}"}`,
  )
  .join('');
const HIDDEN = `
- name: Mapping
  user: {name: shop, password: CANARY, state: CANARY, uid: 4711471147}
  environment: {KEY: CANARY}
  vars: {pw: CANARY}
  no_log: true
- name: Pairs
  user: name=shop password=CANARY state=present
  no_log: "{{ hide }}"
- name: Sets
  set_fact: {pw: "{{ 'CANARY' | password_hash('sha512') }}"}
  no_log: true
- name: Block
  no_log: true
  module_defaults: {uri: {url_password: CANARY}}
  block:
    - name: Loop
      shell: curl https://CANARY.example.org/x -o /CANARY
      loop: [CANARY]
    - {name: Runs, command: /CANARY}
    - {name: Sends, uri: {url: "https://CANARY.example.org", method: POST}}
    - {name: Deletes, file: {path: /CANARY/, state: absent}}
    - {name: Loads, include_vars: loaded.yml}
- name: Reads
  debug: {msg: "{{ pw }}"}
`;
const FILES = {
  '.playgraph.yml': 'download-hosts: [example.org]',
  'site.yml': `- hosts: all
  vars: {pw: {__ansible_vault: "${VAULT}"}, other: !vault "${VAULT}"}
  roles: [acme.cloud.own, {role: web, pw: CANARY, no_log: true}]
  tasks:${OPEN}
    - import_tasks: hidden.yml
    - import_tasks: inherits.yml
      no_log: true
    - acme.cloud.vm:`,
  'hidden.yml': HIDDEN,
  'inherits.yml': '- name: Inherits\n  shell: echo CANARY\n',
  'loaded.yml': 'pw: CANARY',
  'roles/web/defaults/main.yml': `pw: "${URLS[0]}"`,
  'roles/web/meta/main.yml': `galaxy_info: {description: "${URLS[2]}"}`,
  'roles/web/tasks/main.yml': '- {name: Web, ping: }',
  'requirements.yml': `collections: ["git+${URLS[1]}"]`,
  'rule.mjs':
    "export default {id: 'echo', description: 'Echo', check: (c) => c.report(JSON.stringify(c.arguments), {details: c.arguments})};",
  'result.json': JSON.stringify({ vm: { id: URLS[1] } }),
  'events.json': JSON.stringify({
    event: 'runner_on_ok',
    event_data: { task: URLS[2], resolved_action: 'acme.cloud.vm', res: { vm: { id: URLS[2] } } },
  }),
  'list.txt': '.',
  'export.json': JSON.stringify({
    projects: [{ name: 'P', scm_type: 'git', scm_url: URLS[1] }],
    job_templates: [{ name: URLS[2], project: 'P', playbook: 'site.yml', extra_vars: 'pw: CANARY', job_tags: 'all' }],
  }),
  ...collection('acme.cloud', {
    files: {
      'extensions/audit/event_query.yml': `acme.cloud.vm: {query: '${QUERY}'}`,
      'roles/own/tasks/main.yml': HIDDEN,
      'roles/own/defaults/main.yml': `a: !vault |\n  $ANSIBLE_VAULT;1.1;AES256\n  6161deadbeef\nb: "${URLS[0]}"`,
    },
  }),
};

const everyFormat = (table, ...call) => Object.keys(table).map((format) => [...call, '--format', format, '--verbose']);
const CALLS = [
  ...everyFormat(formats.COVERAGE_FORMATS, 'scan'),
  ...everyFormat(formats.GRAPH_FORMATS, 'graph'),
  ...everyFormat(formats.FINDINGS_FORMATS, 'check', '--only', 'all', '--rules', 'rule.mjs'),
  ['check', '--diff'],
  ...everyFormat(formats.VARIABLES_FORMATS, 'vars', '--name', 'pw'),
  ...everyFormat(formats.APPLY_FORMATS, 'apply', 'acme.cloud.vm', 'result.json'),
  ...everyFormat(formats.REPLAY_FORMATS, 'replay', 'events.json'),
  ...everyFormat(formats.INDEX_FORMATS, 'index'),
  ...everyFormat(formats.COVER_FORMATS, 'cover', '--dry-run', '--events', 'events.json'),
  ['generate', 'acme.cloud'],
  ['dataset', '.', 'OUT', '-S', '--context', '--multi-task'],
  ['batch', 'list.txt', 'OUT', '--dataset', '--context'],
  ['controller', 'OUT', '--export', 'export.json', '--project', 'P=.'],
];
const cwd = folderOf(FILES);
const leaksIn = (text) => text.match(/.{0,60}(canary|deadbeef|4711471147)/gi) ?? [];

test('every command is tried', () => expect(new Set(CALLS.map(([command]) => command))).toEqual(new Set(COMMANDS)));

test.each(CALLS.map((call) => [call.join(' '), call]))('no secret is in the output of %s', (_, call) => {
  const output = join(folderOf(), 'out');
  // A controller's scans are always isolated.
  const isolated = call[0] === 'controller' ? [] : ['--isolated'];
  const { status, stdout, stderr } = playgraph([...call.map((word) => word.replace('OUT', output)), ...isolated], {
    cwd,
  });
  expect([status < 2, stdout.length > 0], stderr).toEqual([true, true]);
  // A dataset keeps the copy that it was made from.
  const written = Object.entries(call.includes('OUT') ? filesIn(output) : {}).filter(
    ([name]) => !name.startsWith('repository'),
  );
  expect(leaksIn([stdout, stderr, ...written.flat()].join('\n'))).toEqual([]);
});

test("none is in a task's context, and an index still gives the same statuses", async () => {
  const { coverage, contexts } = await scan(cwd, { isolated: true });
  expect(leaksIn(JSON.stringify(coverage.tasks.map(({ id }) => contexts(id))))).toEqual([]);
  const index = join(folderOf(), 'index.json');
  playgraph(['index', '--isolated', '-o', index], { cwd });
  const statuses = ({ tasks }) =>
    tasks.filter(({ file }) => file.includes('own/')).map(({ line, module, status }) => [line, module, status]);
  const indexed = await scan({ text: '- import_role: {name: acme.cloud.own}' }, { index });
  expect(statuses(indexed.coverage)).toEqual(statuses(coverage));
});

test('a no_log task keeps its shape in the graph, and a custom rule still sees its values', async () => {
  const text =
    '- user: {name: "{{ who }}", password: hunter2, system: true, state: present, groups: [a]}\n  no_log: true';
  const { graph, coverage } = await scan({ text }, { isolated: true });
  expect(graph.getNodeAttribute(coverage.tasks[0].id, 'arguments')).toEqual({
    name: '{{ who }}',
    password: '<withheld>',
    system: true,
    state: 'present',
    groups: ['<withheld>'],
  });
  const rule = { id: 'short', check: (context) => context.arguments.password?.length === 7 && context.report('Short') };
  expect((await check({ text }, { isolated: true, rules: [rule], only: ['short'] })).findings).toHaveLength(1);
});

test.each([
  ['https://{{ user }}:{{ password }}@example.org'],
  ['https://oauth2:{{ token }}@example.org'],
  ['ssh://git@example.org/a'],
  ['https://example.org:8443/users/me@example.org'],
  ['https://{{ host }}:{{ port }}/pkg@1.0'],
  ['https://example.org/@scope/a?token={{ token }}&page=2&monkey=1'],
  ['curl "$URL?token=$TOKEN"'],
  ['https://TOKEN@example.org/a', 'https://example.org/a'],
  ['{{ scheme }}://me:p#w?d@{{ host }}', '{{ scheme }}://{{ host }}'],
  ['https://a/b?X-Amz-Signature=abc&Key=d#e', 'https://a/b?X-Amz-Signature=***&Key=***#e'],
  ['a $ANSIBLE_VAULT;1.2;AES256;prod\r\n  6162\r\n  6364 b', 'a <vault> b'],
])('%j is shown rightly', (text, shown = text) => expect(redact(text)).toBe(shown));

test.each([
  ['{{ name }}', true],
  ["{{ a['key'].b | default(omit) }}/{{ lookup('env', 'HOME') }}", true],
  ['no', true],
  ["{{ pw | default('hunter2') }}", false],
  ["{{ a in ['hunter2'] }}", false],
  ['Bearer abc{{ rest }}', false],
  ['{{ a }}!#%&*', false],
  ['{{ 123456 }}', false],
  ['{{ a }}{# hunter2 #}', false],
])('whether %j can be shown of a no_log task', (text, expected) => expect(isHarmless(text)).toBe(expected));
