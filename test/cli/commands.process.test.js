import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, COMMANDS, fixture, folderOf, must, play, playgraph, readJson, ROOT, run } from '../support/index.js';

const example = join(ROOT, 'examples/platform');

test('the library example runs', () => {
  expect(must(process.execPath, [join(ROOT, 'examples/library.js')])).toContain(
    'acme.cloud.database: no-log (in play:provision.yml:1)',
  );
});

test('the text stays about a screen long, and --verbose lists every task', () => {
  const tasks = Array.from({ length: 300 }, (_, n) => [`acme.c${n}.vm:`, `local${n}:`, `typo${n}:`]).flat();
  const library = Array.from({ length: 300 }, (_, n) => [`library/local${n}.py`, '']);
  const root = folderOf({ 'site.yml': play(...tasks), ...Object.fromEntries(library) });
  expect(playgraph(['scan', root, '--isolated']).stdout.split('\n').length).toBeLessThan(35);
  expect(playgraph(['scan', root, '--isolated', '-v']).stdout.match(/^ {2}(unknown|uncovered) +site/gm)).toHaveLength(
    900,
  );
});

test('a collection leads with its modules', () => {
  expect(
    playgraph(['scan', fixture('estate/collections/ansible_collections/acme/cloud'), '--isolated']).stdout,
  ).toMatch(/^acme.cloud: 2 of 4 modules covered \(50%\)/);
});

test('the tree refers to a subtree that it has shown, and --to keeps only the paths to a module', () => {
  const root = folderOf({
    'site.yml': play('import_tasks: a.yml', 'import_tasks: a.yml', 'debug:'),
    'a.yml': '- name: "P\\e[2J"\n  ping:',
  });
  expect(playgraph(['graph', root, '--to', 'ansible.builtin.ping']).stdout).toBe(`playbook site.yml
└─ play (lines 1-5)
   ├─ (line 3) → ansible.builtin.import_tasks
   │  └─ taskfile a.yml
   │     └─ P\\u001b[2J (lines 1-2) → ansible.builtin.ping
   └─ (line 4) → ansible.builtin.import_tasks
      └─ taskfile a.yml (shown above)

1 playbook reaches it:
  site.yml
`);
});

test('--from takes a role, and the extension picks the format', () => {
  const output = join(folderOf(), 'out.json');
  expect(playgraph(['scan', example, '--from', 'network', '-o', output]).stdout).toBe('');
  expect(readJson(output).tasks).toMatchObject([{ module: 'acme.fabric.vlan' }]);
});

test('standard input is read in the working directory', () => {
  const { stdout } = playgraph(['scan', '-', '-f', 'json'], { input: '- acme.cloud.server:', cwd: example });
  expect(JSON.parse(stdout).tasks).toMatchObject([{ file: '<stdin>', status: 'covered' }]);
});

test.each([
  [['scan', 'no/such'], /no\/such: no such file/],
  [['scan', example, '--ansible-core', 'nine'], /nine is not an ansible-core release/],
  [['scan', example, '--from', 'sit.yml'], /Did you mean site.yml/],
  [['scan', example, '--collections-path', 'no/such'], /--collections-path no\/such/],
  [['scan', example, '-o', 'no/such/out.json'], /Can't write/],
  [['scan', example, '-o', 'out.xls'], /not the extension of a known format/],
  [['scan', example, '--format', 'xls'], /Allowed choices/],
  [['graph', example, '--to', 'server'], /Did you mean acme.cloud.server/],
])('%j is exit 2 with one line', (args, message) => {
  const { status, stdout, stderr } = playgraph(args);
  expect([status, stdout, stderr.trimEnd().split('\n').length]).toEqual([2, '', 1]);
  expect(stderr).toMatch(message);
});

test('a closed pipe is no crash', () => {
  const root = folderOf({ 'site.yml': play(...Array(3000).fill('ping:')) });
  const { status, stderr } = run('bash', [
    '-o',
    'pipefail',
    '-c',
    '"$0" "$1" scan "$2" -f json | head -1',
    process.execPath,
    BIN,
    root,
  ]);
  expect([status, stderr]).toEqual([0, '']);
});

test.each(['', ...COMMANDS])('the help of "playgraph %s" has an example, whose options exist', (command) => {
  const helpOf = (name) => playgraph([name, '--help'].filter(Boolean)).stdout.split(/^Examples?:$/m);
  const [, examples] = helpOf(command);
  expect(examples).toContain(`  playgraph ${command}`);
  for (const [, name, rest] of examples.matchAll(/^ {2}playgraph (\w+)(.*)/gm)) {
    const [options] = helpOf(name);
    for (const flag of rest.match(/(?<= )--?[a-z-]+/g) ?? []) expect(options).toMatch(new RegExp(` ${flag}\\b`));
  }
});

test.each([
  [['scna'], 'scan'],
  [['scan', '--formt', 'json'], '--format'],
  [['check', '--stirct'], '--strict'],
  [['scan', example, '--config', join(folderOf({ 'c.yml': 'exlude: [a]' }), 'c.yml')], 'exclude'],
])('%j gets a suggestion', (args, meant) => {
  expect(playgraph(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(`Did you mean ${meant}?`) });
});

test('a pipe that does not wait gets all the output, in order', () => {
  const root = folderOf({ 'site.yml': play(...Array(3000).fill('ping:')) });
  // Opening the stream is what makes a pipe non-blocking, as a parent process may have left it.
  const preload = ['--import', 'data:text/javascript,process.stdout._handle.setBlocking?.(false)'];
  const args = [BIN, 'scan', root, '-f', 'json', '-o', '-', '-o', '-'];
  const slowly = must('sh', ['-c', '"$@" | (sleep 1; cat)', 'sh', process.execPath, ...preload, ...args]);
  expect(slowly === must(process.execPath, args)).toBe(true);
});
