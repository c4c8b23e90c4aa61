import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PlaygraphError, scan } from '../../src/index.js';
import { collection, coverageOf, folderOf, play, scanFiles, scanFolder } from '../support/index.js';

const places = ({ tasks }) => tasks.map(({ file, line }) => `${file}:${line}`);

test('one file is read with the project around it', async () => {
  const root = folderOf({
    '.git/HEAD': '',
    'ansible.cfg': '[defaults]\nroles_path = roles\ncollections_path = collections',
    'plays/site.yml': '- hosts: all\n  roles: [web]',
    'plays/other.yml': play('ping:'),
    'roles/web/meta/main.yml': 'collections: [acme.cloud]',
    'roles/web/tasks/main.yml': '- vm:',
    ...collection('acme.cloud', { queries: ['acme.cloud.vm'] }),
  });
  const playbook = (await scanFolder(join(root, 'plays/site.yml'))).coverage;
  expect(playbook.tasks).toMatchObject([
    {
      file: '@roles/web/tasks/main.yml',
      status: 'covered',
      query: { file: '@acme.cloud/extensions/audit/event_query.yml' },
    },
  ]);
  const taskFile = (await scanFolder(join(root, 'roles/web/tasks/main.yml'))).coverage;
  expect(taskFile.tasks).toMatchObject([{ file: 'main.yml', module: 'acme.cloud.vm' }]);
});

test('text is a source', async () => {
  const { coverage } = await scan({ text: '- mine: {}', name: 'snippet.yml' }, { isolated: true });
  expect(coverage.tasks).toMatchObject([
    { file: 'snippet.yml', action: 'mine', module: null, reason: 'module-missing' },
  ]);
});

test.each([
  [{ 'compose.yml': 'services: {}' }, /holds no Ansible content/],
  [{ 'site.yml': '- hosts: all\n tasks: [' }, /site.yml:2: This is not valid YAML/],
  [
    { 'site.yml': play('ping:'), '.playgraph.yml': 'exclude: []\nexemt: []' },
    /:2: exemt is not a setting. Did you mean exempt\?/,
  ],
])('a source that cannot be used is refused: %j', async (files, message) => {
  await expect(scanFiles(files)).rejects.toThrow(message);
  await expect(scanFiles(files)).rejects.toBeInstanceOf(PlaygraphError);
});

test('excluded files give no row, even when they are called', async () => {
  const files = { 'site.yml': play('include_tasks: old/a.yml'), 'old/a.yml': '- ping:', 'x/test_b.yml': play('ping:') };
  const coverage = await coverageOf({ ...files, '.playgraph.yml': 'exclude: [old/]' }, { exclude: ['test_*.yml'] });
  expect([places(coverage), coverage.diagnostics]).toEqual([['site.yml:3'], []]);
});
