import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { RemoteRefs } from '../../src/api/batch/remote-refs.js';
import { GitSilence, runGit } from '../../src/source/git-process.js';
import { isIgnored } from '../../src/source/gitignore.js';
import { BIN, folderOf, play, playgraph, scanFolder } from '../support/index.js';
import { commitAll, git, serveGit } from '../support/sources.js';

const LOGIN = 'me:hunter2-secret';
let folder, url, commit, server;

beforeAll(async () => {
  folder = folderOf({ 'site.yml': play('ping:'), '.gitignore': 'ignored' });
  commit = commitAll(folder);
  url = pathToFileURL(folder).href;
  server = await serveGit(folder, LOGIN);
});
afterAll(() => server.close().closeAllConnections());
afterEach(() => vi.unstubAllEnvs());

const setEnvironment = (variables) => Object.entries(variables).forEach(([name, value]) => vi.stubEnv(name, value));
const counted = (...settings) => ({
  GIT_CONFIG_COUNT: String(settings.length),
  ...Object.fromEntries(
    settings.flatMap(([key, value], index) => [
      [`GIT_CONFIG_KEY_${index}`, key],
      [`GIT_CONFIG_VALUE_${index}`, value],
    ]),
  ),
});
function script(text, name = 'script', into = folderOf()) {
  writeFileSync(join(into, name), `#!/bin/sh\n${text}`, { mode: 0o755 });
  return join(into, name);
}
const SSH = 'for last; do :; done\nexec sh -c "$last"';
const HEADER = `Authorization: Basic ${btoa(LOGIN)}`;

test.each([
  ['a header in GIT_CONFIG_COUNT', () => counted(['http.extraHeader', HEADER])],
  ['a header in GIT_CONFIG_PARAMETERS', () => ({ GIT_CONFIG_PARAMETERS: `'http.extraHeader=${HEADER}'` })],
  ['a credential helper', () => counted(['credential.helper', "!printf 'username=me\\npassword=hunter2-secret\\n' #"])],
  ['GIT_ASKPASS', () => ({ GIT_ASKPASS: script('case $1 in User*) echo me;; *) echo hunter2-secret;; esac') })],
  ['a mirror', () => counted([`url.${url}.insteadOf`, `http://${server.host}/repo`])],
  [
    'a file that is included for that server',
    () =>
      counted([
        `includeIf.hasconfig:remote.*.url:http://${server.host}/**.path`,
        join(folderOf({ config: `[http]\nextraHeader = ${HEADER}` }), 'config'),
      ]),
  ],
])('%s serves a clone and the check for new commits', async (_, variables) => {
  setEnvironment(variables());
  const [source, warn] = [`http://${server.host}/repo`, vi.fn()];
  expect((await scanFolder(source)).coverage.source.commit).toBe(commit);
  expect([await new RemoteRefs(60, warn).isAt(source, 'main', commit), warn.mock.calls]).toEqual([true, []]);
});

test('a path in a setting is found from the working directory', () => {
  const cwd = folderOf();
  script(SSH, 'my-ssh', cwd);
  const env = { ...process.env, GIT_SSH_COMMAND: './my-ssh' };
  expect(playgraph(['scan', `git@localhost:${folder}`, '--isolated'], { cwd, env }).status).toBe(0);
});

test('settings that are meant for other repositories do no harm', async () => {
  setEnvironment({
    ...counted(['submodule.recurse', 'true'], ['safe.bareRepository', 'explicit'], ['fetch.prune', 'true']),
    GIT_DEFAULT_HASH: 'sha256',
    GIT_LITERAL_PATHSPECS: '1',
    GIT_QUARANTINE_PATH: folderOf(),
    GIT_DIR: folderOf(),
  });
  expect((await scanFolder(url, { ref: commit.slice(0, 8) })).coverage.source.commit).toBe(commit);
  expect(await isIgnored(folder, join(folder, 'ignored'))).toBe(true);
});

test('submodules get the settings too, but none comes from this machine to a repository on a server', async () => {
  const outer = folderOf({ 'site.yml': play('ping:') });
  commitAll(outer);
  git(outer, 'submodule', 'add', '--quiet', url, 'inner');
  git(outer, 'config', '--file=.gitmodules', 'submodule.inner.url', `http://${server.host}/repo`);
  commitAll(outer);
  const scan = () => scanFolder(`git@localhost:${outer}`, { submodules: true });
  setEnvironment({ GIT_SSH_COMMAND: script(SSH) });
  await expect(scan()).rejects.toThrow(/a submodule of .*login was refused/);
  setEnvironment(counted(['http.extraHeader', HEADER]));
  expect((await scan()).coverage.summary.tasks).toBe(2);
  setEnvironment(counted([`url.${url}.insteadOf`, `http://${server.host}/repo`], ['protocol.file.allow', 'always']));
  await expect(scan()).rejects.toThrow("transport 'file' not allowed");
});

test.each([
  [{ GIT_ALLOW_PROTOCOL: 'https' }, /not allowed. Check GIT_ALLOW_PROTOCOL/],
  [{ GIT_CONFIG_COUNT: '9' }, /missing config key.*Correct git's configuration/],
  [{ PATH: '/absent' }, /git is not installed/],
])('%o gets its own remedy', async (variables, cause) => {
  setEnvironment(variables);
  await expect(scanFolder(url)).rejects.toThrow(cause);
});

test('git speaks English, whatever the language of the user', async () => {
  setEnvironment({
    LANGUAGE: 'de',
    LC_ALL: 'de_DE.UTF-8',
    GIT_SSH_COMMAND: script('echo "ssh: $LC_ALL $LANGUAGE" >&2'),
  });
  await expect(scanFolder('git@localhost:a')).rejects.toThrow('ssh: C C.');
});

describe('a silent server', () => {
  /** `released` settles when no process holds the first connection any more. */
  async function silentServer() {
    const silent = createServer((socket) => socket.on('error', () => {}).resume());
    await once(silent.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void silent.close());
    const asked = once(silent, 'connection');
    const released = asked.then(([socket]) => new Promise((closed) => socket.once('close', () => closed(true))));
    return { host: `127.0.0.1:${silent.address().port}`, asked, released };
  }

  test.each([
    ['over HTTP', (host) => ['ls-remote', `http://${host}/a`]],
    ["over git's protocol", (host) => ['ls-remote', `git://${host}/a`]],
    ['that is a proxy', (host) => ['-c', `http.proxy=http://${host}`, 'ls-remote', 'https://localhost:1/a']],
  ])('%s is given up, with every process that waits for it', async (_, argsFor) => {
    const { host, asked, released } = await silentServer();
    const settings = {
      signal: new AbortController().signal,
      environment: { no_proxy: '', NO_PROXY: '', http_proxy: '' },
    };
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const outcome = runGit(argsFor(host), settings).catch((error) => error);
    await asked;
    vi.advanceTimersByTime(300_000);
    vi.useRealTimers();
    expect([await outcome, await released]).toEqual([expect.any(GitSilence), true]);
  });

  test.each(['SIGINT', 'SIGKILL'])('is let go when playgraph gets %s', async (signal) => {
    const [{ host, asked, released }, temporary] = [await silentServer(), folderOf()];
    const child = spawn(process.execPath, [BIN, 'scan', `http://${host}/a`], {
      env: { ...process.env, TMPDIR: temporary },
    });
    child.stderr.resume();
    await asked;
    child.kill(signal);
    await once(child, 'close');
    expect([await released, readdirSync(temporary)]).toEqual([true, []]);
  });
});
