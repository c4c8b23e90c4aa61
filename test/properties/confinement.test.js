// Whatever a fetched source calls its folders, and however it chains its symlinks, none of them leads out of it.
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { variables } from '../../src/index.js';
import { cutEscapingLinks } from '../../src/source/escaping-links.js';
import { folderOf, must } from '../support/index.js';
import { holds, settled } from './support.js';

// As Latin-1, so that each letter is a byte: U+FFFD itself, bytes that are no UTF-8, both forms of é, and worse.
const NAMES = [
  'a',
  'b',
  'x\xef\xbf\xbd',
  'x\xff',
  '\xe9',
  '\xc3\xa9',
  'e\xcc\x81',
  '..a',
  ' ',
  'a\nb',
  '-r',
  '.git',
  'a\\b',
];
const name = fc.constantFrom(...NAMES);
const bytes = (...parts) => Buffer.from(parts.join('/'), 'latin1');
const tree = fc.array(
  fc.record({
    folders: fc.array(name, { maxLength: 2 }),
    link: name,
    start: fc.constantFrom('', '', 'AWAY/', 'ROOT/'),
    steps: fc.array(fc.oneof(name, fc.constantFrom('..', '..', '.', 'away', 'src', 'secret.yml')), {
      minLength: 1,
      maxLength: 5,
    }),
  }),
  { minLength: 1, maxLength: 8 },
);

/** Lays the links out in `src`, beside a folder with a secret, and gives their paths within it. */
function layOut(links) {
  const top = folderOf({
    'away/secret.yml': 'pw: CANARY',
    'away/a/secret.yml': 'pw: CANARY',
    'secret.yml': 'pw: CANARY',
    'src/secret.yml': 'pw: own',
  });
  const root = join(top, 'src');
  for (const { folders } of links) mkdirSync(bytes(root, ...folders), { recursive: true });
  const made = links.flatMap(({ folders, link, start, steps }) => {
    const target = start.replace('AWAY', join(top, 'away')).replace('ROOT', root) + steps.join('/');
    if (readdirSync(bytes(root, ...folders), 'latin1').includes(link)) return [];
    symlinkSync(bytes(target), bytes(root, ...folders, link));
    return [...folders, link].join('/');
  });
  return {
    top,
    root,
    paths: made.flatMap((path) => ['', '/secret.yml', '/away/secret.yml', '/a/secret.yml'].map((rest) => path + rest)),
  };
}

function textAt(root, path) {
  try {
    return readFileSync(bytes(root, path), 'utf8');
  } catch (error) {
    return error.code;
  }
}

test('no symlink that is left reaches the outside, as the file system resolves it', async () => {
  let [leaks, kept] = [0, 0];
  await holds(400, tree, async (links) => {
    const { root, paths } = layOut(links);
    if (paths.some((path) => textAt(root, path).includes('CANARY'))) leaks++;
    cutEscapingLinks(root);
    const texts = paths.map((path) => textAt(root, path));
    expect(texts.join()).not.toContain('CANARY');
    if (texts.includes('pw: own')) kept++;
  });
  expect(Math.min(leaks, kept)).toBeGreaterThan(10);
});

test('nothing outside an archive is printed', () =>
  holds(40, tree, async (links) => {
    const { top, root, paths } = layOut(links);
    const files = paths.map((path) => bytes(path).toString());
    writeFileSync(
      join(root, 'site.yml'),
      JSON.stringify(files.map((file) => ({ hosts: 'all', vars_files: [file], vars: { pw: 1 } }))),
    );
    must('tar', ['-cf', 'src.tar', 'src'], { cwd: top });
    expect(
      JSON.stringify(await settled(variables(join(top, 'src.tar'), { isolated: true, name: 'pw' }))),
    ).not.toContain('CANARY');
  }));
