// SIGKILL leaves no time to clean up, so what stays must harm no later run.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, coverageOf, filesIn, folderOf, play, playgraph, run, scanFolder } from '../support/index.js';
import { commitAll, fileOf, git } from '../support/sources.js';

/** Runs the command as far as its nth rename. No other process is started, as when a whole container is killed. */
function killedAtRename(nth, args) {
  const hook = `
    const [fs, promises] = [require('node:fs'), require('node:fs/promises')];
    let count = 0;
    const dying = (rename) => (...args) => (++count === ${nth} && process.kill(process.pid, 'SIGKILL'), rename(...args));
    fs.renameSync = dying(fs.renameSync);
    promises.rename = dying(promises.rename);
    require('node:child_process').spawn = () => ({ on: () => ({ unref() {} }), kill() {} });
    require('node:module').syncBuiltinESMExports();`;
  return run(process.execPath, ['--require', fileOf('kill.cjs', hook), BIN, ...args]).signal;
}

const FILES = { 'site.yml': play('{name: A, ping: }') };

test('what a killed --fix leaves is seen by neither a scan nor git, and the next one removes it', async () => {
  const folder = folderOf(FILES);
  commitAll(folder);
  const args = ['check', folder, '--isolated', '--fix'];
  expect(killedAtRename(1, args)).toBe('SIGKILL');
  expect((await scanFolder(folder)).coverage.tasks).toEqual((await coverageOf(FILES)).tasks);
  expect(git(folder, 'status', '--porcelain').trim()).toBe('');
  expect(playgraph(args).status).toBe(0);
  expect(readdirSync(folder)).toEqual(['.git', 'site.yml']);
});

test.each([1, 4, 5, 6, 8])('a dataset that is killed at rename %i can be run again', (nth) => {
  const [source, output, whole] = [folderOf(FILES), folderOf(), folderOf()];
  expect(killedAtRename(nth, ['dataset', source, output, '-S'])).toBe('SIGKILL');
  for (const folder of [output, whole]) expect(playgraph(['dataset', source, folder, '-S']).status).toBe(0);
  expect(filesIn(output)).toEqual(filesIn(whole));
  expect(readdirSync(output)).toEqual(readdirSync(whole));
});

test("a killed dataset's copy within the source is not counted", async () => {
  const source = folderOf(FILES);
  expect(killedAtRename(1, ['dataset', source, join(source, 'samples'), '-S'])).toBe('SIGKILL');
  expect((await scanFolder(source)).coverage.summary.tasks).toBe(1);
});
