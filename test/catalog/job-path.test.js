// AWX sets a job's collection path itself. test/ansible/listing.test.js holds the same cases to real runs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isOnJobPath, withCollectionsPath } from '../../src/catalog/add-collections-path.js';
import { entriesForAwx } from '../../src/catalog/job-path.js';
import { check } from '../../src/index.js';
import { addFiles, cloud, coverIn } from '../support/cover.js';
import { collection, coverageOf, folderOf, play, playgraph, queryFile, scanFolder } from '../support/index.js';
import { cloudAt, JOB_PATHS, SITE } from '../support/job-paths.js';
import { fileOf, tarOf } from '../support/sources.js';

const config = (settings) => ({ 'ansible.cfg': `[defaults]\n${settings}\n` });

test.each(JOB_PATHS)('with $name', async ({ files, playbook, local, job, cause }) => {
  const [project, options] = [folderOf(files), { isolated: true, ansibleCore: '2.16', from: playbook }];
  const [task] = (await scanFolder(project, options)).coverage.tasks;
  expect(task).toMatchObject(
    job ? { status: 'covered' } : { reason: 'collection-missing', detail: expect.stringContaining(cause) },
  );
  expect(task.missingCollection).toBeUndefined();
  const { findings } = await check(project, { ...options, only: ['unresolved-module'] });
  expect(findings.length === 0).toBe(local);
});

test('the plural is named as the cause also where Ansible no longer reads it, and no checkout stands in', async () => {
  const checkout = { 'vendor/ansible_collections/acme/cloud/galaxy.yml': '{namespace: acme, name: cloud}' };
  const built = cloudAt('vendor');
  const unbuilt = Object.fromEntries(Object.entries(built).filter(([path]) => !path.endsWith('MANIFEST.json')));
  for (const files of [built, { ...unbuilt, ...checkout }]) {
    const { tasks } = await coverageOf({ ...files, ...config('collections_paths = vendor'), 'site.yml': SITE });
    expect(tasks[0]).toMatchObject({ status: 'unknown', detail: expect.stringContaining('collections_paths') });
  }
});

test("a subfolder's ansible.cfg serves no job, unless that folder is a clone of its own", async () => {
  const files = {
    ...cloudAt('a/vendor'),
    'a/ansible.cfg': '[defaults]\ncollections_path = vendor\n',
    'a/site.yml': SITE,
  };
  expect((await coverageOf(files)).tasks[0].detail).toContain('only a/ansible.cfg:2');
  expect((await coverageOf({ ...files, 'a/.git/HEAD': '' })).summary.covered).toBe(1);
});

test('a job searches the defaults also when ansible.cfg sets a path', () => {
  const env = {
    HOME: folderOf(cloudAt('.ansible/collections')),
    ANSIBLE_COLLECTIONS_PATH: '',
    ANSIBLE_HOME: undefined,
  };
  const { stdout } = playgraph(
    ['scan', folderOf({ ...config('collections_path = vendor'), 'site.yml': SITE }), '-f', 'json'],
    { env },
  );
  expect(JSON.parse(stdout).summary.covered).toBe(1);
});

test("an image's own path serves a job only if the project names it too", async () => {
  const layer = tarOf(Object.entries(cloudAt('opt/ours')));
  const image = fileOf(
    'ee.tar',
    tarOf([
      ['layer.tar', layer],
      ['config.json', JSON.stringify({ config: { Env: ['ANSIBLE_COLLECTIONS_PATH=/opt/ours'] } })],
      ['manifest.json', JSON.stringify([{ Config: 'config.json', Layers: ['layer.tar'] }])],
    ]),
  );
  const options = { isolated: true, collectionsPaths: [image] };
  const project = folderOf({ 'site.yml': SITE });
  expect((await scanFolder(project, options)).coverage.tasks[0].detail).toContain('Add /opt/ours to collections_path');
  expect((await check(project, { ...options, only: ['unresolved-module'] })).findings).toEqual([]);
  expect(playgraph(['index', project, '--isolated', '--collections-path', image]).stderr).toMatch(
    /left out, such as acme.cloud[^]*No collection was found/,
  );
  addFiles(project, config('collections_path = /opt/ours'));
  expect((await scanFolder(project, options)).coverage.summary.covered).toBe(1);
});

test.each([
  ['collections_path = a:b ; c', ['a', 'b ; c']],
  ['; collections_path = a', []],
  ['base = x\ncollections_path = %(base)s/100%%', ['x/100%']],
  ['collections_path = %(gone)s', undefined],
  ['collections_path = %(collections_path)s', undefined],
  ['log_path = 100%\ncollections_path = a', ['a']],
])('AWX reads %j', (settings, entries) => {
  expect(entriesForAwx(`[defaults] ; ours\n${settings}\n`)).toEqual(entries);
});

test.each([
  ['collections_path = a ; b: c\n', '; b: c\ncollections_path = a:./collections\n'],
  ['collections_path = a:./collections\t; 100% ours\r\n', '; 100% ours\r\ncollections_path = a:./collections\r\n'],
  ['  x = 1\n  Collections_Path: a ; b', '  x = 1\n  ; b\n  Collections_Path: a:./collections'],
  ['collections_path = ./collections:a ; b\n', 'collections_path = ./collections:a ; b\n'],
  [
    'collections_path = ; b\n',
    '; b\ncollections_path = ~/.ansible/collections:/usr/share/ansible/collections:./collections\n',
  ],
])('cover makes %j work for both readers', (before, after) => {
  const text = withCollectionsPath(`[defaults]\n${before}`, '/p');
  expect([text, isOnJobPath(text, '/p'), withCollectionsPath(text, '/p')]).toEqual([
    `[defaults]\n${after}`,
    true,
    text,
  ]);
});

test.each([
  ['collections_path = ./vendor:./collections ; pinned', 'comment', /; pinned\ncollections_path = .*\.\/collections\n/],
  ['collections_paths = ./collections', 'collections_paths', /collections_path = \.\/collections:/],
  [
    'roles_path = 100%\ncollections_path = ./collections',
    'contains a %',
    /^\[defaults\]\nroles_path = 100%\ncollections_path = \.\/collections\n$/,
  ],
])('queries that %j hides do not count until cover runs again', async (settings, cause, mended) => {
  const project = folderOf({ ...config(''), 'plays/site.yml': play('acme.cloud.server:') });
  const options = { collectionsPaths: [folderOf(cloud({ at: '.' }))], ansibleCore: '2.16' };
  await coverIn(project, options);
  addFiles(project, config(settings));
  const { tasks, afterCover } = (await scanFolder(project, options)).coverage;
  expect([tasks[0].status, tasks[0].detail, afterCover.summary.covered]).toEqual([
    'uncovered',
    expect.stringContaining(cause),
    1,
  ]);
  expect((await coverIn(project, options)).after.covered).toBe(1);
  expect(readFileSync(join(project, 'ansible.cfg'), 'utf8')).toMatch(mended);
});

test.each([
  ['plays/site.yml', 'collections_path = ./vendor ; pinned'],
  ['site.yml', 'collections_path = ./vendor ; pinned'],
  ['site.yml', 'collections_paths = ./vendor'],
])('cover promises no more than it gives for %s and %j', async (playbook, settings) => {
  const project = folderOf({ ...cloud({ at: 'vendor' }), ...config(settings), [playbook]: play('acme.cloud.server:') });
  const [dry, real] = [
    await coverIn(project, { ansibleCore: '2.16', dryRun: true }),
    await coverIn(project, { ansibleCore: '2.16' }),
  ];
  expect(dry.after.covered).toBeLessThanOrEqual(real.after.covered);
  expect(real.after.covered === 1).toBe(!real.notes.join().includes('A job does not find acme.cloud'));
});

test("Red Hat's queries are mentioned once, and only where one could apply", () => {
  const mentions = (files, ...flags) =>
    playgraph([
      'scan',
      folderOf({ ...files, 'site.yml': play('acme.cloud.reboot:') }),
      '--isolated',
      ...flags,
    ]).stdout.split('vendor_collections').length - 1;
  const external = folderOf({ 'acme.other.1.0.0.yml': queryFile(['acme.other.vm']) });
  const withOwnFile = collection('acme.cloud', { modules: ['reboot', 'vm'], queries: ['acme.cloud.vm'] });
  expect([mentions(cloud()), mentions(cloud(), '--external-queries', external), mentions(withOwnFile)]).toEqual([
    1, 0, 0,
  ]);
});
