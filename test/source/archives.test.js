import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  BIN,
  collection,
  coverageOf,
  fixture,
  folderOf,
  play,
  playgraph,
  problemsOf,
  run,
  scanFolder,
} from '../support/index.js';
import { cut, fileOf, tarOf, zipOf } from '../support/sources.js';

const entriesOf = (prefix) =>
  readdirSync(fixture('estate'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((path) => [prefix + relative(fixture('estate'), path), readFileSync(path, 'utf8')]);

const archives = {
  zip: () => fileOf('a.zip', zipOf(entriesOf(''))),
  'wrapped zip from macOS': () => fileOf('a.zip', zipOf([...entriesOf('main/'), ['__MACOSX/main/._site.yml', 'x']])),
  tar: () => fileOf('a.tar', tarOf(entriesOf('./'))),
  'wrapped tgz with no extension': () => fileOf('download', gzipSync(tarOf(entriesOf('estate-1.0/')))),
  bzip2: () => fixture('archives/estate.tar.bz2'),
  'xz under a wrong name': () => fileOf('a.zip', readFileSync(fixture('archives/estate.tar.xz'))),
};

describe.each(Object.entries(archives))('%s', (_, make) => {
  test('gives the rows of the folder', async () => {
    const [{ coverage }, folder] = [await scanFolder(make()), await scanFolder(fixture('estate'))];
    expect({ ...coverage, source: coverage.source.kind }).toEqual({ ...folder.coverage, source: 'archive' });
  });

  test('is exit 2 when it is cut short', () => {
    expect(playgraph(['scan', cut(make())])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: .*truncated.*\n$/),
    });
  });
});

test('a built collection is a collection, as a source and as a collections path', async () => {
  const files = Object.entries(collection('acme.cloud', { queries: ['acme.cloud.vm'] }));
  const tarball = fileOf(
    'acme-cloud-1.0.0.tar.gz',
    gzipSync(tarOf(files.map(([path, text]) => [path.split('/').slice(4).join('/'), text]))),
  );
  expect((await scanFolder(tarball)).coverage).toMatchObject({
    source: { collection: 'acme.cloud' },
    modules: [{ status: 'covered' }],
  });
  expect(
    (await coverageOf({ 'site.yml': play('acme.cloud.vm:') }, { collectionsPaths: [tarball] })).summary.percent,
  ).toBe(100);
});

describe('nothing leads out of a fetched source', () => {
  const outside = () =>
    folderOf({
      'secret.yml': '- {name: leaked, ping: }',
      'book.yml': play('{name: leaked, ping: }'),
      'r/tasks/main.yml': '- {name: leaked, ping: }',
      'mine.py': '',
    });
  const up = '../'.repeat(12);
  const site = ['site.yml', play('ping:')];

  test.each([
    ['an entry with ..', (away) => tarOf([site, [`${up}${away}/new.yml`, 'x']])],
    ['an absolute entry', (away) => zipOf([site, [`${away}/new.yml`, 'x']])],
    [
      'an entry behind a symlink',
      (away) => tarOf([site, ['d', { type: 'SymbolicLink', linkpath: away }], ['d/new.yml', 'x']]),
    ],
    ['a symlink', (away) => zipOf([site, ['tasks/main.yml', { link: `${away}/secret.yml` }]])],
    ['a chain of symlinks', (away) => zipOf([site, ['a/b', { link: '..' }], ['roles', { link: `a/b/${up}${away}` }]])],
    ['a hard link', (away) => tarOf([site, ['tasks/main.yml', { type: 'Link', linkpath: `${away}/secret.yml` }]])],
    ['an include', (away) => tarOf([['site.yml', play(`include_tasks: ${up}${away}/secret.yml`)]])],
    ['a playbook import', (away) => tarOf([['site.yml', `- import_playbook: ${away}/book.yml`]])],
    ['a role', (away) => tarOf([['site.yml', play(`import_role: {name: ${away}/r}`)]])],
    [
      'an entry point',
      (away) =>
        tarOf([
          ['site.yml', play(`import_role: {name: r, tasks_from: ${up}${away}/secret}`)],
          ['roles/r/tasks/main.yml', ''],
        ]),
    ],
    [
      'an ansible.cfg path',
      (away) =>
        tarOf([
          ['site.yml', play('import_role: {name: r}')],
          ['ansible.cfg', `[defaults]\nroles_path = ${away}`],
        ]),
    ],
    [
      'a config path',
      (away) =>
        tarOf([
          ['site.yml', play('import_role: {name: r}')],
          ['.playgraph.yml', `roles-path: [${away}]`],
        ]),
    ],
    ['a requirements file', (away) => tarOf([site, ['requirements.yml', `- include: ${away}/secret.yml`]])],
  ])('%s', async (_, make) => {
    const away = outside();
    const { coverage, graph } = await scanFolder(fileOf('a', make(away)), { isolated: false });
    expect(coverage.diagnostics.map(({ code }) => code)).toContain('outside-source');
    expect(JSON.stringify([coverage, graph.export()])).not.toContain('leaked');
    expect(existsSync(join(away, 'new.yml'))).toBe(false);
  });

  test('a templated include', async () => {
    const { coverage } = await scanFolder(
      fileOf('a', tarOf([['site.yml', play(`include_tasks: "${outside()}/{{ a }}.yml"`)]])),
    );
    expect([coverage.summary.tasks, ...problemsOf(coverage)]).toEqual([1, 'info templated-target site.yml:3']);
  });

  test('but a role from a given path is followed, and a symlink within the source', async () => {
    const archive = zipOf([
      ['site.yml', play('import_role: {name: r}', 'import_tasks: b.yml')],
      ['a.yml', '- ping:'],
      ['b.yml', { link: 'a.yml' }],
    ]);
    const { coverage } = await scanFolder(fileOf('a', archive), { rolesPaths: [outside()] });
    expect([coverage.summary.tasks, coverage.diagnostics]).toEqual([4, []]);
  });
});

describe('limits, under a 512 MB heap', () => {
  const scanSmall = (source, ...flags) =>
    run(process.execPath, ['--max-old-space-size=512', BIN, 'scan', source, '--isolated', ...flags]);
  const laughs = Array.from({ length: 30 }, (_, n) => `- &a${n + 1} {block: [${Array(9).fill(`*a${n}`)}]}`).join('\n');

  test.each([
    ['--max-file-size', `- ping:\n${'#'.repeat(17 * 2 ** 20)}`],
    ['--max-depth', '['.repeat(100_000)],
    [
      '--max-depth',
      Array.from({ length: 300 }, (_, n) => `- &a${n + 1} [*a${n}]`)
        .join('\n')
        .replace('*a0', '1'),
    ],
    ['--max-alias-expansion', `- &a0 {ping: }\n${laughs}`],
  ])('a file over %s is a diagnostic', (flag, text) => {
    const { status, stderr } = scanSmall(folderOf({ 'site.yml': play('ping:'), 'tasks/main.yml': text }));
    expect([status, stderr]).toEqual([0, expect.stringMatching(new RegExp(`^error: tasks/main.yml.*${flag}`))]);
  });

  test.each([
    ['--max-archive-size', () => gzipSync(tarOf([['big', { size: 5 * 2 ** 30 }]])), []],
    ['--max-archive-size', () => zipOf([['a', { size: 2 ** 31 }]]), ['--max-archive-size', '1G']],
    [
      '--max-archive-size',
      () => gzipSync(Buffer.concat([tarOf([['a', 'a']]), Buffer.alloc(2 ** 25)])),
      ['--max-archive-size', '1M'],
    ],
    ['--max-archive-entries', () => tarOf(entriesOf('')), ['--max-archive-entries', '9']],
    ['--max-archive-entries', () => zipOf(entriesOf('')), ['--max-archive-entries', '9']],
  ])('an archive over %s is refused', (flag, make, flags) => {
    expect(scanSmall(fileOf('a', make()), ...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(flag),
    });
  });

  test('an option raises a limit', () => {
    const root = folderOf({ 'site.yml': play(`debug: {msg: ${'['.repeat(250)}${']'.repeat(250)}}`) });
    expect([scanSmall(root).status, scanSmall(root, '--max-depth', '300').status]).toEqual([2, 0]);
  });
});
