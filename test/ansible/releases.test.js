// Our tables and readers, held to each installed release's own.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { settingsOf } from '../../src/api/options.js';
import { NEWEST_RELEASE } from '../../src/catalog/core-release.js';
import { CORES } from '../support/ansible.js';
import { folderOf, must, ROOT, run } from '../support/index.js';
import { withProject } from '../support/using.js';

const cores = CORES.map((core) => [core.release, core]);
const opened = (folder, ansibleCore, use) =>
  withProject(folder, settingsOf('scan', { ansibleCore }), 'collections', use);

test('the newest release is modelled', () => {
  expect(CORES.at(-1).release).toBe(NEWEST_RELEASE);
});

test.each(cores.slice(1))('the builtins and routing of %s', (release, { folder, bin }) => {
  const real = JSON.parse(must(join(bin, 'python3'), [join(ROOT, 'bin/core-changes.py'), CORES[0].folder, folder]));
  const shipped = JSON.parse(readFileSync(join(ROOT, 'src/catalog/core-changes.json'), 'utf8'));
  const states = (changes) =>
    Object.fromEntries(changes.map(({ type, name, isBuiltin, route }) => [`${type} ${name}`, { isBuiltin, route }]));
  expect(states(shipped.filter(({ since }) => since <= Number(release.slice(2))))).toEqual(states(real));
});

const CONFIGS = [
  '[defaults] # ours\nroles_path = a:b/c',
  '[defaults]\nROLES_PATH: a ; a comment\nno_log = True ; on',
  '[defaults]\nroles_path = a # no comment\nno_log = true # off',
  '[defaults]\nroles_path = "a:b"\ncollections_path = \'c\'\nno_log = "true"',
  '[defaults]\nroles_path = a: b\n  :c\n# roles_path = d',
  '[defaults]\n  roles_path=$PWD/a:${PWD}/b:{{CWD}}/c\n  collections_paths = d',
  '[defaults]\ncollections_paths = a\ncollections_path = b',
  '[DEFAULT]\nroles_path = a\n[defaults]',
  '[DEFAULT]\nroles_path = a',
  '[Defaults]\nroles_path = a\n[galaxy]\nroles_path = b',
  '[defaults]\nroles_path = a;b:%(c)s',
  '[defaults]\nroles_path = a\nroles_path = b',
  '[defaults]\nroles_path',
];

test.each(cores)('ansible.cfg is read as ansible-config dump reads it on %s', async (release, { bin }) => {
  for (const text of CONFIGS) {
    const cwd = folderOf({ 'ansible.cfg': text });
    const { status, stdout } = run(join(bin, 'ansible-config'), ['dump', '--format', 'json'], {
      cwd,
      env: { PWD: cwd },
    });
    const dumped =
      status === 0 ? Object.fromEntries(JSON.parse(stdout).map(({ name, value }) => [name, value])) : undefined;
    const ours = await opened(cwd, release, ({ catalog, workspace }) => {
      const { roles, collections, noLogBy } = catalog.rootScope.settings;
      return workspace.diagnostics.sorted().some(({ severity }) => severity === 'error')
        ? undefined
        : [roles, collections, noLogBy !== undefined];
    });
    expect
      .soft(ours, text)
      .toEqual(dumped && [dumped.DEFAULT_ROLES_PATH, dumped.COLLECTIONS_PATHS, dumped.DEFAULT_NO_LOG]);
  }
});

const REQUIREMENTS = {
  'collections/requirements.yml': `
collections:
  - acme.a  # a comment
  - {name: "acme.b", version: '>=1.0.0,<2'}
  - name: acme.c
    version: "1.10.0" # pinned
    source: https://galaxy.example.com`,
  'roles/requirements.yml': `
- acme.web # a comment
- "git+https://example.com/acme/db.git,v1,data"
- {src: https://example.com/acme/ansible-role-x.git, scm: git, version: "1.10"}
- {name: cache, src: 'https://example.com/c.tar.gz'}
- include: roles/more.yml`,
  'roles/more.yml': '- src: git@example.com:acme/queue.git',
};
const GALAXY = `
import json
from ansible.cli.galaxy import GalaxyCLI
from ansible.galaxy import Galaxy
from ansible.galaxy.collection.concrete_artifact_manager import ConcreteArtifactsManager
cli = GalaxyCLI(['ansible-galaxy', 'install', '-r', 'x'])
cli.parse()
cli.galaxy, cli.lazy_role_api = Galaxy(), None
read = lambda kind: cli._parse_requirements_file(kind + '/requirements.yml', artifacts_manager=ConcreteArtifactsManager(b'.'))[kind]
print(json.dumps([[each.fqcn, each.ver] for each in read('collections')] + [[each.name, each.version or '*'] for each in read('roles')]))`;

test.each(cores)('requirements are read as ansible-galaxy reads them on %s', async (release, { ask }) => {
  const cwd = folderOf(REQUIREMENTS);
  const ours = await opened(cwd, release, ({ declared }) =>
    declared.map(({ name, version }) => [name, version ?? '*']),
  );
  expect(ours).toEqual(ask(GALAXY, null, { cwd }));
});
