// Whatever goes wrong while a file is written, the earlier one stays whole and nothing is left beside it.
import { chmodSync, lstatSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, filesIn, folderOf, play, playgraph, readJson, run } from '../support/index.js';
import { fileOf } from '../support/sources.js';

const project = folderOf({ 'site.yml': play(...Array(200).fill('ping:')) });
const EARLIER = { 'out.json': '{"earlier": true}' };
const scanInto = (folder) => [BIN, 'scan', project, '--isolated', '-o', join(folder, 'out.json')];

test('a disk that fills up midway', () => {
  const folder = folderOf(EARLIER);
  // A limit on file size cuts a write short as a full disk does, once its signal is ignored.
  const ignore = ['--require', fileOf('ignore.cjs', "process.on('SIGXFSZ', () => {});")];
  const { status, stderr } = run('sh', [
    '-c',
    'ulimit -f 8 && exec "$@"',
    'sh',
    process.execPath,
    ...ignore,
    ...scanInto(folder),
  ]);
  expect([status, filesIn(folder)]).toEqual([2, EARLIER]);
  expect(stderr).toMatch(/^error: Can't write .*out\.json: the file is larger than allowed\. .*\n$/);
});

test('standard output that is cut short is an error too', () => {
  const script = 'ulimit -f 8 && exec "$@" > out.json';
  const { status, stderr } = run('sh', ['-c', script, 'sh', process.execPath, BIN, 'scan', project, '-f', 'json'], {
    cwd: folderOf(),
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: Can't write the output: /)]);
});

test('a folder that is read-only', () => {
  const folder = folderOf(EARLIER);
  chmodSync(folder, 0o555);
  onTestFinished(() => chmodSync(folder, 0o755));
  const asOwner = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : [];
  const [command, ...args] = [...asOwner, process.execPath, ...scanInto(folder)];
  const { status, stderr } = run(command, args);
  expect([status, filesIn(folder)]).toEqual([2, EARLIER]);
  expect(stderr).toMatch(/^error: Can't write .*out\.json: permission denied\. .*\n$/);
});

test('Ctrl-C just before the new file takes its place', () => {
  const folder = folderOf(EARLIER);
  const interrupt = fileOf(
    'interrupt.cjs',
    `require('node:fs/promises').rename = () => new Promise((done) => { setTimeout(done, 30000); process.kill(process.pid, 'SIGINT'); });`,
  );
  const { signal } = run(process.execPath, ['--require', interrupt, ...scanInto(folder)]);
  expect([signal, filesIn(folder), readdirSync(folder)]).toEqual(['SIGINT', EARLIER, ['out.json']]);
});

test('a file keeps its permissions, and a link stays a link', () => {
  const folder = folderOf({ 'real.json': '{}', 'out.json': { link: 'real.json' } });
  chmodSync(join(folder, 'real.json'), 0o640);
  expect(playgraph(scanInto(folder).slice(1)).status).toBe(0);
  expect(lstatSync(join(folder, 'out.json')).isSymbolicLink()).toBe(true);
  expect(statSync(join(folder, 'real.json')).mode & 0o777).toBe(0o640);
  expect(readJson(join(folder, 'real.json')).summary.tasks).toBe(200);
});

test('the source is not replaced by its own report', () => {
  const folder = folderOf({ 'site.yml': play('ping:') });
  expect(playgraph(['scan', 'site.yml', '-f', 'json', '-o', './site.yml'], { cwd: folder }).status).toBe(2);
  expect(filesIn(folder)).toEqual({ 'site.yml': play('ping:') });
});
