import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { OF_ANSIBLE } from '../../src/catalog/sources/execution-environment.js';
import { applyLayers } from '../../src/source/image-files.js';
import { collection, coverageOf, folderOf, play, queryFile } from '../support/index.js';
import { fileOf, tarOf } from '../support/sources.js';

const link = (linkpath) => ({ type: 'SymbolicLink', linkpath });
const RELEASE = ['usr/lib/python3.11/site-packages/ansible/release.py', "__version__ = '2.16.3'"];
const USUAL = 'usr/share/ansible/collections/ansible_collections/acme/cloud';
const QUERIES = `${USUAL}/extensions/audit/event_query.yml`;
const ROLE = ['opt/roles/web/tasks/main.yml', '- ping:'];

function imageOf(layers, Env = []) {
  const Layers = layers.map((_, index) => `${index}.tar`);
  const manifest = JSON.stringify([{ Config: 'config.json', Layers }]);
  const files = Layers.map((name, index) => [name, tarOf(layers[index])]);
  return fileOf(
    'ee.tar',
    tarOf([...files, ['config.json', JSON.stringify({ config: { Env } })], ['manifest.json', manifest]]),
  );
}

const cloudAt = (folder, queries) =>
  Object.entries(collection('acme.cloud', { queries, at: '.' })).map(([path, text]) => [
    path.replace('ansible_collections/acme/cloud', folder),
    text,
  ]);
const whole = (folder) => cloudAt(folder, ['acme.cloud.vm']);

test.each([
  ['its variable', [[ROLE]], ['ANSIBLE_ROLES_PATH=/none:/opt/roles/']],
  ['its config', [[ROLE], [['etc/ansible/ansible.cfg', '[defaults]\nroles_path = /opt/roles']]]],
  ['a config of its own', [[ROLE], [['opt/my.cfg', '[defaults]\nroles_path = roles']]], ['ANSIBLE_CONFIG=/opt/my.cfg']],
  [
    'a linked config',
    [[ROLE, ['srv/a', '[defaults]\nroles_path=/opt/roles']], [['root/.ansible.cfg', link('/srv/a')]]],
  ],
  ['a link in the usual place', [[ROLE], [['usr/share/ansible/roles', link('../../../../../opt/roles')]]]],
  ['a linked folder of its variable', [[ROLE, ['srv', link('opt')]]], ['ANSIBLE_ROLES_PATH=/srv/roles']],
])('a role of an image is found through %s', async (_, layers, variables) => {
  const collectionsPaths = [imageOf([[RELEASE], ...layers], variables)];
  const { tasks } = await coverageOf({ 'site.yml': '- {hosts: all, roles: [web]}' }, { collectionsPaths });
  expect(tasks.map(({ module }) => module)).toEqual(['ansible.builtin.ping']);
});

test.each([
  ['a link to a lower layer', [whole('src/cloud'), [[USUAL, link('/src/cloud')]]]],
  ['a link to a higher layer', [[[USUAL, link('/src/cloud')]], whole('src/cloud')]],
  ['two links', [[...whole('src/cloud-1'), ['src/cloud', link('cloud-1')], [USUAL, link('/src/cloud')]]]],
  ['a link above it', [[...whole(USUAL.replace('usr/share', 'data')), ['usr/share', link('/data')]]]],
  [
    'a hard link whose other name is gone',
    [
      [...cloudAt(USUAL), ['tmp/q', queryFile(['acme.cloud.vm'])], [QUERIES, { type: 'Link', linkpath: 'tmp/q' }]],
      [['.wh.tmp', '']],
    ],
  ],
  [
    'a linked virtual environment',
    [[...whole('v1/lib/python3.12/site-packages/ansible_collections/acme/cloud'), ['opt/venv', link('/v1')]]],
  ],
])("an image's collection is read through %s", async (_, layers) => {
  const collectionsPaths = [imageOf([[RELEASE], ...layers], ['PATH=/opt/venv/bin'])];
  const { tasks } = await coverageOf({ 'site.yml': play('acme.cloud.vm:') }, { collectionsPaths });
  expect(tasks.map(({ status }) => status)).toEqual(['covered']);
});

test('nothing else is kept, and no link leaves the image', async () => {
  const outside = folderOf({ secret: '' });
  const layer = tarOf([
    RELEASE,
    ROLE,
    ['usr/bin/big', 'bytes'],
    [`${USUAL}/all`, link('/')],
    [`${USUAL}/up`, link('/usr')],
    [`${USUAL}/loop`, link('loop')],
    [`${USUAL}/out`, link(`${'../'.repeat(12)}${outside}`)],
  ]);
  const unpacking = { shown: 'ee', limits: DEFAULT_LIMITS, progress: () => {} };
  const { root } = await applyLayers(
    { layers: [fileOf('layer', layer)], environment: {} },
    OF_ANSIBLE,
    folderOf(),
    unpacking,
  );
  const paths = [RELEASE[0], ROLE[0], 'usr/bin/big', `${USUAL}/out/secret`];
  expect(paths.filter((path) => existsSync(join(root, path)))).toEqual([RELEASE[0]]);
});
