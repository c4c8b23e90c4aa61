// The package as users get it: packed, and installed outside the checkout with nothing but its dependencies.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { publint } from 'publint';
import { beforeAll, expect, test } from 'vitest';
import { blocksOf, expectWalk, PAGES, runPage, WALKS } from '../support/docs.js';
import { copyOf, fixture, folderOf, must, ROOT } from '../support/index.js';
import { commitAll, fileOf, zipOf } from '../support/sources.js';

const home = folderOf({ 'package.json': '{"type": "module", "private": true}' });
const binFolder = join(home, 'node_modules/.bin');
// Node 20 could not require an ES module before 20.19, so the command must not either.
const env = { NODE_OPTIONS: process.features.require_module ? '--no-experimental-require-module' : '' };
const installed = (args, options) => must(join(binFolder, 'playgraph'), args, { cwd: home, env, ...options });
let tarball;

beforeAll(() => {
  const name = must('npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', home], { cwd: ROOT });
  tarball = join(home, name.trim().split('\n').at(-1));
  must('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', tarball], { cwd: home });
});

test('publint has nothing to say', async () => {
  const { messages } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer }, strict: true });
  expect(messages).toEqual([]);
});

test('each relative link of the packed pages leads to a packed file', () => {
  const root = join(home, 'node_modules/playgraph');
  const pages = readdirSync(root, { recursive: true }).filter((name) => /^(?!node_modules).*\.md$/.test(name));
  const links = pages.flatMap((page) =>
    [...readFileSync(join(root, page), 'utf8').matchAll(/\]\((?!\w+:)([^)#]+)/g)].map(([, target]) =>
      join(dirname(page), target),
    ),
  );
  expect(links).toEqual(expect.arrayContaining(['docs/report.png', 'docs/schemas/coverage.schema.json']));
  expect(links.filter((target) => !existsSync(join(root, target)))).toEqual([]);
});

test.each(PAGES)('the commands in %s.md succeed', (page) => {
  expect(runPage(page, binFolder, env)).not.toBe('');
});

test('those pages run every command that the program lists', () => {
  const [, listed] = /^Commands:\n([^]*?)^ {2}help /m.exec(installed(['--help']));
  const commands = listed.match(/(?<=^ {2})\S+/gm);
  expect(commands).toContain('scan');
  const script = PAGES.flatMap((page) => blocksOf(page, 'sh')).join('');
  expect(new Set(script.match(/(?<=(^|\| )playgraph )\w+/gm))).toEqual(new Set(commands));
});

test.each(WALKS)('%s.md shows what its commands print', (page) => expectWalk(page, binFolder, env));

test('what is loaded on demand is there', () => {
  const repository = copyOf(fixture('every-kind'));
  commitAll(repository);
  const archives = ['bz2', 'xz'].map((kind) => fixture(`archives/estate.tar.${kind}`));
  for (const source of [`file://${repository}`, ...archives, fileOf('a.zip', zipOf([['a.yml', '- ping:']]))])
    expect(JSON.parse(installed(['scan', source, '-f', 'json'])).summary.tasks).toBeGreaterThan(0);
  expect(installed(['check', repository, '--diff'])).toContain('+++ b/');
  expect(installed(['--version'], { env: { PLAYGRAPH_DEBUG: '1' } })).toBe(installed(['--version']));
});

test('a strict TypeScript program compiles against it, and runs', () => {
  writeFileSync(
    join(home, 'use.ts'),
    `import { scan, testRule, type Rule } from 'playgraph';
const rule: Rule = { id: 'any', description: 'Any task', match: ({ node }) => node.type === 'task', check: ({ report }) => report('Seen') };
const { coverage, graph } = await scan({ text: '- ping:' });
console.log(coverage.tasks[0]?.module, graph.hasNode('project'), (await testRule(rule, '- ping:')).length);`,
  );
  must(join(ROOT, 'node_modules/.bin/tsc'), ['--strict', '--module', 'nodenext', '--target', 'es2022', 'use.ts'], {
    cwd: home,
  });
  expect(must(process.execPath, ['use.js'], { cwd: home })).toBe('ansible.builtin.ping true 1\n');
});

test.each([
  ['commonjs', 'use-old.ts'],
  ['node16', 'use.cts'],
])('a CommonJS program compiles with --module %s, and runs', (module, file) => {
  writeFileSync(
    join(home, file),
    `import { generate, PlaygraphError, scan, type Coverage, type GenerateOptions } from 'playgraph';
const options: GenerateOptions = { isolated: true };
async function main(): Promise<void> {
  const { coverage, graph } = await scan({ text: '- ping:' });
  const { tasks }: Coverage = coverage;
  console.log(tasks.length, graph.order, await generate('acme.gone', options).catch((error: unknown) => error instanceof PlaygraphError));
}
void main();`,
  );
  const out = join(home, module);
  must(
    join(ROOT, 'node_modules/.bin/tsc'),
    ['--strict', '--module', module, '--target', 'es2020', '--outDir', out, file],
    { cwd: home },
  );
  writeFileSync(join(out, 'package.json'), '{}');
  expect(must(process.execPath, [join(out, file.replace(/ts$/, 'js'))], { cwd: home, env })).toBe('1 4 true\n');
});
