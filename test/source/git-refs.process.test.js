import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { RemoteRefs } from '../../src/api/batch/remote-refs.js';
import { cloneCommandOf, originOf } from '../../src/api/controller/checkouts.js';
import { batch } from '../../src/index.js';
import { parseGitUrl } from '../../src/source/git-url.js';
import { folderOf, must, play, scanFolder } from '../support/index.js';
import { commitAll, git } from '../support/sources.js';

/** `main` has one, two and three, and `next` and a pull request each add a commit to two. `stable` is a branch and a tag. */
function history(format = 'sha1') {
  const folder = folderOf({ 'site.yml': play('ping:'), 'roles/web/tasks/main.yml': '- ping:' });
  git(folder, 'init', '--quiet', '--initial-branch=main', `--object-format=${format}`);
  const one = commitAll(folder);
  const add = (message, parent) => git(folder, 'commit-tree', '-m', message, '-p', parent, 'HEAD^{tree}');
  const two = add('the second', one);
  const [three, next, pull] = ['three', 'next', 'pull'].map((message) => add(message, two));
  const refs = {
    'heads/main': three,
    'heads/next': next,
    'heads/stable': two,
    'tags/stable': one,
    'pull/1/head': pull,
  };
  for (const [name, commit] of Object.entries(refs)) git(folder, 'update-ref', `refs/${name}`, commit);
  git(folder, 'tag', '--annotate', '--message=Two', 'v2', two);
  git(folder, 'update-server-info');
  return { folder, url: pathToFileURL(folder).href, one, two, three, next, pull };
}

const commitOf = async (source, ref) => (await scanFolder(source, { ref })).coverage.source.commit;

let repository;
beforeAll(() => void (repository = history()));

test.each([
  ['stable', 'two'],
  ['tags/stable', 'one'],
  ['refs/tags/stable', 'one'],
  ['heads/next', 'next'],
  ['origin/next', 'next'],
  ['refs/remotes/origin/next', 'next'],
  ['origin/HEAD', 'three'],
  ['origin', 'three'],
  ['@', 'three'],
  ['HEAD~1', 'two'],
  ['@~2', 'one'],
  ['main^', 'two'],
  ['next~2', 'one'],
  ['origin/next~1', 'two'],
  ['v2^{}', 'two'],
  ['v2~1', 'one'],
  ['main@{upstream}', 'three'],
  [':/the second', 'two'],
  ['pull/1/head', 'pull'],
  ['refs/pull/1/head~2', 'one'],
])('%s is the commit %s', async (ref, commit) => {
  expect(await commitOf(repository.url, ref)).toBe(repository[commit]);
});

test('what git describe prints is a commit', async () => {
  expect(await commitOf(repository.url, git(repository.folder, 'describe', 'main'))).toBe(repository.three);
});

test.each(['HEAD~9', 'stable~1', 'origin/nope', 'main..next', 'main:site.yml', 'm*'])(
  '%s is no commit',
  async (ref) => {
    await expect(commitOf(repository.url, ref)).rejects.toThrow(`no branch, tag or commit ${ref}.`);
  },
);

test("in a folder, a revision is the folder's own", async () => {
  const copy = folderOf();
  git(copy, 'clone', '--quiet', repository.url, '.');
  git(copy, 'reset', '--quiet', '--hard', repository.one);
  const commits = [];
  for (const ref of ['main', 'origin/main', 'origin/next~1', 'HEAD@{1}']) commits.push(await commitOf(copy, ref));
  expect(commits).toEqual([repository.one, repository.three, repository.two, repository.three]);
  expect(await commitOf(repository.folder, 'stable')).toBe(repository.two);
});

test('a shallow repository can be cloned', async () => {
  const copy = folderOf();
  git(copy, 'clone', '--quiet', '--depth=2', repository.url, '.');
  expect(await commitOf(pathToFileURL(copy).href, 'HEAD~1')).toBe(repository.two);
});

describe.each(['sha1', 'sha256'])('with %s', (format) => {
  let own, server;
  beforeAll(async () => {
    own = history(format);
    server = createServer(({ url }, response) => {
      try {
        response.end(readFileSync(join(own.folder, url.replace(/\?.*/, ''))));
      } catch {
        response.writeHead(404).end();
      }
    });
    await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  });
  afterAll(() => server.close().closeAllConnections());

  test.each(['git', 'a static web server'])('%s gives each kind of ref', async (kind) => {
    const url = kind === 'git' ? own.url : `http://127.0.0.1:${server.address().port}/.git`;
    const commits = [];
    for (const ref of [undefined, 'stable', 'refs/pull/1/head', own.pull, own.one.slice(0, 9)])
      commits.push(await commitOf(url, ref));
    expect(commits).toEqual([own.three, own.two, own.pull, own.pull, own.one]);
  });
});

test('a submodule follows the branch of its parent', async () => {
  const outer = folderOf({ 'site.yml': play('ping:') });
  commitAll(outer);
  git(outer, 'submodule', 'add', '--quiet', repository.url, 'inner');
  git(outer, 'config', '--file=.gitmodules', 'submodule.inner.branch', '.');
  const commit = commitAll(outer);
  const { clone } = await import('../../src/source/git-clone.js');
  const [into, sync] = [join(folderOf(), 'copy'), { revision: commit, tracksSubmodules: true }];
  const settings = { submodules: true, sync, progress: () => {}, signal: new AbortController().signal };
  await clone(parseGitUrl(pathToFileURL(outer).href), into, settings);
  expect(git(join(into, 'inner'), 'rev-parse', 'HEAD')).toBe(repository.three);
});

test('a result is kept while the ref that a clone would take is at its commit', async () => {
  const refs = new RemoteRefs(60, () => {});
  for (const source of [repository.url, repository.folder]) {
    expect(await refs.isAt(source, 'stable', repository.two)).toBe(true);
    expect(await refs.isAt(source, 'stable', repository.one)).toBe(false);
    expect(await refs.isAt(source, 'v2', repository.two)).toBe(true);
    expect(await refs.isAt(source, 'HEAD~1', repository.three)).toBe(false);
  }
  expect(await refs.isAt(repository.url, 'origin/next', repository.next)).toBe(true);
});

test.each([
  ['origin/next', 'next'],
  ['HEAD~1', 'two'],
  ['stable', 'two'],
])('the command that clones a project at %s works', (ref, commit) => {
  const folder = join(folderOf(), 'copy');
  must('sh', ['-c', cloneCommandOf({ source: repository.url, ref }, folder)]);
  expect(git(folder, 'rev-parse', 'HEAD')).toBe(repository[commit]);
});

describe('the end of a URL', () => {
  test.each([
    ['https://example.com/a.git#next', { shown: 'https://example.com/a.git', ref: 'next', name: 'a' }],
    ['git+https://example.com/a.git,feature/x', { url: 'https://example.com/a.git', ref: 'feature/x' }],
    ['git@example.com:a.git#/b/c/,v1', { url: 'git@example.com:a.git', subdir: 'b/c', ref: 'v1' }],
    ['https://example.com/a#b/c,v1', { subdir: 'b/c', ref: 'v1' }],
    ['https://example.com/a#/b', { subdir: 'b', ref: undefined }],
    ['https://example.com/a,v1,web', { ref: 'v1', name: 'web' }],
    ['https://example.com/a#', { url: 'https://example.com/a', ref: undefined }],
    ['https://me:p#a,s@s/w,d@example.com/a#next', { shown: 'https://example.com/a', ref: 'next' }],
    ['https://me:secret@example.com/a#app@1.0', { shown: 'https://example.com/a', ref: 'app@1.0' }],
    ['https://example.com/a?sig=b,c#next', { shown: 'https://example.com/a', ref: 'next' }],
  ])('of %s is read', (given, parts) => {
    expect(parseGitUrl(given)).toMatchObject(parts);
  });

  test('gives what the options give', async () => {
    const { url, next } = repository;
    const { coverage } = await scanFolder(url, { ref: 'next', subdir: 'roles/web' });
    expect(coverage.source).toMatchObject({ location: url, commit: next, subdir: 'roles/web' });
    for (const [end, options] of [
      ['#/roles/web,next', {}],
      ['#next', { subdir: 'roles/web' }],
      ['#/roles/web/', { ref: 'next' }],
      ['#roles/web,next', { ref: 'next', subdir: './roles/web/' }],
    ])
      expect((await scanFolder(url + end, options)).coverage).toEqual(coverage);
  });

  test.each([
    ['#next', { ref: 'main' }, 'names next, but --ref is main'],
    ['#/roles', { subdir: 'roles/web' }, 'names the folder roles, but --subdir is roles/web'],
    ['#/../..', {}, "The URL's ../.. is not a folder in the source"],
    ['#roles/web', {}, 'a folder is written #/roles/web'],
    [',nxet', {}, 'next'],
    ['#--help', {}, 'not the name of a branch'],
  ])('%s with %o is refused', async (end, options, cause) => {
    await expect(scanFolder(repository.url + end, options)).rejects.toThrow(cause);
  });

  test('is not looked for in the name of a folder', async () => {
    const copy = join(folderOf(), 'a,b');
    mkdirSync(copy);
    git(copy, 'clone', '--quiet', repository.url, '.');
    expect([await commitOf(`file://${copy}`), await commitOf(`file://${copy},v2`)]).toEqual([
      repository.three,
      repository.two,
    ]);
  });

  test('is read in a list', async () => {
    const { url, next, two } = repository;
    const [list, lines] = [
      join(folderOf(), 'list'),
      [`${url},src`, `${url}#next # A comment.`, `${url}#/roles/web,v2`],
    ];
    writeFileSync(list, [...lines, JSON.stringify({ source: `${url}#next`, ref: 'main' })].join('\n'));
    const outcomes = async (options) =>
      (await batch(list, folderOf(), { isolated: true, ...options })).sources.map((each) => each.commit ?? each.cause);
    expect(await outcomes()).toEqual(
      expect.arrayContaining([
        next,
        two,
        expect.stringContaining('no branch, tag or commit src'),
        expect.stringContaining('names next, but ref is main'),
      ]),
    );
    expect(await outcomes({ ref: 'next' })).toEqual(
      expect.arrayContaining([next, expect.stringContaining('names v2, but --ref is next')]),
    );
  });

  test("goes before a project's branch if the user gives it, and is a fault of the project's own URL", () => {
    const url = 'https://example.com/a.git#next';
    const project = { name: 'Site', type: 'git', url, branch: 'main', refspec: '', revision: 'abcdef12' };
    expect(originOf(project, url)).toMatchObject({ ref: 'next', revision: '' });
    expect(() => originOf(project, undefined)).toThrow('a branch or a folder in its URL');
  });
});
