import { expect, test } from 'vitest';
import { fileUrlOf } from '../../src/report/html/file-url.js';
import { hostileProject } from '../support/hostile.js';
import { playgraph } from '../support/index.js';
const scan = (source, ...flags) => playgraph(['scan', source, '--isolated', ...flags]);

test("users' text stays text", () => {
  const [text, markdown, csv] = [['-v'], ['-f', 'markdown'], ['-f', 'csv']].map(
    (flags) => scan(hostileProject(), ...flags).stdout,
  );
  expect(text + markdown + csv).not.toContain('\x1b');
  expect(markdown).not.toContain('<');
  expect(markdown).toContain('| two lines \\| cell |');
  expect(csv).toContain(",'=1+1,");
  expect(csv).toContain(',"two\nlines | cell",');
});

test.each([
  ['git@github.com:acme/site.git', 'https://github.com/acme/site/blob/abc/sub/'],
  ['https://gitlab.example.com/a/b/c', 'https://gitlab.example.com/a/b/c/-/blob/abc/sub/'],
  ['file:///srv/site', null],
])('files of %s link to %s', (location, url) => {
  expect(fileUrlOf({ location, commit: 'abc', subdir: 'sub' })).toBe(url);
});
