import { expect, test } from 'vitest';
import { readList } from '../../src/source/source-list.js';
import { folderOf } from '../support/index.js';
import { fileOf } from '../support/sources.js';

const read = (name, text) => readList(fileOf(name, text), folderOf());
const sourcesOf = async (...args) =>
  (await read(...args)).map(({ source, name, error }) => error ?? `${source} ${name}`);

test.each([
  ['commas', 'source,name\r\none,First\r\n"t,wo",Second\r\n'],
  ['semicolons and a mark', '\uFEFFName;Source;Owner\r\nFirst;one;a\r\n;;\r\nSecond;t,wo;b\r\n'],
  ['a declared separator', 'sep=;\nURL;Project name\none;First\nt,wo;Second'],
  ['tabs in UTF-16', Buffer.from('\uFEFFsource\tname\r\none\tFirst\r\nt,wo\tSecond\r\n', 'utf16le')],
  ['a title', 'Our repositories,\n,\nRepository URL, Name\none, First\n"t,wo",Second\n'],
])('a list is read with %s', async (_, text) => {
  expect(await sourcesOf('list.csv', text)).toEqual(['one First', 't,wo Second']);
});

test('one column needs no header, and CSV no extension', async () => {
  expect(await sourcesOf('list.txt', '"one"\r\n"two"\r\n')).toEqual(['one one', 'two two']);
  expect(await read('list', 'source,ref,licence\none,1.10,MIT')).toMatchObject([{ ref: '1.10', license: 'MIT' }]);
  expect(await sourcesOf('list.txt', 'a,b\nc # d')).toEqual(['a,b a,b', 'c c']);
});

test('what cannot be told is said', async () => {
  await expect(read('list.csv', 'one,First\n')).rejects.toThrow(/CSV with several columns, and no header/);
  expect(await sourcesOf('list.csv', 'source,name\n,First\n')).toEqual([
    expect.stringMatching(/^list.csv:2: .*needs source/),
  ]);
});
