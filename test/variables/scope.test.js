import { describe, expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { folderOf, scanFiles } from '../support/index.js';

/** The role `app` includes a file that the variable `size` names. */
const APP = {
  'roles/app/defaults/main.yml': 'size: small',
  'roles/app/tasks/main.yml': '- include_tasks: "{{ size }}.yml"',
  'roles/app/tasks/small.yml': '- ping:',
  'roles/app/tasks/large.yml': '- ping:',
};
const INCLUDE = 'task:roles/app/tasks/main.yml:1';
const site = (body, hosts = 'web') => ({ 'site.yml': `- {hosts: ${hosts}, ${body}}` });

/** The value that wins at the include or the candidates for it, and its edges. `?` marks a possible one. */
async function outcome(files, options) {
  const result = await scanFiles({ hosts: '[web]\nh1', ...APP, ...files }, options);
  const { winner, candidates } = result.context(INCLUDE).variables.size;
  const edges = result.graph
    .mapOutEdges(INCLUDE, (_, { kind, possible }, __, target) =>
      kind === 'include_tasks' ? [/(\w+)\.yml/.exec(target)[1] + (possible ? '?' : '')] : [],
    )
    .flat();
  return [winner ? winner.value : candidates.map(({ value }) => value), edges.sort().join(' ')];
}

const [SMALL, LARGE] = [
  ['small', 'small'],
  ['large', 'large'],
];
const EITHER = 'large? small?';
const OTHER = { 'roles/other/vars/main.yml': 'size: large', 'roles/other/tasks/main.yml': '- ping:' };

describe('roles', () => {
  test.each([
    ['the vars of a later role beat a default', { ...OTHER, ...site('roles: [app, other]') }, LARGE],
    [
      'so do those of a role that is imported later',
      { ...OTHER, ...site('roles: [app], tasks: [import_role: {name: other}]') },
      LARGE,
    ],
    [
      'an included role keeps its vars to itself',
      { ...OTHER, ...site('tasks: [include_role: {name: other}, include_role: {name: app}]') },
      SMALL,
    ],
    [
      'a public one gives them to what follows',
      { ...OTHER, ...site('tasks: [include_role: {name: other, public: true}, include_role: {name: app}]') },
      ['large', EITHER],
    ],
    [
      'but not to what came before',
      { ...OTHER, ...site('tasks: [include_role: {name: app}, include_role: {name: other, public: true}]') },
      ['small', EITHER],
    ],
    [
      'private_role_vars hides them',
      { ...OTHER, ...site('roles: [app, other]'), 'ansible.cfg': '[defaults]\nprivate_role_vars = yes' },
      SMALL,
    ],
    [
      'vars_from names the file of vars',
      { 'roles/app/vars/big.yml': 'size: large', ...site('tasks: [include_role: {name: app, vars_from: big}]') },
      LARGE,
    ],
    [
      'defaults_from replaces main',
      { 'roles/app/defaults/big.yml': 'size: large', ...site('tasks: [import_role: {name: app, defaults_from: big}]') },
      LARGE,
    ],
    [
      "a parameter of the calling role beats an include's vars",
      {
        'roles/outer/tasks/main.yml': '- {include_role: {name: app}, vars: {size: small}}',
        ...site('roles: [{role: outer, size: large}]'),
      },
      LARGE,
    ],
  ])('%s', async (_, files, expected) => expect(await outcome(files)).toEqual(expected));

  test("up to 2.14, an entry's vars reach the other roles", async () => {
    const files = {
      'roles/other/tasks/main.yml': '- ping:',
      ...site('roles: [{role: other, vars: {size: large}}, app]'),
    };
    expect(await outcome(files, { ansibleCore: '2.14' })).toEqual(LARGE);
    expect(await outcome(files, { ansibleCore: '2.16' })).toEqual(SMALL);
  });

  test.each([
    ['one value', 'large', 'large small'],
    ['an unknown value', "\"{{ lookup('env', 'SIZE') }}\"", 'large? small'],
  ])('two callers that give %s at different levels each get their own file', async (_, size, edges) => {
    const weak = `- {hosts: web, vars: {size: ${size}}, tasks: [include_role: {name: outer}]}`;
    const strong = `- {hosts: web, tasks: [{include_role: {name: outer}, vars: {size: ${size}}}]}`;
    for (const plays of [
      [weak, strong],
      [strong, weak],
    ]) {
      const files = {
        'roles/outer/tasks/main.yml': '- include_role: {name: app}',
        'roles/app/vars/main.yml': 'size: small',
        'site.yml': plays.join('\n'),
      };
      expect((await outcome(files, { from: 'site.yml' }))[1]).toBe(edges);
    }
  });

  test("in a role's name, the caller's parameter beats the vars of an include above", async () => {
    const files = {
      'roles/outer/tasks/main.yml': '- {include_tasks: call.yml, vars: {size: small}}',
      'roles/outer/tasks/call.yml': '- include_role: {name: "{{ size }}"}',
      'roles/small/tasks/main.yml': '- ping:',
      'roles/large/tasks/main.yml': '- ping:',
    };
    const called = async (roles) =>
      (await scanFiles({ ...files, ...site(`roles: [${roles}]`) })).graph
        .outNeighbors('task:roles/outer/tasks/call.yml:1')
        .filter((key) => key.startsWith('role:'))
        .sort();
    expect(await called('{role: outer, size: large}')).toEqual(['role:roles/large']);
    expect(await called('outer, {role: outer, size: large}')).toEqual(['role:roles/large', 'role:roles/small']);
  });

  test('the vars under apply hold for the included tasks', async () => {
    const files = {
      ...APP,
      'roles/app/tasks/outer.yml': '- include_tasks: {file: main.yml, apply: {vars: {size: large}}}',
      ...site('tasks: [include_role: {name: app, tasks_from: outer}]'),
    };
    expect(await outcome(files, { from: 'site.yml' })).toEqual(LARGE);
  });

  test('a keyword of tasks is a parameter on a role entry', async () => {
    const result = await scanFiles({ ...APP, ...site('roles: [{role: app, version: 2, action: drop, become: true}]') });
    expect(Object.keys(result.context(INCLUDE).variables)).toEqual(['action', 'size', 'version']);
  });

  test('outside a role, role_name is an ordinary variable', async () => {
    const { graph } = await scanFiles({
      ...APP,
      ...site('vars: {role_name: app}, tasks: [include_role: {name: "{{ role_name }}"}]'),
    });
    expect(
      graph.filterInEdges('role:roles/app', (_, edge) => edge.kind === 'include_role' && !edge.possible),
    ).toHaveLength(1);
  });
});

describe('what tasks set', () => {
  const setter = (value) => `- set_fact: {size: ${value}}`;

  test('a role that has run is passed over, so its fact need not be the last', async () => {
    const files = { 'roles/a/tasks/main.yml': setter('small'), 'roles/b/tasks/main.yml': setter('large') };
    expect(await outcome({ ...files, ...site('roles: [a, b, a, app]') })).toEqual([['small', 'large'], EITHER]);
    expect(await outcome({ ...files, ...site('roles: [a, b, app]') })).toEqual(['large', EITHER]);
  });

  test('each call of a file sees what was set before that call', async () => {
    const result = await scanFiles({
      'show.yml': '- ping:',
      'site.yml': `- hosts: all\n  tasks:\n${[1, 2, 3].map((n) => `  ${setter(n)}\n  - import_tasks: show.yml\n`).join('')}`,
    });
    expect(result.contexts('task:show.yml:1').map(({ variables }) => variables.size.winner.value)).toEqual([1, 2, 3]);
  });

  test('a block with a rescue may have been cut short', async () => {
    const files = site('pre_tasks: [{block: [ping: {}, set_fact: {size: large}], rescue: [ping: {}]}], roles: [app]');
    expect(await outcome(files)).toEqual([['large', 'small'], EITHER]);
  });

  test('a file that can not be told leaves no winner', async () => {
    const [value] = await outcome(site('pre_tasks: [include_vars: "{{ given }}"], roles: [app]'));
    expect(value).toEqual(['small']);
  });

  test('they count when the scan starts from one playbook', async () => {
    const files = { 'roles/a/tasks/main.yml': setter('large'), ...site('roles: [a, app]') };
    expect(await outcome(files, { from: 'site.yml' })).toEqual(['large', EITHER]);
  });

  test("in a role, playbook_dir is the calling playbook's folder", async () => {
    const files = {
      'plays/run.yml': '- {hosts: web, roles: [load, app]}',
      'plays/chosen.yml': 'size: large',
      'ansible.cfg': '[defaults]\nroles_path = roles',
      'roles/load/tasks/main.yml': '- include_vars: "{{ playbook_dir }}/chosen.yml"',
    };
    expect(await outcome(files)).toEqual(['large', EITHER]);
  });

  test('a name that the config says comes at run time has no known value', async () => {
    const files = { '.playgraph.yml': 'provided: {variables: [si*]}', ...site('roles: [app]') };
    expect((await outcome(files))[0]).toEqual(['small']);
    expect((await outcome(files))[1]).toBe(EITHER);
    expect(await outcome(files, { extraVars: ['size=large'] })).toEqual(LARGE);
  });

  test('cli_parse and a copied dictionary define names', async () => {
    const root = folderOf(
      site(`vars: {all: {owner: root}}, tasks: [ansible.utils.cli_parse: {set_fact: parsed},
        {set_fact: {"{{ item.key }}": "{{ item.value }}"}, with_dict: "{{ all }}"},
        debug: {msg: "{{ parsed }} {{ owner }} {{ group }}"}]`),
    );
    const { findings } = await check(root, { isolated: true, only: ['undefined-variable'] });
    expect(findings.map(({ details }) => details.name)).toEqual(['group']);
  });
});

describe('inventories', () => {
  test.each(['group_by: {key: big}', 'add_host: {name: h1, groups: big}'])('%s may bring group_vars', async (task) => {
    const files = { 'group_vars/big.yml': 'size: large', ...site(`pre_tasks: [${task}], roles: [app]`) };
    expect(await outcome(files)).toEqual([['large', 'small'], EITHER]);
  });

  test('group_vars beside an importing playbook count only if the inventory is there too', async () => {
    const files = {
      'site.yml': '- import_playbook: plays/web.yml',
      'plays/web.yml': '- {hosts: web, roles: [app]}',
      'group_vars/all.yml': 'size: large',
    };
    expect(await outcome(files)).toEqual(LARGE);
    expect(await outcome({ ...files, hosts: '', 'inventory/hosts': '[web]\nh1' })).toEqual(SMALL);
  });

  test.each([
    ['h1 x=False', false],
    ['h1 x="True"', true],
    [`h1 x="'True'"`, 'True'],
    ['h1 x=false', 'false'],
    ['h1 x=a#b', 'a'],
    ['h1 x="[1, \'a\']"', [1, 'a']],
    ['h1\n[web:vars]\nx=True # why', true],
    ['h1\n[web:vars]\nx=text # why', 'text # why'],
    ['h1\n[web:vars]\nx="a # b" # why', 'a # b'],
    ['h1\n[web:vars]\nx=-1.5', -1.5],
    ['h1\n[web:vars]\nx=010', '010'],
    ['h1\n[web:vars]\nx=10.0.0.1', '10.0.0.1'],
    ['h1\n[web:vars]\nx={{ y }}', '{{ y }}'],
    ['h[:1]:2222 x=1', 1],
  ])('in an INI file, %j gives %j', async (lines, value) => {
    const result = await scanFiles({ ...APP, hosts: `[web]\n${lines}`, ...site('roles: [app]', 'h1') });
    expect(result.context(INCLUDE).variables.x.winner.value).toEqual(value);
  });
});

test('an inventory script is not read as YAML', async () => {
  const files = {
    'list.py': '#!/usr/bin/env python3\ntry:\n  a = {: [',
    'ansible.cfg': '[defaults]\ninventory = list.py',
  };
  const result = await scanFiles({ ...APP, ...files, ...site('roles: [app]') });
  expect(result.coverage.diagnostics).toEqual([]);
});

test('up to 2.14, an included role may see any role that depends on its caller', async () => {
  const files = {
    'roles/mid/tasks/main.yml': '- include_role: {name: app}',
    'roles/top/meta/main.yml': 'dependencies: [mid]',
    'all.yml': '- {hosts: web, roles: [mid, {role: top, size: large}]}',
  };
  const options = { from: 'all.yml' };
  expect((await outcome(files, { ...options, ansibleCore: '2.14' }))[0]).toEqual(['large', 'small']);
  expect((await outcome(files, { ...options, ansibleCore: '2.16' }))[0]).toBe('small');
});

test.each([
  ['[include_role: {name: top, vars_from: other}]', 'large'],
  ['[include_role: {name: mid}, include_role: {name: top, vars_from: other}]', ['large', 'small']],
  ['[include_role: {name: top}, include_role: {name: top, vars_from: other}]', ['large', 'small']],
])('up to 2.14, an imported role sees the role that first loaded its importer: %s', async (tasks, size) => {
  const files = {
    ...APP,
    'roles/mid/tasks/main.yml': '- import_role: {name: app}',
    'roles/top/tasks/main.yml': '- include_role: {name: mid}',
    'roles/top/vars/other.yml': 'size: large',
    ...site(`tasks: ${tasks}`),
  };
  const contexts = (await scanFiles(files, { ansibleCore: '2.14' })).contexts(INCLUDE);
  const sizes = contexts.map(({ variables }) => variables.size);
  for (const { winner, candidates } of sizes)
    expect(winner?.value ?? candidates.map(({ value }) => value)).toEqual(size);
  expect(sizes).not.toHaveLength(0);
});

describe("up to 2.14, a dependency's handler keeps the roles that loaded it first", () => {
  const sizes = async (body, ansibleCore) => {
    const files = {
      'roles/inner/handlers/main.yml': '- {name: restart, ping: {}}',
      'roles/inner/defaults/main.yml': 'size: small',
      'roles/mid/meta/main.yml': 'dependencies: [inner]',
      'roles/top/meta/main.yml': 'dependencies: [mid]',
      ...site(body),
    };
    const contexts = (await scanFiles(files, { ansibleCore })).contexts('task:roles/inner/handlers/main.yml:1');
    return contexts.map(({ variables: { size } }) => size.winner?.value ?? size.candidates.map(({ value }) => value));
  };

  test.each([
    'roles: [{role: mid, size: large}], tasks: [include_role: {name: mid}]',
    'roles: [{role: top, size: large}, mid]',
    'roles: [{role: top, size: large}, inner]',
  ])('%s', async (body) => {
    expect(new Set((await sizes(body, '2.14')).map(String))).toEqual(new Set(['large,small']));
    expect(new Set(await sizes(body, '2.16'))).toEqual(new Set(['large', 'small']));
  });

  test('one way alone has a winner', async () => {
    expect(await sizes('roles: [{role: top, size: large}]', '2.14')).toEqual(['large']);
  });
});

describe('up to 2.14, a role that is loaded again does not open again what it imports', () => {
  const sizeAfter = async (body, ansibleCore) => {
    const files = {
      ...OTHER,
      'roles/inner/vars/main.yml': 'size: small',
      'roles/outer/tasks/main.yml': '- import_role: {name: inner}',
      'roles/outer/tasks/more.yml': '- import_role: {name: inner}',
      'roles/top/meta/main.yml': 'dependencies: [outer]',
      'both.yml': '[include_role: {name: other, public: true}, include_role: {name: outer}]',
      'last.yml': '- ping:',
      ...site(`${body}, post_tasks: [import_tasks: last.yml]`),
    };
    const { winner, candidates } = (await scanFiles(files, { ansibleCore })).context('task:last.yml:1').variables.size;
    return winner?.value ?? candidates.map(({ value }) => value);
  };
  const MORE = 'import_role: {name: outer, tasks_from: more}';

  test.each([
    'tasks: [import_role: {name: outer}, import_tasks: both.yml]',
    'tasks: [include_role: {name: outer}, import_tasks: both.yml]',
    'tasks: [import_role: {name: outer}, import_role: {name: other}, import_role: {name: outer}]',
    `tasks: [${MORE}, import_role: {name: other}, ${MORE}]`,
    'roles: [outer], tasks: [import_role: {name: other}, import_role: {name: top}]',
    'tasks: [include_tasks: both.yml, include_tasks: both.yml]',
    'tasks: [{include_tasks: both.yml, loop: [1, 2]}]',
  ])('%s', async (body) => {
    expect(await sizeAfter(body, '2.14')).toEqual(['small', 'large']);
    expect(await sizeAfter(body, '2.16')).toBe('small');
  });

  test.each([
    'tasks: [include_tasks: both.yml]',
    'tasks: [include_role: {name: outer}, include_role: {name: outer}]',
    'tasks: [import_role: {name: inner}, import_role: {name: other}, import_role: {name: inner}]',
  ])('%s has a winner', async (body) => {
    expect(await sizeAfter(body, '2.14')).toBe('small');
  });
});

test("the handler of a role that a role imports can't count on the vars further out", async () => {
  const result = await scanFiles({
    'roles/inner/handlers/main.yml': '- {name: restart, ping: {}}',
    'roles/outer/tasks/main.yml': '- import_role: {name: inner}',
    'roles/outer/vars/main.yml': 'size: small',
    ...site('tasks: [{import_role: {name: outer}, vars: {size: large}}]'),
  });
  const { winner, candidates } = result.context('task:roles/inner/handlers/main.yml:1').variables.size;
  expect([winner, candidates.map(({ value }) => value)]).toEqual([null, ['large', 'small']]);
});
