import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply, batch, check, PlaygraphError, scan, variables } from '../../src/index.js';
import { collection, coverageOf, folderOf, play, playgraph, readJson, ROOT } from '../support/index.js';

const text = { text: '- ping:' };

async function warningsOf(use, options) {
  const said = [];
  await use({ isolated: true, ...options, onWarning: (message) => said.push(message) });
  return said;
}

test.each([
  [{ colectionsPaths: ['.'] }, /^colectionsPaths is not an option of scan.* Did you mean collectionsPaths\?$/],
  [{ limits: { filesize: 1 } }, /^filesize is not a known limit.* Did you mean fileSize\?$/],
  [{ only: ['all'] }, /^only is not an option of scan/],
  [{ cacheDir: 'a' }, /^--cache-dir has no effect without --install/],
  [{ subdir: 'a' }, /no effect on text/],
  [{ install: true }, /declares nothing/],
])('the library warns of %j', async (options, expected) => {
  expect(await warningsOf((given) => scan(text, given), options)).toEqual([expect.stringMatching(expected)]);
});

test('an option of another function is warned of, and is not used', async () => {
  expect(await warningsOf((given) => variables(text, given), { samples: 'no such folder' })).toEqual([
    'samples is not an option of vars, and was ignored.',
  ]);
});

test('options that are unset, or take effect, get no warning', async () => {
  const unset = { ref: undefined, from: null, exclude: [], refresh: false, limits: { depth: '50' } };
  expect(await warningsOf((given) => check(text, given), { ...unset, only: ['all'] })).toEqual([]);
  const project = join(ROOT, 'examples/platform');
  expect(await warningsOf((given) => apply('acme.cloud.server', {}, given), { project, extraVars: [] })).toEqual([]);
});

test.each([
  [() => scan(text, { ansibleCore: 2.16 }), 'ansibleCore takes text'],
  [() => scan(text, { exclude: [1] }), 'exclude takes a list of text'],
  [() => scan(text, { limits: { depth: 'deep' } }), 'limits takes an object of numbers'],
  [() => scan(text, { limits: { depth: NaN } }), 'limits takes an object of numbers'],
  [() => scan(text, { exclude: 'a' }), 'Put its value in [ ].'],
  [() => scan(text, { onProgress: true }), 'onProgress takes a function'],
  [() => scan(text, 'isolated'), 'must be an object'],
  [() => scan(['a']), 'The source must be'],
  [() => scan(null), 'The source must be'],
  [() => batch('a', 'b', { jobs: 0 }), 'jobs takes a number'],
])('a value that cannot be used is refused: %#', async (call, expected) => {
  const error = await call().catch((each) => each);
  expect([error instanceof PlaygraphError, error.message]).toEqual([true, expect.stringContaining(expected)]);
});

test.each([
  ['only: []\nexclude: [{a: b}]', ':2: exclude must be a list of text.'],
  ['index: {a: b}', ':1: index must be text.'],
  ['severity: [a]', ':1: severity must be a mapping of rule ids to error, warning, info.'],
  ['severity:\n  a: info\n  b/c: fatal', ':3: The severity of b/c must be one of error, warning, info.'],
  ['need:\n  a:', ':2: The need of a must be one of'],
  [
    'provided:\n  roles: a\n  hosts: [a]',
    ':3: hosts is not a valid key under provided. Use modules, roles, variables.',
  ],
  ['collections-paths: [a]', ':1: collections-paths is not a setting. Did you mean collections-path?'],
  ['[a]', ':1: The config must be a mapping'],
])('the config %j is refused with its line', async (config, expected) => {
  await expect(coverageOf({ 'site.yml': play('ping:'), '.playgraph.yml': config })).rejects.toThrow(
    `.playgraph.yml${expected}`,
  );
});

test('a config may leave a value empty, and give one value for a list', async () => {
  const config = 'index:\nneed:\nprovided: {roles: }\nexclude: old.yml';
  const { tasks } = await coverageOf({ 'site.yml': play('ping:'), 'old.yml': play('ping:'), '.playgraph.yml': config });
  expect(tasks.map(({ file }) => file)).toEqual(['site.yml']);
});

const cwd = folderOf({
  'site.yml': play('{name: A, ping: }'),
  'result.json': '{"vm": {"id": "a"}}',
  'list.txt': '.',
  ...collection('acme.cloud', { queries: ['acme.cloud.vm'] }),
});

test.each([
  ['scan --by module', '--by has no effect outside CSV'],
  ['scan --submodules', '--submodules has no effect'],
  ['scan site.yml --subdir a', '--subdir has no effect'],
  ['scan --ansible-core 2.16 --ansible-core 2.17', '--ansible-core takes one value'],
  ['check --list-rules --fix', '--fix has no effect with --list-rules'],
  ['check --list-rules -f sarif', '--format has no effect with --list-rules'],
  ['check --explain unnamed-task -f json', '--format has no effect with --explain'],
  ['check --diff --strict', '--strict has no effect with --diff'],
  ['dataset . OUT -S --profile min', '--profile has no effect with --skip-ansible-lint'],
  ['dataset . OUT -S --no-exclude --exclude a', '--no-exclude has no effect'],
  ['batch list.txt OUT --ansible-core 2.9', '2.9 is not modelled'],
])('%s warns, and the exit stays', (call, expected) => {
  const args = call.replace('OUT', folderOf()).split(' ');
  expect(playgraph([...args, '--isolated'], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(expected),
  });
});

test('flags that take effect get no warning', () => {
  const args = [
    'scan',
    '--isolated',
    '--by',
    'module',
    '-o',
    join(folderOf(), 'a.csv'),
    '-o',
    '-',
    '--exclude',
    'a',
    '--exclude',
    'b',
  ];
  expect(playgraph(args, { cwd }).stderr).toBe('');
});

test('--list-rules takes a format, a file and a selection', () => {
  const path = join(folderOf(), 'rules.json');
  expect(playgraph(['check', '--list-rules', '--only', 'style', '--skip', 'unnamed-task', '-o', path]).stderr).toBe('');
  const { rules } = readJson(path);
  expect(rules).toContainEqual(expect.objectContaining({ id: 'short-module-name', default: false }));
  expect(rules.filter(({ id, tags }) => id === 'unnamed-task' || !tags.includes('style'))).toEqual([]);
});

test.each([
  [{ collectionsPaths: [folderOf({ 'ansible_collections/readme': '' })] }, 'path-empty', 'holds no collection'],
  [{ rolesPaths: [folderOf({ 'tasks/main.yml': '' })] }, 'path-empty', 'holds no role'],
  [{ externalQueries: [folderOf({ 'queries.yml': '' })] }, 'path-empty', 'holds no file named'],
  [{ ansibleCore: '2.9' }, 'release-not-modelled', 'those for 2.14'],
  [{ ansibleCore: '2.99' }, 'release-not-modelled', '2.99 is not modelled'],
])('the result says that %j is of no use', async (options, code, message) => {
  expect((await coverageOf({ 'site.yml': play('ping:') }, options)).diagnostics).toMatchObject([
    { code, severity: 'warning', message: expect.stringContaining(message) },
  ]);
});

test('a folder whose only playbook is too large names the file and the limit', async () => {
  await expect(coverageOf({ 'site.yml': play('ping:') }, { limits: { fileSize: 10 } })).rejects.toThrow(
    /site\.yml.*--max-file-size/,
  );
});
