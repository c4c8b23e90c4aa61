import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { buildIndex } from '../../src/index.js';
import {
  collection,
  copyOf,
  coverageOf,
  fixture,
  folderOf,
  play,
  playgraph,
  readJson,
  scanFolder,
  schemaErrors,
} from '../support/index.js';
import { fileOf, tarOf } from '../support/sources.js';

const verdicts = ({ tasks }) =>
  Object.fromEntries(
    tasks.map(({ name, module, reportedAs, status, reason, query }) => [
      name,
      [module, reportedAs, status, reason, query?.version],
    ]),
  );

test('the estate gives the same statuses from an index', async () => {
  const [project, file] = [copyOf(fixture('estate')), join(folderOf(), 'index.json')];
  expect(playgraph(['index', project, '--isolated', '-o', file]).status).toBe(0);
  renameSync(join(project, 'collections'), join(folderOf(), 'away'));
  const { coverage } = await scanFolder(project, { index: file, isolated: false });
  expect(verdicts(coverage)).toEqual(verdicts((await scanFolder(fixture('estate'))).coverage));
  expect(schemaErrors('index', readJson(file))).toEqual([]);
  expect(await buildIndex(project, { index: file })).toEqual(readJson(file));
  expect(playgraph(['index', '--list', '--index', file]).stdout).toMatch(
    /acme\.cloud +1\.2\.0 +4 +1 +embedded\n[^]*7 collections/,
  );
});

test('an index has specs with their fragments, and no secret', async () => {
  const module = `DOCUMENTATION = r'''\nshort_description: A VM\nextends_documentation_fragment: [acme.cloud.auth.more, backup, acme.gone.x]\noptions:\n  token: {required: true}\n'''\nRETURN = """\nid: {type: str, sample: "\\u00e9"}\n"""`;
  const files = {
    'plugins/modules/vm.py': module,
    'plugins/modules/win.ps1': '',
    'plugins/modules/win.yml': 'DOCUMENTATION: {options: {a: {choices: {x: one, y: two}}}}',
    'plugins/doc_fragments/auth.py':
      "class ModuleDocFragment:\n    MORE = '''\noptions:\n  token: {type: str, required: false}\n'''",
    'roles/r/defaults/main.yml':
      'a: !vault |\n  $ANSIBLE_VAULT;1.1;AES256\n  61626364\nb: https://me:hunter2@example.com',
  };
  const index = await buildIndex(folderOf(collection('acme.cloud', { files })), { isolated: true });
  expect(index.collections[0].modules).toMatchObject([
    {
      name: 'vm',
      summary: 'A VM',
      options: { token: { type: 'str', required: true }, backup: { type: 'bool' } },
      returns: { id: { sample: 'é' } },
      gaps: ['The doc fragment acme.gone.x was not found.'],
    },
    { name: 'win', options: { a: { choices: ['x', 'y'] } }, returns: null },
  ]);
  expect(JSON.stringify(index)).not.toMatch(/61626364|hunter2/);
});

test.each([
  ['{', /not valid JSON/],
  ['{"format": "playgraph-coverage"}', /not a playgraph index/],
  ['{"format": "playgraph-index", "version": 2}', /newer than this playgraph/],
  ['{"format": "playgraph-index", "version": 1}', /damaged/],
])('the index %s is refused', async (text, cause) => {
  await expect(scanFolder(fixture('estate'), { index: fileOf('index.json', text) })).rejects.toThrow(cause);
});

test('a layer may end with the last byte of its last file, as those of umoci do, but no earlier', async () => {
  const text = 'some text';
  const layer = tarOf([['usr/share/ansible/collections/ansible_collections/acme/cloud/plugins/modules/vm.py', text]]);
  const moduleWith = async (length) => {
    const manifest = JSON.stringify([{ Config: 'c.json', Layers: ['l.tar'] }]);
    const image = fileOf(
      'ee.tar',
      tarOf([
        ['manifest.json', manifest],
        ['c.json', '{}'],
        ['l.tar', layer.subarray(0, 512 + length)],
      ]),
    );
    return (await coverageOf({ 'a.yml': '- acme.cloud.vm:' }, { collectionsPaths: [image] })).tasks[0].reason;
  };
  expect(await moduleWith(text.length)).toBe('no-query');
  await expect(moduleWith(text.length - 1)).rejects.toThrow('truncated');
});

test("an image's layers, whiteouts and links are applied, and its ansible-core is modelled", async () => {
  const at = 'usr/share/ansible/collections';
  const base = `${at}/ansible_collections/acme`;
  const installed = (name, options) => Object.entries(collection(name, { at, queries: [`${name}.*`], ...options }));
  const layers = [
    [
      ...installed('acme.a', { modules: ['vm', 'old'] }),
      ...installed('acme.b'),
      ...installed('acme.c'),
      ['usr/lib/python3.9/site-packages/ansible/release.py', "__version__ = '2.15.3'"],
    ],
    [
      [`${base}/a/plugins/modules/.wh.old.py`, ''],
      [`${base}/a/plugins/modules/link.py`, { type: 'SymbolicLink', linkpath: `/${base}/a/plugins/modules/vm.py` }],
      [`${base}/.wh.b`, ''],
      [`${base}/c/plugins/modules/new.py`, ''],
      [`${base}/c/.wh..wh..opq`, ''],
    ],
  ];
  const image = fileOf(
    'ee.tar',
    tarOf([
      ['manifest.json', JSON.stringify([{ Config: 'c.json', Layers: ['0/layer.tar', '1/layer.tar'] }])],
      ['c.json', '{}'],
      ['0/layer.tar', tarOf(layers[0])],
      ['1/layer.tar', gzipSync(tarOf(layers[1]))],
    ]),
  );
  const files = {
    'site.yml': play(
      'acme.a.link:',
      'acme.a.old:',
      'acme.b.vm:',
      'acme.c.vm:',
      'acme.c.new:',
      'community.general.terraform:',
    ),
  };
  const coverage = await coverageOf(files, { collectionsPaths: [image], isolated: false });
  expect(coverage.ansibleCore).toBe('2.15');
  expect(coverage.tasks.map(({ reason }) => reason)).toEqual([
    null,
    'module-missing',
    'collection-missing',
    'module-missing',
    'no-query',
    'collection-missing',
  ]);
  const damaged = fileOf('ee.tar', readFileSync(image).toString('latin1').replace('"1/layer', '"2/layer'));
  await expect(
    coverageOf(files, { collectionsPaths: [fileOf('ee.tar', Buffer.from(readFileSync(damaged, 'utf8'), 'latin1'))] }),
  ).rejects.toThrow('it lacks 2/layer.tar');
});

test("the project's own collection and role are read from the checkout, though an older index holds them", async () => {
  const role = (task) => folderOf({ 'web/tasks/main.yml': task });
  const older = await buildIndex(folderOf(collection('acme.cloud', { queries: ['acme.cloud.vm'] })), {
    isolated: true,
    rolesPaths: [role('- ping:')],
  });
  const files = {
    'ansible.cfg': '[defaults]\nroles_path = shared',
    'shared/web/tasks/main.yml': '- acme.cloud.vm:',
    'site.yml': '- {hosts: all, roles: [web]}',
    ...collection('acme.cloud'),
  };
  const { coverage } = await scanFolder(folderOf(files), { index: fileOf('index.json', JSON.stringify(older)) });
  expect(coverage.tasks).toMatchObject([{ file: 'shared/web/tasks/main.yml', status: 'uncovered' }]);
});
