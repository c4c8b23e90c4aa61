import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { beyondLimit } from '../../src/report/sarif.js';
import { folderOf, play, playgraph, readJson } from '../support/index.js';
import { commitAll, git } from '../support/sources.js';

const FILES = { 'infra/web/site.yml': play('pong:'), 'infra/web/empty/tasks/main.yml': '' };

function pathsOf(cwd, ...args) {
  const [{ results }] = JSON.parse(playgraph(['check', ...args, '--isolated', '-f', 'sarif'], { cwd }).stdout).runs;
  return results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri);
}

describe('a path starts at the top of the repository', () => {
  const repository = folderOf(FILES);
  commitAll(repository);

  test.each(
    [
      ['.', ['.']],
      ['.', ['infra']],
      ['.', ['.', '--subdir', 'infra']],
      ['.', ['infra/web/site.yml']],
      ['infra/web', []],
      ['infra/web', ['..']],
      [folderOf(), [join(repository, 'infra')]],
      [folderOf(), [pathToFileURL(repository).href, '--subdir', 'infra/web']],
    ].map(([cwd, args], index) => [index, cwd, args]),
  )('in call %i', (_, cwd, args) => {
    expect(pathsOf(cwd.startsWith('/') ? cwd : join(repository, cwd), ...args)).toEqual(['infra/web/site.yml']);
  });

  test('or of a worktree, even one inside the repository', () => {
    const main = folderOf(FILES);
    commitAll(main);
    git(main, 'worktree', 'add', '--quiet', 'trees/next');
    expect(pathsOf(main, 'trees/next/infra')).toEqual(['infra/web/site.yml']);
  });

  test('and for a submodule, of the repository that the command runs in', () => {
    const parent = folderOf({ 'README.md': '' });
    commitAll(parent);
    git(parent, 'submodule', 'add', '--quiet', repository, 'vendor/shop');
    expect(pathsOf(parent, 'vendor/shop/infra')).toEqual(['vendor/shop/infra/web/site.yml']);
    expect(pathsOf(join(parent, 'vendor/shop'), 'infra')).toEqual(['infra/web/site.yml']);
  });
});

test('without a repository, a path starts at the working directory, or else at the source', () => {
  const folder = folderOf(FILES);
  expect(pathsOf(folder, 'infra')).toEqual(['infra/web/site.yml']);
  expect(pathsOf(folderOf(), join(folder, 'infra'))).toEqual(['web/site.yml']);
});

test('a file has at most 25,000 results, the most severe, and says what it leaves out', () => {
  const cwd = folderOf({
    'site.yml': play('ping:'),
    'flood.mjs': `export default { id: 'flood', description: 'Many', match: ({ node }) => node.type === 'task', check({ report }) {
      for (const [severity, count] of [['info', 5], ['warning', 25000], ['error', 2]])
        for (let n = 0; n < count; n++) report(severity + n, { severity });
    } };`,
  });
  const { stderr } = playgraph(['check', '--isolated', '--rules', 'flood.mjs', '-o', 'a.sarif', '-o', 'a.json'], {
    cwd,
  });
  const [{ results, properties, invocations }] = readJson(join(cwd, 'a.sarif')).runs;
  const count = (wanted) => results.filter(({ level }) => level === wanted).length;
  expect(['error', 'warning', 'note'].map(count)).toEqual([2, 24_998, 0]);
  expect(properties.leftOut).toEqual({ error: 0, warning: 2, info: 5 });
  for (const text of [stderr, invocations[0].toolExecutionNotifications[0].message.text])
    expect(text).toContain('leaves out 0 errors, 2 warnings and 5 notes');
  expect(readJson(join(cwd, 'a.json')).findings).toHaveLength(25_007);
});

test("known findings go before new ones, and a flood before another rule's few", () => {
  const many = Array.from({ length: 25_000 }, () => ({ rule: 'flood', severity: 'warning', baselineState: 'new' }));
  const known = { rule: 'old', severity: 'warning', baselineState: 'unchanged' };
  const leftOut = beyondLimit([known, ...many, { rule: 'rare', severity: 'warning', baselineState: 'new' }]);
  expect([...leftOut].map(({ rule }) => rule)).toEqual(['flood', 'old']);
  expect(beyondLimit(many).size).toBe(0);
});
