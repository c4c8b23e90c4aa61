import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { remember } from '../../src/base/maps.js';
import { blocksOf, expectWalk, PAGES, runPage, WALKS } from '../support/docs.js';
import { BIN, folderOf, must, playgraph, ROOT } from '../support/index.js';

const binFolder = folderOf({ playgraph: { link: BIN } });
const DOCS = readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));

test.each(PAGES)('the commands in %s.md succeed', (page) => {
  expect(runPage(page, binFolder)).not.toBe('');
});

test.each(WALKS)('%s.md shows what its commands print', (page) => expectWalk(page, binFolder));

test("the README's first command ends with a report", () => {
  const [, command] = /^npm ci && (.*)/.exec(blocksOf('../README', 'sh')[0]);
  expect(must('bash', ['-c', command], { cwd: ROOT })).toMatch(/^At least 50% covered/);
});

test('the scripts of the library and of variables run', () => {
  const script = [
    ...blocksOf('library', 'js'),
    ...blocksOf('variables', 'js'),
    'console.log(variables.network_vlans.winner.kind)',
  ];
  expect(must(process.execPath, ['--input-type=module', '-e', script.join('')], { cwd: ROOT })).toBe('role-default\n');
});

test('each option in the recipes exists', () => {
  const recipes = [...PAGES, ...WALKS]
    .flatMap((page) => [...blocksOf(page, 'yaml'), ...blocksOf(page, 'text')])
    .join('');
  const calls = [...recipes.matchAll(/playgraph (\w+) ([^#|\n]*)/g)];
  expect(calls.length).toBeGreaterThan(10);
  const helps = new Map();
  for (const [, command, rest] of calls) {
    const { stdout } = remember(helps, command, () => playgraph([command, '--help']));
    for (const flag of rest.match(/(?<!\S)--?[a-z-]+/g) ?? []) expect(stdout).toMatch(new RegExp(` ${flag}\\b`));
  }
  for (const block of ['ci', 'fleets'].flatMap((page) => blocksOf(page, 'yaml')))
    expect(parse(block)).toBeTypeOf('object');
});

test.each(['README.md', 'CONTRIBUTING.md', ...DOCS])('the links in %s lead somewhere', (name) => {
  const read = (path) => readFileSync(path, 'utf8');
  const anchorsOf = (path) =>
    read(path)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  const broken = [...read(join(ROOT, name)).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, file, anchor]) => {
      const path = file ? join(ROOT, dirname(name), file) : join(ROOT, name);
      return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('each source file that the architecture page names exists', () => {
  const named = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8').match(
    /(?<=`(src\/)?)[a-z]+\/[a-z/-]+\.ts(?=`)/g,
  );
  expect(named.length).toBeGreaterThan(10);
  expect(named.filter((name) => !existsSync(join(ROOT, 'src', name.replace(/^src\//, ''))))).toEqual([]);
});
