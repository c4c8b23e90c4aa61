// What cover wrote reaches a job that starts from a fresh clone.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { replay } from '../../dist/index.js';
import { CORES } from '../support/ansible.js';
import { cloud, coverIn, QUERIES, WRITTEN } from '../support/cover.js';
import { fixture, folderOf, must, readJson } from '../support/index.js';

let home, clone, report;

beforeAll(async () => {
  // The modules lie on a default path, which the new ansible.cfg must keep.
  home = folderOf(cloud({ at: '.ansible/collections' }));
  const project = folderOf({
    'plays/site.yml':
      '- {hosts: all, gather_facts: false, tasks: [{acme.cloud.server: {name: "{{ item }}"}, loop: [a, b, a]}]}',
    '.gitignore': 'collections/\n*.cfg\n',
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

test.each([CORES[0], CORES.at(-1)])('ansible-galaxy $release builds and installs it', ({ bin }) => {
  const cwd = folderOf();
  const galaxy = (...args) => must(join(bin, 'ansible-galaxy'), ['collection', ...args], { cwd, env: { HOME: cwd } });
  galaxy('build', join(clone, WRITTEN));
  const { name, version } = report.collection;
  galaxy('install', `${name.replace('.', '-')}-${version}.tar.gz`, '--offline', '-p', 'collections');
  expect(readFileSync(join(cwd, WRITTEN, QUERIES), 'utf8')).toBe(readFileSync(join(clone, WRITTEN, QUERIES), 'utf8'));
});
