// The package as npm builds it from a git URL, installed under a prefix of the test's own.
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksOf } from '../support/docs.js';
import { folderOf, must, ROOT, run } from '../support/index.js';
import { commitAll } from '../support/sources.js';

const [repository, prefix] = [folderOf(), folderOf()];
for (const name of ['.gitignore', 'package.json', 'package-lock.json', 'tsconfig.json', 'bin', 'docs', 'src'])
  cpSync(join(ROOT, name), join(repository, name), { recursive: true });
commitAll(repository);

const [, flags] = /^npm install (.*) git\+/m.exec(blocksOf('../README', 'text').join(''));
const install = (...given) =>
  run('npm', ['install', ...given, '--prefix', prefix, '--prefer-offline', `git+file://${repository}`], {
    cwd: prefix,
  });

test('without --install-links it fails, gives that remedy and leaves no dead link', () => {
  expect(install('-g')).toMatchObject({ status: 1, stderr: expect.stringContaining('with --install-links') });
  const folder = join(prefix, 'lib/node_modules');
  expect(existsSync(folder) ? readdirSync(folder) : []).toEqual([]);
});

test("the README's form gives a command that works", () => {
  const { status, stderr } = install(...flags.split(' '));
  expect(status, stderr).toBe(0);
  expect(must(join(prefix, 'bin/playgraph'), ['scan', join(ROOT, 'examples/platform')])).toMatch(
    /^At least 50% covered/,
  );
});
