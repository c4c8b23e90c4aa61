import { expect, test } from 'vitest';
import { check, variables } from '../../src/index.js';
import { byName, collection, folderOf, play, playgraph, scanFiles, schemaErrors } from '../support/index.js';

test('uses are found in conditions, values and templates, and not in unsafe text', async () => {
  const root = folderOf({
    'site.yml': play(
      '{template: src=a.j2 dest=/a, when: cond, until: done}',
      'debug: {msg: !unsafe "{{ no }}"}',
      'assert: {that: [holds]}',
    ),
    'templates/a.j2': 'text\n{% include "b.j2" %}{{ port }}',
    'templates/b.j2': '{{ inner }}',
    'group_vars/all.yml': 'port: "{{ base }}"',
  });
  const report = await variables(root, { isolated: true });
  expect(report.variables.map(({ name, uses: [use] }) => `${name} ${use.file}:${use.line}`)).toEqual([
    'base group_vars/all.yml:1',
    'cond site.yml:3',
    'done site.yml:3',
    'holds site.yml:5',
    'inner templates/b.j2:1',
    'port templates/a.j2:2',
  ]);
  expect(schemaErrors('variables', await variables(root, { name: 'port' }))).toEqual([]);
  expect(playgraph(['vars', root, '--name', 'port', '-e', 'port=1']).stdout).toContain(
    'templates/a.j2:2  extra-vars <extra-vars>:1 wins',
  );
});

test('a winner that depends on the host has candidates', async () => {
  const files = {
    'hosts.ini': '[web]\nw[1:2]\n[db]\nd1 port=3\n[web:vars]\nport=2',
    'group_vars/all.yml': 'other: 1',
    'site.yml': play('ping:') + play('ping:').replace('all', 'web'),
  };
  const { context } = await scanFiles(files);
  expect(context('task:site.yml:3').variables.port).toMatchObject({
    winner: null,
    candidates: [{ for: 'd1' }, { for: 'web' }],
  });
  expect(context('task:site.yml:6').variables.port.winner).toMatchObject({ kind: 'inventory-group', value: 2 });
});

test('an edge leads from a setter to each later reader that it can reach', async () => {
  const read = 'debug: {var: a}';
  const { graph } = await scanFiles({
    'site.yml': play(
      read,
      'set_fact: {a: 1}',
      '{ping: , register: a}',
      '{set_fact: {a: 2}, when: x}',
      'import_tasks: t.yml',
    ),
    't.yml': `- ${read}`,
  });
  expect(
    graph.filterEdges((_, { kind }) => kind === 'variable').map((edge) => graph.extremities(edge).join(' ')),
  ).toEqual(['task:site.yml:5 task:t.yml:1', 'task:site.yml:6 task:t.yml:1']);
});

test.each([
  ['{include_tasks: "{{ item }}", loop: [a.yml, b.yml]}', 'a b'],
  ['{include_tasks: "{{ n | lower }}.yml", vars: {n: A}}', 'a'],
  ['{include_tasks: "{{ item }}", with_first_found: [x.yml, b.yml]}', 'b'],
  ['{include_tasks: "{{ changed }}.yml", vars: {n: a}}', 'a? b?'],
  ['{include_tasks: "{{ given }}.yml"}', 'b'],
])('%s is settled to %s', async (task, expected) => {
  const text = `${play(task, '{set_fact: {changed: b}, when: x}')}  vars: {changed: a, given: a}`;
  const { graph } = await scanFiles(
    { 'site.yml': text, 'a.yml': '- ping:', 'b.yml': '- ping:', 'c.yml': '- ping:' },
    { extraVars: ['given=b'] },
  );
  const links = graph.mapOutEdges('task:site.yml:3', (_, { kind, possible }, __, to) =>
    kind === 'include_tasks' ? to[9] + (possible ? '?' : '') : [],
  );
  expect(links.flat().join(' ')).toBe(expected);
});

test("no_log is settled for each caller's own values", async () => {
  const { coverage } = await scanFiles({
    'site.yml': '- {hosts: all, roles: [{role: r, show: true}]}\n- {hosts: all, roles: [r]}',
    'roles/r/defaults/main.yml': 'show: false\nquiet: false',
    'roles/r/tasks/main.yml':
      '- {name: a, acme.cloud.vm: , no_log: "{{ not (show | bool) }}"}\n- {name: b, acme.cloud.vm: , no_log: "{{ quiet }}"}',
    ...collection('acme.cloud', { queries: ['acme.cloud.vm'] }),
  });
  expect(byName(coverage.tasks)).toMatchObject({
    a: { reason: 'no-log', caller: { line: 2 } },
    b: { status: 'covered' },
  });
});

test('undefined-variable minds guards, facts, order and scope', async () => {
  const use = (text, more = '') => `{debug: {msg: "{{ ${text} }}"}${more}}`;
  const tasks = [
    use('a | default(c) | default(1)'),
    use('b', ', when: b is defined'),
    use('ansible_facts'),
    use('item', ', loop: [1]'),
    use('late'),
    use('elsewhere'),
    use('item'),
    '{ping: , register: late}',
  ];
  const { findings } = await check(
    { text: `${play(...tasks)}- {hosts: all, vars: {elsewhere: 1}}` },
    { isolated: true, only: ['undefined-variable'] },
  );
  expect(findings.map(({ details }) => details.name)).toEqual(['late', 'elsewhere', 'item']);
});
