import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { parseGitUrl } from '../../src/source/git-url.js';
import { BIN, copyOf, fixture, folderOf, play, playgraph, problemsOf, scanFolder } from '../support/index.js';
import { commitAll, git, serveGit } from '../support/sources.js';

const SECRET = 'hunter2-secret';
let repository, url, first, second, server, rows;

beforeAll(async () => {
  repository = copyOf(fixture('estate'));
  first = commitAll(repository);
  git(repository, 'tag', '--annotate', '--message=One', 'v1');
  git(repository, 'checkout', '--quiet', '-b', 'next');
  writeFileSync(join(repository, 'more.yml'), play('ping:'));
  second = commitAll(repository);
  git(repository, 'checkout', '--quiet', 'main');
  url = pathToFileURL(repository).href;
  server = await serveGit(repository, `me:${SECRET}`);
  rows = (await scanFolder(fixture('estate'))).coverage.tasks;
});
afterAll(() => server.close().closeAllConnections());
afterEach(() => vi.unstubAllEnvs());

test('file://, git+file:// and a server give the rows of the folder, and leave nothing behind', async () => {
  const temporary = folderOf();
  vi.stubEnv('TMPDIR', temporary);
  for (const source of [url, `git+${url}`, `http://me:${SECRET}@${server.host}/repo`]) {
    const { coverage, graph } = await scanFolder(source);
    expect(coverage.tasks).toEqual(rows);
    expect(coverage.source).toMatchObject({ kind: 'git', commit: first });
    expect(JSON.stringify([coverage, graph.export()])).not.toMatch(new RegExp(`${SECRET}|${temporary}`));
  }
  expect(readdirSync(temporary)).toEqual([]);
});

test('--ref takes a branch, a tag, a commit and a short one', async () => {
  const commitOf = async (ref, source = url) => (await scanFolder(source, { ref })).coverage.source.commit;
  expect([
    await commitOf('next'),
    await commitOf('v1'),
    await commitOf(second),
    await commitOf(second.slice(0, 8)),
  ]).toEqual([second, first, second, second]);
  expect(await commitOf('next', repository)).toBe(second);
});

test('--subdir reads one folder, and no folder outside', async () => {
  expect((await scanFolder(url, { subdir: 'shared_roles/base' })).coverage.tasks.map(({ file }) => file)).toEqual([
    'tasks/extra.yml',
    'tasks/main.yml',
  ]);
  await expect(scanFolder(url, { subdir: '..' })).rejects.toThrow('not a folder in the source');
});

test('submodules are cloned on request, and missed aloud otherwise', async () => {
  const [outer, inner] = [folderOf({ 'site.yml': play('ping:') }), folderOf({ 'tasks/main.yml': '- ping:' })];
  [outer, inner].forEach(commitAll);
  git(outer, 'submodule', 'add', inner, 'roles/web');
  commitAll(outer);
  const source = pathToFileURL(outer).href;
  expect(problemsOf((await scanFolder(source)).coverage)).toEqual(['warning submodule-skipped .gitmodules:null']);
  expect((await scanFolder(source, { submodules: true })).coverage.summary.tasks).toBe(2);
});

test("the user's credential helper is asked, and no hook runs", async () => {
  const home = folderOf();
  writeFileSync(join(home, 'post-checkout'), `#!/bin/sh\ntouch "${home}/ran"`, { mode: 0o755 });
  writeFileSync(
    join(home, 'config'),
    `[credential]\nhelper = "!printf 'username=me\\\\npassword=${SECRET}\\\\n' #"\n[core]\nhooksPath = ${home}`,
  );
  vi.stubEnv('GIT_CONFIG_GLOBAL', join(home, 'config'));
  expect((await scanFolder(`http://${server.host}/repo`)).coverage.source.commit).toBe(first);
  expect(existsSync(join(home, 'ran'))).toBe(false);
});

test('ssh://, and user@host:path, go through ssh', async () => {
  const ssh = join(folderOf(), 'ssh');
  writeFileSync(ssh, '#!/bin/sh\nfor last; do :; done\nexec sh -c "$last"', { mode: 0o755 });
  vi.stubEnv('GIT_SSH_COMMAND', ssh);
  for (const source of [`ssh://git@localhost${repository}`, `git@localhost:${repository}`]) {
    expect((await scanFolder(source)).coverage.source).toMatchObject({ location: source, commit: first });
  }
});

test('a refused login, a wrong URL and a wrong ref name their cause and no secret', async () => {
  vi.stubEnv('GIT_CONFIG_GLOBAL', join(folderOf({ config: '' }), 'config'));
  vi.stubEnv('GIT_CONFIG_NOSYSTEM', '1');
  const failures = [
    [`http://${server.host}/repo`, {}, /login was refused/],
    [`http://me:wrong-${SECRET}@${server.host}/repo`, {}, /login was refused/],
    [`http://me:${SECRET}@${server.host}/other`, {}, /not found/],
    [`http://me:${SECRET}@${server.host}/repo`, { ref: 'nope' }, /no branch, tag or commit nope/],
    [url, { ref: 'abcdef12' }, /no branch, tag or commit abcdef12/],
    [`${url}/nope`, {}, /does not appear to be a git repository/],
  ];
  for (const [source, options, cause] of failures) {
    const error = await scanFolder(source, options).catch((thrown) => thrown);
    expect([error.name, error.message]).toEqual(['PlaygraphError', expect.stringMatching(cause)]);
    expect(error.message).not.toContain(SECRET);
  }
});

test('a URL or ref is never a git option or a command', () => {
  const marker = join(folderOf(), 'ran');
  const calls = [
    [`ext::sh -c touch% ${marker}`],
    [`git+ext::touch ${marker}`],
    [`ssh://-oProxyCommand=touch%20${marker}/x`],
    [url, `--ref=--upload-pack=touch ${marker}`],
  ];
  for (const args of calls)
    expect(playgraph(['scan', ...args])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/refused|not the name/),
    });
  expect(existsSync(marker)).toBe(false);
});

test.each([
  ['https://token1234@example.com/a.git', 'https://example.com/a.git'],
  ['https://me:p@ss/word@example.com/a', 'https://example.com/a'],
  ['git+https://example.com:8443/a@b?private_token=abcd', 'git+https://example.com:8443/a@b'],
  ['ssh://git:secret@example.com/a', 'ssh://example.com/a'],
])('%s is shown as %s', (given, shown) => {
  expect(parseGitUrl(given).shown).toBe(shown);
});

test('Ctrl-C removes the clone', async () => {
  const temporary = folderOf();
  const child = spawn(process.execPath, [BIN, 'scan', `http://${server.host}/slow`], {
    env: { ...process.env, TMPDIR: temporary },
  });
  await once(server, 'slow');
  expect(readdirSync(temporary)).toHaveLength(1);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(readdirSync(temporary)).toEqual([]);
});
