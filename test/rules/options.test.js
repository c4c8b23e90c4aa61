import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { collection, folderOf, play, playgraph } from '../support/index.js';

const documented = (options, code = '') => `DOCUMENTATION = '''\noptions: ${options}\n'''\n${code}`;
const SHOP = collection('acme.shop', {
  files: {
    'plugins/modules/till.py': documented(
      '{name: {required: true}, floor: {required: true}, size: {choices: [s]}, tone: {choices: [low]}, links: {suboptions: {id: {}}}, lock: {suboptions: {pin: {}}}}',
      `AnsibleModule(argument_spec=dict(
        title=dict(type='str', required=True, aliases=['name']), floor=dict(type='int'), spare={'type': 'bool'},
        size=dict(choices=['s', 'm']), tone=dict(type='str'), links=dict(type='list'),
        lock=dict(type='dict', options=dict(pin=dict()))))`,
    ),
    'plugins/modules/any.py': documented('{free_form: {required: true}}'),
    'plugins/modules/old.py': documented('{name: {}}'),
    'plugins/modules/old.ps1': '$params = Parse-Args $args',
  },
});
const severitiesOf = async (task) =>
  (await check(folderOf({ ...SHOP, 'site.yml': play(task) }), { isolated: true, only: ['correctness'] })).findings.map(
    ({ rule, severity }) => `${severity} ${rule}`,
  );

test.each([
  ['acme.shop.till: {title: a, spare: true, size: m, tone: high, links: [{url: a}]}', []],
  ['acme.shop.till: {name: a, colour: red}', ['error unknown-option']],
  ['acme.shop.till: {name: a, pin: 1}', ['error unknown-option']],
  ['acme.shop.till: {name: a, lock: {key: 1}}', ['warning unknown-option']],
  ['acme.shop.till: {name: a, size: xl}', ['error invalid-choice']],
  ['acme.shop.till: {floor: 1}', ['error missing-required-option']],
  ['acme.shop.any: {Colour: red}', []],
  ['acme.shop.old: {colour: red}', ['warning unknown-option']],
  ['fetch: {src: a, dest: b, mode: c}', ['warning unknown-option']],
  ['shell: {cmd: a, strip_empty_ends: false}', []],
  ['command: a executable=b', []],
  ['command: a warn=false', ['error unknown-option']],
  ['{ping: {a: 1}, ignore_errors: true}', ['warning unknown-option']],
  ['{block: [{ping: {a: 1}, ignore_errors: false}], ignore_errors: true}', ['error unknown-option']],
  ['{block: [copy: {src: a}], rescue: [ping: {a: 1}]}', ['warning missing-required-option', 'error unknown-option']],
  ['dnf: {name: a, use: dnf4}', []],
  ['git: {repo: a, clone: false}', []],
])('%s', async (task, expected) => {
  expect(await severitiesOf(task)).toEqual(expected);
});

test.each([
  ['>=9.0.0', true],
  ['>=0.0.1', false],
])(
  'a missing module names the declared range %s only if the installed release is outside it',
  async (range, isNamed) => {
    const requirements = `collections: [{name: acme.shop, version: "${range}"}]`;
    const cwd = folderOf({ ...SHOP, 'requirements.yml': requirements, 'site.yml': play('acme.shop.warehouse:') });
    const { findings } = await check(cwd, { isolated: true, only: ['unresolved-module'] });
    expect(findings.map(({ message }) => message.includes(range))).toEqual([isNamed]);
  },
);

test('a module that exists only at run time is not missing', async () => {
  const cwd = folderOf({
    '.playgraph.yml': 'provided: {modules: [ci_*]}',
    'site.yml': play('ci_return:', 'cd_return:'),
  });
  expect((await check(cwd, { isolated: true })).findings).toMatchObject([{ rule: 'unresolved-module', line: 4 }]);
});

test.each([
  ['yum', '', 'ansible.builtin.yum'],
  ['old_vm', 'collections: [acme.cloud], ', 'acme.cloud.old_vm'],
  ['user', 'collections: [acme.absent], ', 'user'],
])('--fix writes %s so that every release runs the module that it ran', (name, keywords, fixed) => {
  const text = (action) => `- {hosts: all, ${keywords}tasks: [${action}: {}]}`;
  const routing = 'plugin_routing: {modules: {old_vm: {redirect: acme.cloud.vm}}}';
  const cwd = folderOf({
    'site.yml': text(name),
    ...collection('acme.cloud', { files: { 'meta/runtime.yml': routing } }),
  });
  playgraph(['check', '--isolated', '--fix'], { cwd });
  expect(readFileSync(join(cwd, 'site.yml'), 'utf8')).toBe(text(fixed));
});

test('a module beside a playbook further up is a warning', async () => {
  const cwd = folderOf({ 'library/note.py': '', 'parts/step.yml': play('note:') });
  expect((await check(cwd, { isolated: true })).findings).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('library/note.py') },
  ]);
});
