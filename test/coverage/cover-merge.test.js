// Real git makes the conflicts, and cover resolves them.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import {
  addFiles,
  cloud,
  coverIn,
  edit,
  gitIn,
  QUERIES,
  queriesIn,
  queryOf,
  returning,
  WRITTEN,
} from '../support/cover.js';
import { filesIn, folderOf, play, scanFolder } from '../support/index.js';

const uses = (module) => ({ [`${module}.yml`]: play(`acme.cloud.${module}: {name: a}`) });
const append = (project, file, text) => edit(join(project, WRITTEN, file), (present) => present + text);
const byHand = (key, name) =>
  `\n# Written for ${name}.\n${key}:\n  query: >-\n    ${queryOf('host', `"${name}-\\(.id)"`)}\n`;
const textOf = (project, file) => readFileSync(join(project, WRITTEN, file), 'utf8');

/** A project in the middle of a merge of two branches, each of which was changed and then covered. */
async function merging(ours, theirs, style = 'merge') {
  const files = { 'plugins/modules/bucket.py': returning('bucket', 'Manage a cloud bucket') };
  const project = folderOf({ ...cloud({ files }), ...uses('server') });
  const git = gitIn(project);
  git('init', '-qb', 'main');
  const commit = async (change) => {
    change(project);
    await coverIn(project);
    git('add', '-A');
    git('commit', '-qm', 'Cover');
  };
  await commit(() => {});
  git('checkout', '-qb', 'other');
  await commit(theirs);
  git('checkout', '-q', 'main');
  await commit(ours);
  expect(git('-c', `merge.conflictStyle=${style}`, 'merge', 'other').stdout).toContain('CONFLICT');
  return project;
}

test.each(['merge', 'diff3', 'zdiff3'])('both sides are kept, with the conflict style %s', async (style) => {
  const side = (module, name) => (project) => {
    addFiles(project, uses(module));
    append(project, QUERIES, byHand(`acme.${name}.host`, name));
    append(
      project,
      'galaxy.yml',
      `${name === 'ours' ? 'license: [MIT]' : 'homepage: https://example.org'}\nissues: ${name}\n`,
    );
    append(project, 'README.md', `A note of ${name}.\n`);
  };
  const project = await merging(side('volume', 'ours'), side('bucket', 'theirs'), style);
  const foretold = (await scanFolder(project)).coverage.afterCover?.summary;
  const report = await coverIn(project);
  expect(report).toMatchObject({ after: { ...foretold, percent: 100 }, diagnostics: [], renamed: [] });
  expect(report.queries.map(({ module, origin }) => `${module} ${origin}`).sort()).toEqual([
    'acme.cloud.bucket draft',
    'acme.cloud.server draft',
    'acme.cloud.volume draft',
    'acme.ours.host user',
    'acme.theirs.host user',
  ]);
  expect(textOf(project, QUERIES)).toContain(byHand('acme.theirs.host', 'theirs'));
  expect(parse(textOf(project, 'galaxy.yml'))).toMatchObject({
    namespace: 'playgraph',
    name: 'project_resource_reporting',
    version: report.collection.version,
    license: ['MIT'],
    homepage: 'https://example.org',
    issues: 'ours',
  });
  expect(textOf(project, 'galaxy.yml')).toContain('# issues: theirs');
  expect(textOf(project, 'README.md')).toMatch(/\nA note of ours.\nA note of theirs.\n$/);
  expect((await coverIn(project)).files).toEqual([]);
});

test('of two edits of one query ours applies, theirs stays as a comment, and the change of names is shown', async () => {
  const names = (prefix) => (project) =>
    edit(join(project, WRITTEN, QUERIES), (text) => text.replace('acme.cloud:vm', prefix));
  const project = await merging(names('ours'), names('theirs'));
  expect((await coverIn(project)).renamed).toMatchObject([{ old: 'theirs:id-1', new: 'ours:id-1' }]);
  expect(textOf(project, QUERIES)).toMatch(/^# .*"theirs:/m);
});

test("a user's query goes before one that cover wrote on our side", async () => {
  const project = await merging(
    (folder) => addFiles(folder, uses('volume')),
    (folder) => append(folder, QUERIES, byHand('acme.cloud.volume', 'theirs')),
  );
  await coverIn(project);
  expect(queriesIn(project)['acme.cloud.volume'].query).toContain('theirs-');
});

test('a key that a merge left twice, and a second copy under another name, become one', async () => {
  const project = folderOf({ ...cloud(), ...uses('server') });
  await coverIn(project);
  cpSync(join(project, WRITTEN), join(project, `${WRITTEN}_z`), { recursive: true });
  edit(join(project, WRITTEN, QUERIES), (text) =>
    text.replace('\nacme.cloud.server:', `${byHand('acme.cloud.server', 'mine')}$&`),
  );
  addFiles(project, { [`${WRITTEN}/docs/why.md`]: 'Our reasons' });
  await coverIn(project);
  expect(Object.keys(filesIn(project)).filter((name) => name.startsWith(`${WRITTEN}/`))).toEqual([]);
  expect(queriesIn(project, `${WRITTEN}_z`)['acme.cloud.server'].query).toContain('mine-');
  expect(filesIn(project)[`${WRITTEN}_z/docs/why.md`]).toBe('Our reasons');
});

test.each([
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['a byte-order mark', (text) => `\uFEFF${text}`],
  ['no last line end', (text) => text.trimEnd()],
  ['a document end', (text) => `${text}...\n`],
  ['flow style', (text) => JSON.stringify(parse(text))],
])('files that were saved with %s get a new query like any others', async (_, save) => {
  const project = folderOf({ ...cloud(), ...uses('server') });
  await coverIn(project);
  for (const file of [QUERIES, 'galaxy.yml', 'meta/runtime.yml']) edit(join(project, WRITTEN, file), save);
  addFiles(project, uses('volume'));
  expect(await coverIn(project)).toMatchObject({
    after: { percent: 100 },
    queries: [{ origin: 'draft' }, { origin: 'draft' }],
  });
  expect((await coverIn(project)).files).toEqual([]);
});

test('a galaxy.yml that is no YAML is refused with its line, and nothing is written', async () => {
  const project = folderOf({ ...cloud(), ...uses('server') });
  await coverIn(project);
  append(project, 'galaxy.yml', 'license: [MIT\n');
  addFiles(project, uses('volume'));
  const before = filesIn(project);
  await expect(coverIn(project)).rejects.toThrow(/galaxy.yml:\d+: .*Fix it/);
  expect(filesIn(project)).toEqual(before);
});
