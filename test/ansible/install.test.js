// --install with real releases of ansible-galaxy, held to the commands of AWX's project_update.yml.
import { readFileSync, renameSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CORES } from '../support/ansible.js';
import { folderOf, must, play, playgraph, readJson } from '../support/index.js';
import { commitAll } from '../support/sources.js';

const cloud = (version, more = '') => ({
  [`v${version}/galaxy.yml`]: `{namespace: acme, name: cloud, version: ${version}.0.0, readme: README.md, authors: [A]${more}}`,
  [`v${version}/README.md`]: '',
  [`v${version}/plugins/modules/vm.py`]: '',
});
const roleFolder = (task, meta = 'dependencies: []') =>
  folderOf({ 'web/tasks/main.yml': `- {name: ${task}, ping: }`, 'web/meta/main.yml': meta });
const roleArchive = (...args) => {
  const cwd = roleFolder(...args);
  must('tar', ['cf', 'web.tar', 'web'], { cwd });
  return readFileSync(join(cwd, 'web.tar'));
};
const wants = (version) => `collections: [{name: ./v${version}, type: dir}]`;

describe.each([CORES[0], CORES.at(-1)])('ansible-galaxy $release', ({ bin }) => {
  const env = {
    PATH: bin + delimiter + process.env.PATH,
    ANSIBLE_GALAXY_SERVER: 'http://127.0.0.1:9',
    ANSIBLE_HOME: folderOf(),
  };
  const install = (source) =>
    playgraph(['scan', source, '--isolated', '--install', '--cache-dir', folderOf(), '-f', 'json'], { env });
  const installed = (source) => {
    const { status, stdout, stderr } = install(source);
    expect(status, stderr).toBe(0);
    const { collections, tasks } = JSON.parse(stdout);
    return {
      version: collections.find(({ name }) => name === 'acme.cloud')?.version,
      tasks: tasks.filter(({ file }) => file.startsWith('@roles')).map(({ name }) => name),
    };
  };

  test("the root's file replaces a collection and keeps a role, as AWX's commands do", () => {
    const cwd = folderOf({
      'site.yml': play('acme.cloud.vm:', 'import_role: {name: web}'),
      ...cloud(1),
      ...cloud(2),
      'first.tar': roleArchive('first'),
      'second.tar': roleArchive('second'),
      'roles/requirements.yml': '- {src: first.tar, name: web}',
      'collections/requirements.yml': wants(2),
      'requirements.yaml': `${wants(1)}\nroles: [{src: second.tar, name: web}]`,
      'requirements.yml': wants(2),
    });
    const stage = folderOf();
    const staged = { ...env, ANSIBLE_COLLECTIONS_PATH: stage, ANSIBLE_ROLES_PATH: stage };
    for (const command of [
      'role install -r roles/requirements.yml',
      'collection install -r collections/requirements.yml',
      'install -r requirements.yaml',
    ])
      must('ansible-galaxy', command.split(' '), { cwd, env: staged });
    const ofJob = {
      version: readJson(join(stage, 'ansible_collections/acme/cloud/MANIFEST.json')).collection_info.version,
      tasks: readFileSync(join(stage, 'web/tasks/main.yml'), 'utf8').match(/first|second/g),
    };
    expect(ofJob).toEqual({ version: '1.0.0', tasks: ['first'] });
    expect(installed(cwd)).toEqual(ofJob);
  });

  test('a later range that is met, and a galaxy.yml, leave the collection as it is', () => {
    const project = folderOf({
      'site.yml': play('acme.cloud.vm:'),
      ...cloud(1),
      'collections/requirements.yml': wants(1),
      'requirements.yml': 'collections: [{name: acme.cloud, version: ">=1.0.0"}]',
      'galaxy.yml': '{namespace: acme, name: own, version: 1.0.0, dependencies: {acme.cloud: 2.0.0}}',
    });
    expect(installed(project).version).toBe('1.0.0');
  });

  test('a role is named by its src as written, wherever the project lies', () => {
    const names = ['a.tar.gz', 'files/b.tgz', 'c.tar', 'files/d', 'e'];
    const top = folderOf({
      'project/site.yml': play(...names.map((name) => `import_role: {name: ${name}}`)),
      'project/a.tar.gz': roleArchive('a'),
      'project/files/b.tgz': roleArchive('b'),
      'project/c.tar': roleArchive('c'),
      'project/d.tar': roleArchive('d'),
      'project/files/d': '',
      'project/e.tar': roleArchive('e'),
      'project/roles/requirements.yml':
        '[{src: a.tar.gz}, files/b.tgz, {name: c.tar}, {src: d.tar, name: files/d}, "e.tar,1.0,e"]',
    });
    renameSync(join(top, 'project'), join(top, 'c++'));
    expect(installed(join(top, 'c++')).tasks.sort()).toEqual(['a', 'b', 'c', 'd', 'e']);
  });

  const repository = join(roleFolder('a'), 'web');
  commitAll(repository);
  const password = `${'s3cr3t-'.repeat(6)}${'s3cr3t'.repeat(20)}`;

  test.each([
    ['files/absent.tar.gz', 'the project has no file files/absent.tar.gz'],
    ['site.yml', 'does not appear to be a valid tar archive'],
    ['acme.web', 'Connection refused'],
    ['"http://127.0.0.1:9/web.tar.gz"', 'failed to download the file'],
    [`"git+file://${repository}", version: v9`, "pathspec 'v9' did not match"],
    [`"git+http://me:${password}@127.0.0.1:9/web.git"`, 'Failed to connect'],
  ])('a failure names the role, the file and the cause, %#', (src, cause) => {
    const { status, stderr } = install(
      folderOf({
        'site.yml': play('ping:'),
        'web.tar': roleArchive('a'),
        'roles/requirements.yml': `- {name: sound, src: web.tar}\n- {name: frontend, src: ${src}}`,
      }),
    );
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: .* the role frontend was not installed: .* Fix roles\/requirements.yml, .*\n$/);
    expect(stderr).toContain(cause);
    expect(stderr).not.toMatch(/s3c|r3t|--ignore-errors/);
  });

  test("a collection's failure has git's own cause", () => {
    const requirements = `collections: [{name: "git+file://${repository}", version: v9}]`;
    expect(install(folderOf({ 'site.yml': play('ping:'), 'requirements.yml': requirements })).stderr).toMatch(
      /^error: .*pathspec 'v9' did not match.* Fix requirements.yml, .*\n$/,
    );
  });

  test.each([
    [
      'a collection that a later file replaces',
      (away) => ({
        ...cloud(1, `, dependencies: {"${away}/other": "*"}`),
        ...cloud(2),
        'collections/requirements.yml': wants(1),
        'requirements.yml': wants(2),
      }),
    ],
    [
      'a role with a slash in its name',
      (away) => ({
        'files/web.tar': roleArchive('a', `dependencies: [{src: ${away}/other.tar, name: other}]`),
        'roles/requirements.yml': '- files/web.tar',
      }),
    ],
  ])('a clone takes nothing of this machine through %s', (_, filesFor) => {
    const away = folderOf({
      'other/galaxy.yml': '{namespace: acme, name: other, version: 1.0.0, readme: a, authors: [A]}',
      'other.tar': roleArchive('other'),
    });
    const source = folderOf({ 'site.yml': play('ping:'), ...filesFor(away) });
    commitAll(source);
    expect(install(`file://${source}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('leads outside the source'),
    });
  });
});
