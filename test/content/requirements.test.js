import { expect, test } from 'vitest';
import { satisfies } from '../../src/catalog/versions.js';
import { collection, coverageOf, folderOf, play, playgraph, problemsOf } from '../support/index.js';

const site = { 'site.yml': play('acme.cloud.vm:'), ...collection('acme.cloud', { version: '1.10.0' }) };

test.each([
  ['requirements.yml', 'collections:\n  - {name: acme.cloud, version: ">=2.0.0"}\n  - acme.gone', 2],
  ['collections/requirements.yaml', 'collections:\n  - acme.cloud:<1.10\n  - name: acme.gone', 2],
  ['galaxy.yml', 'namespace: a\nname: b\ndependencies:\n  acme.cloud: 1.1.0\n  acme.gone: "*"', 4],
  [
    'execution-environment.yml',
    'dependencies:\n  galaxy:\n    collections:\n      - ./acme-cloud-2.0.0.tar.gz\n      - acme.gone',
    4,
  ],
])('%s: a wrong version and a missing collection', async (file, text, line) => {
  const coverage = await coverageOf({ ...site, [file]: text });
  expect(problemsOf(coverage)).toEqual([
    `warning requirement-version ${file}:${line}`,
    `warning requirement-missing ${file}:${line + 1}`,
  ]);
  expect(coverage.collections).toContainEqual({ name: 'acme.gone', version: null, installed: false });
});

test('an execution environment may name a requirements file, and a bare 1.10 is no 1.1', async () => {
  const files = {
    'execution-environment.yml': 'dependencies: {galaxy: ee/deps.yml}',
    'ee/deps.yml': 'collections:\n  - name: acme.cloud\n    version: 1.10\n  - acme.gone',
  };
  expect(problemsOf(await coverageOf({ ...site, ...files }))).toEqual(['warning requirement-missing ee/deps.yml:4']);
});

test('a collection that is used but not declared comes with the line to add', async () => {
  const { diagnostics } = await coverageOf({
    ...site,
    ...collection('acme.other'),
    'requirements.yml': 'collections: [acme.other]',
  });
  const message =
    'acme.cloud is used but not declared. Add under collections: in requirements.yml: - {name: acme.cloud, version: ">=1.10.0"}';
  expect(diagnostics).toEqual([
    { code: 'requirement-undeclared', severity: 'warning', file: 'site.yml', line: 3, message },
  ]);
});

test("a declared collection's own dependency needs no declaration", async () => {
  const manifest = JSON.stringify({ collection_info: { version: '1.0.0', dependencies: { 'acme.cloud': '*' } } });
  const other = collection('acme.other', { files: { 'MANIFEST.json': manifest } });
  expect(
    (await coverageOf({ ...site, ...other, 'requirements.yml': 'collections: [acme.other]' })).diagnostics,
  ).toEqual([]);
});

test.each([
  ['collections/requirements.yml', 'collections/requirements.yaml'],
  ['requirements.yaml', 'requirements.yml'],
])('AWX installs %s in place of %s', async (taken, passed) => {
  const files = { [taken]: 'collections: [acme.cloud]', [passed]: 'collections: [acme.gone]' };
  expect(problemsOf(await coverageOf({ ...site, ...files }))).toEqual([`warning requirement-ignored ${passed}:1`]);
});

test("a version that the root's file replaces is reported as that, and not as one to install", async () => {
  const { diagnostics } = await coverageOf({
    ...site,
    'collections/requirements.yml': 'collections: [acme.cloud:1.0.0]',
    'requirements.yml': 'collections: [acme.cloud:==1.10.0]',
  });
  expect(diagnostics).toMatchObject([
    {
      code: 'requirement-ignored',
      file: 'collections/requirements.yml',
      message: expect.stringContaining('gets acme.cloud ==1.10.0, not 1.0.0'),
    },
  ]);
});

test.each(['{src: ../web.tar.gz}', '{src: /srv/web.tar.gz}', '{src: web.tar.gz, name: a/../../web}', '{role: ..}'])(
  '--install refuses the role %s, whose name leads out of the roles folder',
  (role) => {
    const root = folderOf({ ...site, 'roles/requirements.yml': `- ${role}` });
    expect(
      playgraph(['scan', root, '--install', '--cache-dir', folderOf()], { env: { PATH: folderOf() } }),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Give it a plain name in roles/requirements.yml:1.'),
    });
  },
);

test.each([
  ['1.5.0', '>=1.2, !=1.5.0', false],
  ['1.10.0', '>1.9.0,<2', true],
  ['1.0.0', '==1.0.0', true],
  ['1.0.0', '*', true],
  ['1.0.0', 'main', undefined],
])('%s in %s is %s', (version, range, expected) => {
  expect(satisfies(version, range)).toBe(expected);
});

test('--install without ansible-galaxy says how to go on', () => {
  const root = folderOf({ ...site, 'requirements.yml': 'collections: [acme.gone]' });
  const { status, stderr } = playgraph(['scan', root, '--install', '--cache-dir', folderOf()], {
    env: { PATH: folderOf() },
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/needs ansible-galaxy.*--collections-path/)]);
});
