import { expect, test } from 'vitest';
import { fixture, folderOf, play, playgraph, scanFolder } from '../support/index.js';

test("the command's JSON is graphology's export of the library's graph", async () => {
  const reads = folderOf({ 'site.yml': play('set_fact: {a: 1}', 'debug: {var: a}') });
  for (const folder of [fixture('estate'), reads]) {
    const { stdout } = await playgraph(['graph', folder, '--isolated', '--format', 'json']);
    expect(stdout).toBe(`${JSON.stringify((await scanFolder(folder)).graph.export(), null, 2)}\n`);
  }
});

test('graph warns of undeclared collections, and of flags that only the picture uses', async () => {
  const folder = folderOf({
    'site.yml': play('acme.cloud.server:'),
    'collections/requirements.yml': 'collections: [acme.dns]\n',
    'queries/.keep': '',
  });
  const stderrOf = async (format) =>
    (await playgraph(['graph', '--isolated', '--external-queries', 'queries', '-f', format], { cwd: folder })).stderr;
  const [tree, svg] = [await stderrOf('tree'), await stderrOf('svg')];
  expect(svg).toContain('acme.cloud is used but not declared');
  expect(svg).toContain('acme.dns is declared but not installed');
  expect(tree).toBe(`warning: --external-queries has no effect on a graph other than SVG.\n${svg}`);
});
