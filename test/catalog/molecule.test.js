import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scan } from '../../src/index.js';
import { collection, folderOf, play, scanFolder } from '../support/index.js';

const TASKS = '- ping:';
const calling = (role) => `- hosts: all\n  roles: [${JSON.stringify(role)}]\n`;
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
const scenario = (converge, config = '{}', at = 'molecule/default') =>
  under(at, { 'molecule.yml': config, 'converge.yml': converge });
const role = (info) => ({ 'tasks/main.yml': TASKS, 'meta/main.yml': `galaxy_info: {${info}}` });

/** The roles that playbooks call for certain, and the names that lead nowhere. */
async function found(files, source = '.') {
  const { graph, coverage } = await scanFolder(join(folderOf(files), source));
  const edges = graph.filterEdges((_, { kind, possible }) => /role|dependency/.test(kind) && !possible);
  const missing = coverage.diagnostics.filter(({ code }) => code === 'missing-role');
  return [...edges.map((edge) => graph.target(edge)), ...missing.map(({ message }) => `no ${message.split('"')[1]}`)];
}

test.each([
  ['namespace: acme, author: ann, role_name: www', 'acme.www', true],
  ['namespace: acme, author: ann, role_name: www', 'ann.www', false],
  ['namespace: acme, role_name: www', 'ansible-role-web', true],
  ['namespace: acme, role_name: www', 'other.www', false],
  ['author: ann, role_name: www', 'ann.www', true],
  ['author: Ann Lee, role_name: www', 'www', true],
  ['namespace: acme', 'acme.web', true],
])('a role with %s is %s to its scenario: %s', async (info, name, isFound) => {
  const files = under('ansible-role-web', { ...role(info), ...scenario(calling(name)) });
  expect(await found(files, 'ansible-role-web')).toEqual([isFound ? 'role:.' : `no ${name}`]);
  expect(await found(files)).toEqual([isFound ? 'role:ansible-role-web' : `no ${name}`]);
});

test('only a scenario, what it imports and the tests folder know the role by that name', async () => {
  const own = role('namespace: acme, role_name: www');
  const withFiles = (files) => found({ ...own, ...files });
  expect(await withFiles({ 'examples/site.yml': calling('acme.www') })).toEqual(['no acme.www']);
  expect(await withFiles({ 'molecule/default/converge.yml': calling('acme.www') })).toEqual(['no acme.www']);
  expect(await withFiles({ 'tests/test.yml': calling('acme.www') })).toEqual(['role:.']);
  expect(await withFiles({ ...scenario('- import_playbook: ../../a.yml'), 'a.yml': calling('acme.www') })).toEqual([
    'role:.',
  ]);
  expect(await withFiles({ 'molecule/a/molecule.yml': '', 'molecule/shared/b.yml': calling('acme.www') })).toEqual([
    'role:.',
  ]);
});

test("a role's dependency of its own short name is another role", async () => {
  const meta = 'galaxy_info: {namespace: acme, role_name: nginx}\ndependencies: [other.nginx]';
  expect(await found({ 'tasks/main.yml': TASKS, 'meta/main.yml': meta })).toEqual(['no other.nginx']);
});

test('a scenario finds the roles beside its own, and those of its project', async () => {
  const roles = { 'all/web/tasks/main.yml': TASKS, 'all/base/tasks/main.yml': TASKS };
  expect(await found({ ...roles, ...scenario(calling('base'), '', 'all/web/molecule/a') })).toEqual(['role:all/base']);
  expect(await found({ ...roles, ...scenario(calling('base'), '', 'all/web/molecule/a') }, 'all/web')).toEqual([
    'no base',
  ]);
  const project = { 'roles/web/tasks/main.yml': TASKS, ...scenario(calling('web'), '', 'extensions/molecule/a/b') };
  expect(await found(project)).toEqual(['role:roles/web']);
});

test.each([
  ['molecule/default/molecule.yml', 'provisioner: {env: {ANSIBLE_ROLES_PATH: "$UNSET/a:../../vendor"}}'],
  ['molecule/default/molecule.yml', 'ansible: {env: {ANSIBLE_ROLES_PATH: "${UNSET:-$PWD}/vendor"}}'],
  [
    '.config/molecule/config.yml',
    'provisioner: {config_options: {defaults: {roles_path: "${MOLECULE_PROJECT_DIRECTORY}/vendor"}}}',
  ],
])('%s with %s gives a path to the scenario alone', async (path, config) => {
  const files = { ...scenario(calling('db')), [path]: config, 'vendor/db/tasks/main.yml': TASKS };
  expect(await found({ ...files, 'site.yml': calling('db') })).toEqual(['role:vendor/db', 'no db']);
});

test("a scenario's settings bring collections and modules, but nothing from outside an isolated source", async () => {
  const env = 'ANSIBLE_COLLECTIONS_PATH: ../../vendor, ANSIBLE_LIBRARY: ../../../outside';
  const root = folderOf({
    'outside/far.py': '',
    ...under('project', {
      ...collection('acme.cloud', { at: 'vendor' }),
      'library/near.py': '',
      ...scenario(play('acme.cloud.vm:', 'near:', 'far:'), `provisioner: {env: {${env}}}`),
    }),
  });
  const modules = async (isolated) =>
    (await scan(join(root, 'project'), { isolated })).coverage.tasks.map(({ reportedAs }) => reportedAs);
  expect([await modules(true), await modules(false)]).toEqual([
    ['acme.cloud.vm', 'near', null],
    ['acme.cloud.vm', 'near', 'far'],
  ]);
  expect((await scanFolder(join(root, 'project'))).coverage.collections).toMatchObject([{ installed: true }]);
});

test("a collection's role finds itself by its full name when it, or one playbook of it, is the source", async () => {
  const root = folderOf({
    'galaxy.yml': 'namespace: acme\nname: site\nversion: 1.0.0',
    ...under('roles/web', { 'tasks/main.yml': TASKS, ...scenario(calling('acme.site.web')) }),
  });
  for (const source of ['.', 'roles/web', 'roles/web/molecule/default/converge.yml']) {
    const { coverage } = await scan(join(root, source));
    expect([source, coverage.tasks.length, coverage.collections]).toMatchObject([
      source,
      1,
      [{ name: 'acme.site', installed: true }],
    ]);
  }
});

const PROJECT = "lookup('env', 'MOLECULE_PROJECT_DIRECTORY')";

test.each([
  calling(`{{ ${PROJECT} | basename }}`),
  calling(`{{ ${PROJECT} }}`),
  `${play('include_role: {name: "{{ tested }}"}')}  vars: {tested: "{{ ${PROJECT} | basename }}"}`,
])('a scenario finds its role through the environment: %s', async (converge) => {
  expect(await found(under('web', { ...role(''), ...scenario(converge) }), 'web')).toEqual(['role:.']);
  expect(await found(under('web', { ...role(''), 'site.yml': converge }), 'web')).toEqual([]);
});
