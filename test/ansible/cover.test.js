// What cover wrote reaches a job that starts from a fresh clone.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { replay } from '../../src/index.js';
import { CORES, LINT, runJob } from '../support/ansible.js';
import {
  addFiles,
  cloud,
  coverIn,
  QUERIES,
  queryFileOf,
  releasedCollection,
  returning,
  WRITTEN,
} from '../support/cover.js';
import { collection, fixture, folderOf, must, readJson, run } from '../support/index.js';

let home, clone, report;

beforeAll(async () => {
  // The modules lie on a default path, and the user has settings that a project's ansible.cfg would hide.
  home = folderOf({ ...cloud({ at: '.ansible/collections' }), '.ansible.cfg': '[defaults]\nremote_user = deploy\n' });
  const project = folderOf({
    'plays/site.yml':
      '- {hosts: all, gather_facts: false, tasks: [{acme.cloud.server: {name: "{{ item }}"}, loop: [a, b, a]}]}',
    '.gitignore': 'collections\n*.cfg\n',
  });
  report = await coverIn(project, { collectionsPaths: [join(home, '.ansible/collections')] });
  const git = (...args) =>
    must('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.org', ...args], { cwd: project });
  clone = folderOf();
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'Cover');
  git('clone', '-q', '.', clone);
});

test.each(CORES.slice(1))('on $release, a playbook in a subfolder has the queries and is counted', async ({ bin }) => {
  const data = folderOf({
    'inventory/hosts': `localhost ansible_connection=local ansible_python_interpreter=${bin}/python3`,
  });
  const env = {
    HOME: home,
    PATH: `${bin}:${process.env.PATH}`,
    ANSIBLE_CALLBACK_PLUGINS: fixture('callbacks'),
    INSTALLED_QUERIES: join(data, 'installed.json'),
    PYTHONDONTWRITEBYTECODE: '1',
  };
  must(join(bin, 'ansible-runner'), ['run', data, '--project-dir', clone, '-p', 'plays/site.yml', '-i', 'job'], {
    env,
  });
  expect(readJson(env.INSTALLED_QUERIES)[report.collection.name]).toEqual({
    version: report.collection.version,
    queries: readFileSync(join(clone, WRITTEN, QUERIES), 'utf8'),
  });
  const options = { project: clone, isolated: true, collectionsPaths: [join(home, '.ansible/collections')] };
  const { nodes, jobLost } = await replay(join(data, 'artifacts/job'), options);
  expect([jobLost, nodes.map(({ count }) => count)]).toEqual([false, [2, 1]]);
});

test("the user's own settings still apply in the project", () => {
  const dump = must(join(CORES.at(-1).bin, 'ansible-config'), ['dump', '--only-changed'], {
    cwd: clone,
    env: { HOME: home },
  });
  expect(dump).toMatch(/DEFAULT_REMOTE_USER\(.*\) = deploy/);
});

test.each([
  ['a new collection', () => ({})],
  ['one that an earlier release wrote', releasedCollection],
])('a project that passes ansible-lint passes it with %s', async (_, files) => {
  const foreign =
    '.volume | objects | {name: "v-\\(.id)", canonical_facts: {id}} | . + {facts: {}} | .facts.device_type = "vpc"';
  const site = folderOf({
    ...cloud({
      at: '.',
      files: {
        'plugins/modules/volume_info.py': returning('volume', 'Describe a cloud volume'),
        [QUERIES]: queryFileOf({ 'acme.cloud.reboot': '[]', 'acme.cloud.volume_info': foreign }),
      },
    }),
    ...collection('amazon.aws', { at: '.', version: '12.0.0', modules: ['ec2_tag'] }),
  });
  const tasks = ['acme.cloud.server', 'acme.cloud.volume', 'acme.cloud.reboot', 'amazon.aws.ec2_tag'].map(
    (module) => `    - name: Run ${module}\n      ${module}:\n        name: a\n`,
  );
  const cwd = folderOf({
    'plays/site.yml': `---\n- name: Make things\n  hosts: all\n  tasks:\n${tasks.join('')}`,
    '.ansible-lint': '---\nskip_list: [args]\n',
  });
  const env = { HOME: folderOf(), ANSIBLE_COLLECTIONS_PATH: site, PATH: `${LINT}:${process.env.PATH}` };
  const lint = () =>
    run(join(LINT, 'ansible-lint'), ['--offline', '--strict', '--nocolor', '-f', 'pep8'], { cwd, env });
  expect(lint()).toMatchObject({ status: 0 });
  addFiles(cwd, files());
  const { queries } = await coverIn(cwd, { collectionsPaths: [site], ansibleCore: '2.18' });
  expect(queries.length).toBeGreaterThan(2);
  expect(lint()).toMatchObject({ status: 0, stdout: '' });
});

test.each([CORES[0], CORES.at(-1)])('ansible-galaxy $release builds and installs it', ({ bin }) => {
  const cwd = folderOf();
  const galaxy = (...args) => must(join(bin, 'ansible-galaxy'), ['collection', ...args], { cwd, env: { HOME: cwd } });
  galaxy('build', join(clone, WRITTEN));
  const { name, version } = report.collection;
  galaxy('install', `${name.replace('.', '-')}-${version}.tar.gz`, '--offline', '-p', 'collections');
  expect(readFileSync(join(cwd, WRITTEN, QUERIES), 'utf8')).toBe(readFileSync(join(clone, WRITTEN, QUERIES), 'utf8'));
});

test.each([
  ['its ansible.cfg', { 'ansible.cfg': '[defaults]\nforks = 2\n' }],
  ['a variable', { 'plays/group_vars/all.yml': 'size: 1\n' }],
])('--inject-invocation puts the arguments in the results of the newest release, through %s', async (_, files) => {
  const query = '.invocation.module_args | objects | {name, canonical_facts: {name}, facts: {device_type: "vpc"}}';
  const project = folderOf({
    'plays/site.yml':
      '- {hosts: all, gather_facts: false, tasks: [{acme.cloud.server: {name: a}, delegate_to: localhost}]}',
    'plays/collections': { link: '../collections' },
    ...cloud({ files: { [QUERIES]: queryFileOf({ 'acme.cloud.server': query }) } }),
    ...files,
  });
  const counted = async () => {
    const { artifacts } = runJob(project, CORES.at(-1), 'plays/site.yml');
    return (await replay(artifacts, { project, isolated: true })).nodes.map(({ name }) => name);
  };
  expect(await counted()).toEqual([]);
  await coverIn(project, { injectInvocation: true });
  expect(await counted()).toEqual(['a']);
});
