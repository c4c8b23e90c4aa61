import { expect, test, vi } from 'vitest';
import {
  byName,
  collection,
  coverageOf,
  fixture,
  folderOf,
  play,
  problemsOf,
  scanFiles,
  scanFolder,
} from '../support/index.js';

const calls = (graph, node) =>
  graph
    .mapOutEdges(node, (_, { kind, possible }, __, target) => `${kind} ${target}${possible ? '?' : ''}`)
    .filter((call) => !call.startsWith('module '));

test('search order reaches what a run reaches', async () => {
  const named = async (options) =>
    (await scanFolder(fixture('search-order'), options)).coverage.tasks.filter(({ name }) =>
      /^(runs|never)/.test(name),
    );
  const [all, reached] = [await named(), await named({ from: 'site.yml' })];
  expect(all.filter(({ name }) => name.startsWith('never'))).toHaveLength(6);
  expect(reached.map(({ name }) => name)).toEqual(
    all.map(({ name }) => name).filter((name) => name.startsWith('runs')),
  );
  expect(reached.filter(({ status }) => status === 'unknown')).toEqual([]);
});

test('no_log and collections inherit as in a run', async () => {
  const { coverage } = await scanFolder(fixture('inheritance'));
  const named = coverage.tasks.filter(({ name }) => name);
  expect(named).toHaveLength(23);
  expect(named.filter(({ name, status }) => !name.startsWith(`${status} `))).toEqual([]);
});

test('an import hands its keywords on, and an include only those under apply', async () => {
  const { graph } = await scanFolder(fixture('inheritance'));
  const first = (file) => graph.getNodeAttributes(`task:${file}.yml:1`);
  expect(first('imported')).toMatchObject({
    tags: ['imported'],
    conditions: ['true'],
    effective: { become: [false], no_log: [true] },
  });
  expect([first('included').tags, first('included').conditions, first('included').effective]).toEqual([[], [], {}]);
  expect(first('applied').tags).toEqual(['applied']);
  expect(first('in_block').tags).toEqual(['outer', 'block']);
});

test('a task reached in several ways takes its worst status and names that caller', async () => {
  const { coverage, graph } = await scanFiles({
    'site.yml': play('import_tasks: vm.yml', '{import_tasks: vm.yml, no_log: true}'),
    'vm.yml': '- {name: vm, acme.cloud.vm: }',
    ...collection('acme.cloud', { queries: ['acme.cloud.vm'] }),
  });
  expect(byName(coverage.tasks).vm).toMatchObject({ reason: 'no-log', caller: { file: 'site.yml', line: 4 } });
  expect(graph.getNodeAttribute('task:vm.yml:1', 'effective')).toEqual({ no_log: [null, true] });
});

test('a templated target links to what could match', async () => {
  const { graph, coverage } = await scanFiles({
    'site.yml': play(
      'include_role: {name: "db_{{ kind }}"}',
      'include_role: {name: "{{ any }}"}',
      'include_tasks: "{{ file }}"',
    ),
    'roles/db_a/tasks/main.yml': '- include_tasks: "{{ ansible_os_family }}.yml"',
    'roles/db_a/tasks/Debian.yml': '- ping:',
    'roles/db_a/tasks/data.yml': 'a: 1',
    'roles/web/tasks/main.yml': '- ping:',
  });
  expect(calls(graph, 'task:site.yml:3')).toEqual(['include_role role:roles/db_a?']);
  expect(calls(graph, 'task:roles/db_a/tasks/main.yml:1')).toEqual([
    'include_tasks taskfile:roles/db_a/tasks/Debian.yml?',
  ]);
  expect(problemsOf(coverage)).toEqual(['info templated-target site.yml:4', 'info templated-target site.yml:5']);
});

test('a missing target is a diagnostic', async () => {
  const coverage = await coverageOf({
    'a.yml': `${play('import_tasks: no.yml', 'import_role: {name: acme.gone.web}', 'import_role: {name: web, tasks_from: no}')}- import_playbook: no.yml`,
    'b.yml': play('{ping: , notify: nobody}'),
    'roles/web/tasks/main.yml': '- ping:',
  });
  expect(problemsOf(coverage)).toEqual([
    'warning missing-include a.yml:3',
    'warning missing-role a.yml:4',
    'info requirement-undeclared a.yml:4',
    'warning missing-include a.yml:5',
    'warning missing-playbook a.yml:6',
    'warning missing-handler b.yml:3',
  ]);
  expect(coverage.collections).toEqual([{ name: 'acme.gone', version: null, installed: false }]);
});

test('cycles end', async () => {
  const coverage = await coverageOf({
    'a.yml': '- import_playbook: b.yml\n- hosts: all\n  roles: [x]',
    'b.yml': '- import_playbook: a.yml',
    'roles/x/meta/main.yml': 'dependencies: [y]',
    'roles/y/meta/main.yml': 'dependencies: [x]',
    'roles/x/tasks/main.yml': '- include_tasks: sub/again.yml',
    'roles/x/tasks/sub/again.yml': '- include_tasks: sub/again.yml\n- include_role: {name: x}',
  });
  expect([coverage.summary.tasks, coverage.diagnostics]).toMatchObject([
    3,
    [{ code: 'dependency-cycle', file: 'roles/y/meta/main.yml' }],
  ]);
});

test('the graph grows with the content, not with the call paths', async () => {
  const depth = 3000;
  const step = (n) => [
    `steps/${n}.yml`,
    n === depth ? '- ping:' : `- import_tasks: ${n + 1}.yml\n- include_tasks: ${n + 1}.yml`,
  ];
  const { graph } = await scanFiles({
    'site.yml': play('import_tasks: steps/0.yml'),
    ...Object.fromEntries(Array.from({ length: depth + 1 }, (_, n) => step(n))),
  });
  expect(graph.order).toBe(3 * depth + 9);
});

test('the old include is followed, and is removed from 2.16', async () => {
  const files = { 'site.yml': play('include: a.yml x=1 no_log=false'), 'a.yml': '- mine:' };
  const rows = async (ansibleCore) =>
    (await coverageOf(files, { ansibleCore })).tasks.map(({ file, reason }) => `${file} ${reason}`);
  expect(await rows('2.15')).toEqual(['a.yml module-missing', 'site.yml null']);
  expect(await rows('2.16')).toEqual(['a.yml module-missing', 'site.yml module-removed']);
});

test('the environment wins over ansible.cfg, unless the scan is isolated', async () => {
  const elsewhere = folderOf({ 'web/tasks/main.yml': '- ping:' });
  const files = {
    'ansible.cfg': '[defaults]\nroles_path: mine ; ours',
    'site.yml': '- hosts: all\n  roles: [web]',
    'mine/web/tasks/main.yml': '- ping:',
  };
  vi.stubEnv('ANSIBLE_ROLES_PATH', elsewhere);
  const reached = async (isolated) =>
    (await coverageOf(files, { isolated, from: 'site.yml' })).tasks.map(({ file }) => file);
  expect([await reached(false), await reached(true)]).toEqual([
    ['@roles/web/tasks/main.yml'],
    ['mine/web/tasks/main.yml'],
  ]);
  vi.unstubAllEnvs();
});

test('an uncalled role sees the library folders above it; a playbook sees only its own', async () => {
  const { tasks } = await coverageOf({
    'x/library/mine.py': '',
    'x/more/a/tasks/main.yml': '- mine:',
    'x/plays/site.yml': play('mine:'),
  });
  expect(tasks.map(({ module }) => module)).toEqual(['ansible.legacy.mine', null]);
  expect(tasks[1].detail).toMatch(/^x\/library\/mine.py provides this module/);
});

const cloud = collection('acme.cloud', { queries: ['acme.cloud.vm'] });

test.each([
  [
    'a templated include of a file with only short names',
    {
      'site.yml': `${play("include_tasks: \"{{ 'steps/' ~ os ~ '.yml' }}\"")}  collections: [acme.cloud]`,
      'steps/a.yml': '- {name: it, vm: }',
    },
    'covered',
  ],
  [
    "a templated include in a role's subfolder",
    {
      'site.yml': play('import_role: {name: r}'),
      'roles/r/tasks/main.yml': '- include_tasks: sub/a.yml',
      'roles/r/tasks/sub/a.yml': '- include_tasks: "{{ os }}.yml"',
      'roles/r/tasks/sub/b.yml': '- {name: it, ping: }',
    },
    'exempt',
  ],
  [
    'a symlinked playbook',
    { 'site.yml': { link: 'sub/real.yml' }, 'sub/real.yml': play('{name: it, mine: }'), 'library/mine.py': '' },
    'uncovered',
  ],
  [
    "an include before a later play's library",
    {
      'site.yml': `${play('include_tasks: a.yml')}- {hosts: all, roles: [r]}`,
      'a.yml': '- {name: it, mine.py: }',
      'roles/r/library/mine.py': '',
    },
    'uncovered',
  ],
  [
    'an empty no_log',
    { 'site.yml': play('', '{no_log: true, block: [{name: it, acme.cloud.vm: , no_log: }]}') },
    'covered',
  ],
  [
    'an old include under an include',
    {
      'site.yml': play('include_tasks: a.yml'),
      'a.yml': '- {include: b.yml, no_log: true}',
      'b.yml': '- {name: it, acme.cloud.vm: }',
    },
    'covered',
  ],
  [
    'the [DEFAULT] section and {{CWD}}',
    {
      'ansible.cfg': '[DEFAULT]\nroles_path = {{CWD}}/x\n[defaults]',
      'site.yml': play('import_role: {name: r}'),
      'x/r/tasks/main.yml': '- {name: it, ping: }',
    },
    'exempt',
  ],
])('%s', async (_, files, status) => {
  const coverage = await coverageOf({ ...files, ...cloud }, { from: 'site.yml', ansibleCore: '2.14' });
  expect([byName(coverage.tasks).it?.status, coverage.diagnostics]).toEqual([status, []]);
});
