// Calls that depend on Ansible's rules for searching, templating and loading.
import { describe, expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { collection, folderOf, play, scanFiles } from '../support/index.js';

const PING = '- ping:';
const files = (folder, ...names) => Object.fromEntries(names.map((name) => [`${folder}/${name}.yml`, PING]));
const roles = (...names) => Object.fromEntries(names.map((name) => [`roles/${name}/tasks/main.yml`, PING]));

/** Where a task's includes and notifications lead, with `?` after what is only possible. */
const targets = (graph, task) =>
  graph
    .mapOutEdges(`task:${task}`, (_, { kind, possible }, __, target) =>
      /^(include|notify)/.test(kind) ? [target.replace(/^\w+:(roles\/)?/, '') + (possible ? '?' : '')] : [],
    )
    .flat()
    .sort();

async function findings(project, options) {
  const report = await check(folderOf(project), { isolated: true, ...options });
  return report.findings
    .filter(({ rule }) => /^(missing|unresolved)-/.test(rule))
    .map(({ rule, severity, file, line }) => `${severity} ${rule} ${file}:${line}`);
}

describe('an included file', () => {
  test.each([
    [`{include_tasks: "{{ lookup('first_found', ['no.yml', 'b.yml', 'a.yml']) }}"}`, ['b']],
    [`{include_tasks: "{{ lookup('first_found', files=['x.yml'], paths=['no', 'tasks/os']) }}"}`, ['os/x']],
    [`{include_tasks: "{{ lookup('first_found', p) }}", vars: {p: {files: [x.yml], paths: [os]}}}`, ['os/x']],
    [`{include_tasks: "{{ lookup('first_found', ['a' ~ ansible_os ~ '.yml', 'b.yml']) }}"}`, ['a?', 'b?']],
    [`{include_tasks: "{{ item }}", with_first_found: [no.yml, a.yml, b.yml]}`, ['a']],
    [`{include_tasks: "{{ item }}", loop: "{{ q('first_found', 'no.yml', 'a.yml') }}"}`, ['a']],
    [`{include_tasks: "{{ item }}", with_fileglob: "{{ role_path }}/tasks/os/*.yml"}`, ['os/x', 'os/y']],
    [`{include_tasks: "{{ 'a.yml' if asked else 'b.yml' }}"}`, ['a?', 'b?']],
    [`{include_tasks: "{{ item.file | default('b') }}.yml", loop: [{file: a}, {}]}`, ['a', 'b']],
    [`{include_tasks: "{{ item[0] }}/{{ item[1] }}.yml", with_nested: [[os], [x, y]]}`, ['os/x', 'os/y']],
    [`{include_tasks: "{{ asked }}.yml"}`, ['a?', 'b?', 'os/x?', 'os/y?']],
    [`{include_tasks: "{{ ansible_os_family }}.yml"}`, ['a?', 'b?']],
  ])('%s', async (task, names) => {
    const { graph } = await scanFiles({
      'site.yml': '- {hosts: all, roles: [r]}',
      'roles/r/tasks/main.yml': `- ${task}`,
      ...files('roles/r/tasks', 'a', 'b', 'os/x', 'os/y'),
    });
    expect(targets(graph, 'roles/r/tasks/main.yml:1')).toEqual(
      names.map((name) => `r/tasks/${name.replace(/\??$/, '.yml$&')}`),
    );
  });

  test('may lie in each role that a task brought in above it', async () => {
    const { graph } = await scanFiles({
      'site.yml': play('include_role: {name: one}', 'include_role: {name: two}'),
      'roles/one/tasks/main.yml': '- include_role: {name: inner}',
      'roles/two/tasks/main.yml': '- include_role: {name: inner}',
      'roles/inner/tasks/main.yml': '- include_tasks: hook.yml',
      ...files('roles', 'one/tasks/hook', 'two/tasks/hook'),
    });
    expect(targets(graph, 'roles/inner/tasks/main.yml:1')).toEqual(['one/tasks/hook.yml', 'two/tasks/hook.yml']);
  });

  test('of first_found may lie in the files of a role on the way', async () => {
    const { graph } = await scanFiles({
      'site.yml': '- {hosts: all, roles: [inner]}\n- {hosts: all, roles: [outer]}',
      'roles/outer/meta/main.yml': 'dependencies: [inner]',
      'roles/inner/tasks/main.yml': '- {include_tasks: "{{ item }}", with_first_found: [a.yml]}',
      ...files('roles', 'outer/files/a', 'inner/tasks/a'),
    });
    expect(targets(graph, 'roles/inner/tasks/main.yml:1')).toEqual(['inner/tasks/a.yml', 'outer/files/a.yml']);
  });

  test('counts only for the playbook whose variables choose it', async () => {
    const { coverage } = await scanFiles({
      'a.yml': '- {hosts: all, vars: {kind: a}, roles: [r]}',
      'b.yml': '- {hosts: all, vars: {kind: b}, roles: [r]}',
      'roles/r/tasks/main.yml': '- include_role: {name: "{{ kind }}"}',
      ...roles('a', 'b'),
    });
    expect(coverage.playbooks.map((row) => row.roles)).toEqual([
      ['roles/a', 'roles/r'],
      ['roles/b', 'roles/r'],
    ]);
  });

  test('may lie beside a playbook that could include any file', async () => {
    const { graph } = await scanFiles({
      'plays/run.yml': play('include_tasks: "{{ step }}"'),
      'plays/note.yml': PING,
      'steps/tasks/one.yml': '- include_tasks: note.yml',
    });
    expect(targets(graph, 'steps/tasks/one.yml:1')).toEqual(['plays/note.yml?']);
  });
});

test.each([
  ['item.key', 'with_dict: {a: 1, b: 2}', ['a', 'b']],
  ['item.value', `loop: "{{ {'k': 'c'} | dict2items }}"`, ['c']],
  ['item', `loop: "{{ some + ['c'] }}"`, ['a', 'c']],
  ['item', `loop: "{{ table | list }}"`, ['b']],
  ['item', `loop: "{{ table.values() | map(attribute='role') }}"`, ['c']],
  ['item', `loop: "{{ 'a,b' | split(',') }}"`, ['a', 'b']],
  ['item', 'with_items: ["{{ some }}", b]', ['a', 'b']],
  ['item', 'loop: "{{ asked | default(some) }}"', ['a?']],
  [`asked | default('b')`, 'tags: []', ['b?']],
])('the role %s under %s', async (name, loop, expected) => {
  const { graph } = await scanFiles({
    'site.yml': `${play(`{include_role: {name: "{{ ${name} }}"}, ${loop}}`)}  vars: {some: [a], table: {b: {role: c}}}`,
    ...roles('a', 'b', 'c'),
  });
  expect(targets(graph, 'site.yml:3')).toEqual(expected);
});

describe('notify', () => {
  const handlers = (...list) => `  handlers:\n${list.map((each) => `    - {ping: , ${each}}\n`).join('')}`;

  test('has its variables filled in, and so has a name, but not a topic', async () => {
    const { graph } = await scanFiles({
      'site.yml': `${play('{ping: , notify: "{{ both }}"}')}${handlers('name: "{{ one }}"', 'name: y', 'listen: "{{ one }}"')}  vars: {one: x, both: ["{{ one }}", y]}`,
    });
    expect(targets(graph, 'site.yml:3')).toEqual(['site.yml:5', 'site.yml:6']);
  });

  test.each([
    ['roles: [a, b]', '', ['b/handlers/main.yml:1']],
    ['roles: [a, needs_a]', '', ['a/handlers/main.yml:1']],
    ['roles: [a, b, needs_a]', '', ['a/handlers/main.yml:1']],
    ['roles: [a]', '{name: x, ping: }', ['site.yml:5']],
    ['roles: [imports_a]', '{name: x, ping: }', ['a/handlers/main.yml:1']],
    ['pre_tasks: [import_role: {name: a}]', '{name: x, ping: }', ['a/handlers/main.yml:1']],
    ['post_tasks: [import_role: {name: imports_a}]', '', ['imports_a/handlers/main.yml:1']],
    ['post_tasks: [include_role: {name: a}]', '{name: x, ping: }', ['a/handlers/main.yml:1?', 'site.yml:5?']],
  ])('goes to the handler loaded last: %s, %s', async (more, own, expected) => {
    const { graph } = await scanFiles({
      'site.yml': `${play('{ping: , notify: x}')}  ${more}\n  handlers: [${own}]`,
      'roles/needs_a/meta/main.yml': 'dependencies: [a]',
      'roles/imports_a/tasks/main.yml': '- import_role: {name: a}',
      ...Object.fromEntries(
        ['a', 'b', 'imports_a'].map((name) => [`roles/${name}/handlers/main.yml`, '- {name: x, ping: }']),
      ),
    });
    expect(targets(graph, 'site.yml:3')).toEqual(expected);
  });

  test('is matched in its role alone only where no play reaches it', async () => {
    const { graph } = await scanFiles({
      'site.yml': `- hosts: all\n  roles: [r]\n${handlers('name: x')}`,
      'roles/r/tasks/main.yml': '- {ping: , notify: x}',
      'roles/r/tasks/unused.yml': '- {ping: , notify: x}',
      'roles/r/handlers/main.yml': '- {name: x, ping: }',
    });
    expect(targets(graph, 'roles/r/tasks/main.yml:1')).toEqual(['site.yml:4']);
    expect(targets(graph, 'roles/r/tasks/unused.yml:1')).toEqual(['r/handlers/main.yml:1']);
  });

  test('goes to the last block of handlers that has the name', async () => {
    const { graph } = await scanFiles({
      'site.yml': `${play('{ping: , notify: x}')}${handlers('name: x')}    - block:\n        - {name: x, ping: }`,
    });
    expect(targets(graph, 'site.yml:3')).toEqual(['site.yml:7']);
  });

  test('under apply, and of listeners with one name, reaches the first', async () => {
    const { graph } = await scanFiles({
      'site.yml':
        play('include_tasks: {file: a.yml, apply: {notify: t}}') + handlers('name: x, listen: t', 'name: x, listen: t'),
      'a.yml': PING,
    });
    expect(targets(graph, 'site.yml:3')).toEqual(['a.yml', 'site.yml:5']);
  });

  test.each([
    ['2.16', []],
    ['2.17', ['r/handlers/main.yml:1']],
  ])('of a role and a topic, in %s', async (ansibleCore, expected) => {
    const project = {
      'site.yml': `${play('{ping: , notify: "r : t"}')}  roles: [r]`,
      'roles/r/handlers/main.yml': '- {ping: , listen: t}',
    };
    expect(targets((await scanFiles(project, { ansibleCore })).graph, 'site.yml:3')).toEqual(expected);
  });

  test('reaches a listener only possibly, if its role may be included later', async () => {
    const { graph } = await scanFiles({
      'site.yml':
        play('{ping: , notify: t}', 'meta: flush_handlers', 'include_role: {name: r}') + handlers('listen: t'),
      'roles/r/handlers/main.yml': '- {ping: , listen: t}',
    });
    expect(targets(graph, 'site.yml:3')).toEqual(['r/handlers/main.yml:1?', 'site.yml:7']);
  });

  test.each([
    ['tags: []', ''],
    ['when: asked', '?'],
  ])('reaches the handler of a role that is included with %s', async (keyword, mark) => {
    const { graph } = await scanFiles({
      'site.yml': play(`{include_role: {name: r}, ${keyword}}`, '{ping: , notify: x}'),
      'roles/r/handlers/main.yml': '- {name: x, ping: }',
    });
    expect(targets(graph, 'site.yml:4')).toEqual([`r/handlers/main.yml:1${mark}`]);
  });

  test('is held only against the plays whose variables choose its file', async () => {
    const playOf = (kind) =>
      `- hosts: all\n  vars: {kind: ${kind}}\n  roles: [r]\n${handlers(`name: ${kind}`, 'name: z')}`;
    const project = {
      'site.yml': playOf('a') + playOf('b'),
      'roles/r/tasks/main.yml': '- include_tasks: "{{ kind }}.yml"',
      'roles/r/tasks/a.yml': '- {ping: , notify: [a, z]}',
      'roles/r/tasks/b.yml': '- {ping: , notify: b}',
    };
    expect(targets((await scanFiles(project)).graph, 'roles/r/tasks/a.yml:1')).toEqual(['site.yml:5', 'site.yml:6']);
    expect(await findings(project)).toEqual([]);
  });
});

describe('what is missing is an error only where a run must fail', () => {
  test.each([
    ['include_tasks: no.yml', 'error missing-include'],
    ['{import_tasks: no.yml, when: asked}', 'error missing-include'],
    ['{include_tasks: no.yml, when: asked}', 'warning missing-include'],
    ['{include_tasks: no.yml, loop: "{{ asked }}"}', 'warning missing-include'],
    ['{block: [include_tasks: no.yml], rescue: [ping: ]}', 'warning missing-include'],
    ['include_tasks: /nowhere/no.yml', 'warning missing-include'],
    ['include_role: {name: none}', 'error unresolved-role'],
    ['{block: [include_role: {name: none}], when: asked}', 'warning unresolved-role'],
    ['{ping: , notify: none}', 'error missing-handler'],
    ['{ping: , notify: none, when: asked}', 'warning missing-handler'],
  ])('%s', async (task, finding) => {
    expect(await findings({ 'site.yml': play(task) })).toEqual([`${finding} site.yml:3`]);
  });

  test('a playbook that a role only copies to a host', async () => {
    const project = {
      ...roles('r'),
      'roles/r/files/boot.yml': play('include_tasks: no.yml', 'import_role: {name: none}'),
    };
    expect(await findings(project)).toEqual([]);
  });

  test('error_on_missing_handler', async () => {
    const project = {
      'site.yml': play('{ping: , notify: none}'),
      'ansible.cfg': '[defaults]\nerror_on_missing_handler=no',
    };
    expect(await findings(project)).toEqual(['warning missing-handler site.yml:3']);
  });

  test('a role that the config says a run provides', async () => {
    const project = {
      'site.yml': play('import_role: {name: site_a}'),
      '.playgraph.yml': 'provided: {roles: [site_*]}',
    };
    expect(await findings(project)).toEqual([]);
  });

  test('module_defaults under apply', async () => {
    const task = 'include_tasks: {file: a.yml, apply: {module_defaults: {stat: {path: x}}}}';
    expect(await findings({ 'site.yml': play(task), 'a.yml': '- stat:' })).toEqual([]);
  });
});

test.each(['acme.cloud.prep', 'collections/ansible_collections/acme/cloud/playbooks/prep.yml'])(
  'after an import of %s its collection stays the default',
  async (name) => {
    const { graph } = await scanFiles(
      {
        ...collection('acme.cloud', { files: { 'playbooks/prep.yml': play('vm:') } }),
        'site.yml': `${play('vm:', 'include_tasks: late.yml')}- import_playbook: ${name}\n${play('vm:')}`,
        'late.yml': '- vm:',
      },
      { from: 'site.yml' },
    );
    const moduleOf = (task) => graph.getNodeAttribute(`task:${task}`, 'module');
    expect(['site.yml:3', 'late.yml:1', 'site.yml:8'].map(moduleOf)).toEqual([null, 'acme.cloud.vm', 'acme.cloud.vm']);
  },
);

test('an imported playbook takes tags, but no other keyword', async () => {
  const { graph } = await scanFiles({
    'site.yml': '- {import_playbook: inner.yml, tags: t, check_mode: true}',
    'inner.yml': play('ping:'),
  });
  const { tags, effective } = graph.getNodeAttributes('task:inner.yml:3');
  expect({ tags, effective }).toEqual({ tags: ['t'], effective: {} });
});

test.each([
  ['tasks: [{import_role: {name: app}, no_log: true}]', true, 'blocked'],
  ['no_log: true, tasks: [include_role: {name: app}]', true, 'blocked'],
  ['roles: [{role: app, no_log: true}]', false, 'covered'],
])("no_log against that of a dependency's entry: %s", async (rest, value, status) => {
  const { graph, coverage } = await scanFiles({
    ...collection('acme.cloud', { queries: ['acme.cloud.vm'] }),
    'site.yml': `- {hosts: all, ${rest}}`,
    'roles/app/meta/main.yml': 'dependencies: [{role: base, no_log: false}]',
    'roles/base/tasks/main.yml': '- acme.cloud.vm:',
  });
  const id = 'task:roles/base/tasks/main.yml:1';
  expect(graph.getNodeAttribute(id, 'effective').no_log).toEqual([value]);
  expect(coverage.tasks.find((task) => task.id === id).status).toBe(status);
});
