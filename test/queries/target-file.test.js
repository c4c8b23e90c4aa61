// A query that applied before generate wrote a file applies after it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generate } from '../../src/index.js';
import { collection, filesIn, folderOf, play, queryFile, scanFolder } from '../support/index.js';

const HOME = 'collections/ansible_collections/acme/cloud';
const EMBEDDED = `${HOME}/extensions/audit/event_query.yml`;
const EXTERNAL = 'collections/ansible_collections/redhat/indirect_accounting/extensions/audit/external_queries';
const module = 'RETURN = """\nvm: {type: dict, contains: {id: {type: str}}}\n"""';
const OLD = queryFile(['acme.cloud.vm']);

const projectWith = (files) =>
  folderOf({
    'site.yml': play('acme.cloud.vm:', 'acme.cloud.disk:'),
    'queries/README.md': '',
    ...collection('acme.cloud', {
      version: '1.2.0',
      files: { 'plugins/modules/vm.py': module, 'plugins/modules/disk.py': module },
    }),
    ...files,
  });
const typesIn = async (root) =>
  (await scanFolder(root, { externalQueries: [join(root, 'queries')] })).coverage.modules.map(
    ({ status, deviceTypes }) => `${status} ${deviceTypes}`,
  );
const write = (root, { output, ...options }, said = []) =>
  generate(join(root, HOME), {
    isolated: true,
    output: output && join(root, output),
    onWarning: (line) => said.push(line),
    ...options,
  });

test.each([
  ["-o onto the collection's file", { [EMBEDDED]: OLD }, { output: EMBEDDED, missing: true }],
  ['the same without --missing', { [EMBEDDED]: OLD }, { output: EMBEDDED }],
  ['-o through a symlink', { [EMBEDDED]: OLD, 'link.yml': { link: EMBEDDED } }, { output: 'link.yml' }],
  ['--write over an external file', { [`${EXTERNAL}/acme.cloud.1.0.0.yml`]: OLD }, { write: true }],
  ['-o over an external file', { [`${EXTERNAL}/acme.cloud.1.0.0.yml`]: OLD }, { output: EMBEDDED }],
  ['--external beside an older file', { 'queries/acme.cloud.1.1.0.yml': OLD }, { external: true, output: 'queries' }],
  [
    '--external over an installed file',
    { [`${EXTERNAL}/acme.cloud.1.2.0.yml`]: OLD },
    { external: true, output: 'queries' },
  ],
  [
    '-o with the name of an external file',
    { 'queries/acme.cloud.1.1.0.yml': OLD },
    { output: 'queries/acme.cloud.1.2.0.yml' },
  ],
])('%s adds the missing query and keeps the other', async (_, files, options) => {
  const root = projectWith(files);
  expect(await typesIn(root)).toEqual(['uncovered ', 'covered vpc']);
  expect((await write(root, options)).drafts).toMatchObject([{ fqcn: 'acme.cloud.disk' }]);
  expect(await typesIn(root)).toEqual([expect.stringMatching(/^covered/), 'covered vpc']);
  const written = filesIn(root);
  await write(root, options);
  expect(filesIn(root)).toEqual(written);
});

test('no exact key takes a module from a wildcard', async () => {
  const root = projectWith({ 'queries/acme.cloud.1.1.0.yml': queryFile(['acme.cloud.*']) });
  expect(await write(root, { external: true, output: 'queries' })).toMatchObject({ drafts: [], file: null });
  expect(await typesIn(root)).toEqual(['covered vpc', 'covered vpc']);
});

test('a new embedded file says what it hides', async () => {
  const said = [];
  await write(projectWith({ [`${EXTERNAL}/acme.cloud.1.0.0.yml`]: OLD }), { write: true }, said);
  await write(projectWith({}), { write: true }, said);
  expect(said).toEqual([
    expect.stringContaining('makes AWX ignore acme.cloud.1.0.0.yml'),
    expect.stringContaining('AWX ignores every external query file'),
  ]);
});

test.each([
  [{ [EMBEDDED]: OLD }, { external: true, output: 'queries' }, 'AWX would never read'],
  [{}, { output: 'site.yml' }, 'Fix it'],
  [{ 'vars.yml': 'a: 1' }, { output: 'vars.yml' }, 'is not a query file'],
  [{ 'draft.yml': 'a.b.c: [' }, { output: 'draft.yml' }, 'Fix it'],
])('a write that would be lost, or lose a file, is refused: %#', async (files, options, message) => {
  const root = projectWith(files);
  const before = filesIn(root);
  await expect(write(root, options)).rejects.toThrow(message);
  expect(filesIn(root)).toEqual(before);
});

test('--write follows no symlink out of the collection', async () => {
  const away = folderOf();
  await expect(write(projectWith({ [`${HOME}/extensions`]: { link: away } }), { write: true })).rejects.toThrow(
    'leads outside',
  );
  expect(readdirSync(away)).toEqual([]);
});

test("a draft keeps its owner's edits, and with no file the text is only given back", async () => {
  const root = projectWith({ 'draft.yml': `# Mine\n${OLD}` });
  await write(root, { output: 'draft.yml' });
  expect(readFileSync(join(root, 'draft.yml'), 'utf8')).toMatch(/^# Mine\nacme.cloud.vm:\n.*vpc[^]*acme.cloud.disk:/);
  expect(await write(root, {})).toMatchObject({ file: null, text: expect.stringContaining('acme.cloud.vm:') });
});
