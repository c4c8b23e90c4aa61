import { join } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { checkOptions } from '../../dist/api/check-options.js';
import { COMMANDS as ADDERS } from '../../dist/cli/commands.js';
import { sourceOptionsOf } from '../../dist/cli/common/source-flags.js';
import { COMMANDS, folderOf, playgraph, ROOT } from '../support/index.js';

const program = new Command();
for (const add of ADDERS) add(program);
const optionsOf = (command) => program.commands.find((each) => each.name() === command).options;
const shownBy = (call) => playgraph([...call.split(' '), '--help']).stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);

const OF_CALLS = ['--from', '--extra-vars', '--inventory'];
const OF_QUERIES = ['--external-queries', '--samples'];
const HIDDEN = {
  vars: OF_QUERIES,
  dataset: OF_QUERIES,
  apply: [...OF_CALLS, '--roles-path', '--samples', '--max-possible-calls'],
  replay: [...OF_CALLS, '--roles-path', '--samples', '--max-possible-calls'],
  generate: [...OF_CALLS, '--roles-path', '--max-possible-calls'],
  index: [...OF_CALLS, '--samples', '--max-possible-calls'],
};

test('the list that tests of every command go by is whole', () => {
  expect(COMMANDS).toEqual(program.commands.map((command) => command.name()));
});

test.each(COMMANDS)('the help of %s has its own flags first, and none that it is known to ignore', (command) => {
  const shown = shownBy(command);
  const options = optionsOf(command);
  expect(options.map(({ long }) => long).filter((flag) => !shown.includes(flag))).toEqual(HIDDEN[command] ?? []);

  const own = options.filter(({ helpGroupHeading }) => helpGroupHeading === undefined).map(({ long }) => long);
  expect(shown.slice(0, own.length + 1)).toEqual([...own, '--help']);

  const given = options.filter(({ long }) => shown.includes(long)).map((option) => [option.attributeName(), 'given']);
  const shared = { ...sourceOptionsOf(Object.fromEntries(given)), limits: undefined };
  const lists = /^(exclude|extraVars|inventories|externalQueries|\w+Paths)$/;
  const typed = Object.entries(shared).map(([key, value]) => [key, value && lists.test(key) ? [value] : value]);
  const warnings = [];
  checkOptions(command === 'graph' ? 'scan' : command, Object.fromEntries(typed), (line) => warnings.push(line));
  expect(warnings).toEqual([]);
});

const VALUES = { '--from': 'site.yml', '--extra-vars': 'a=1', '--max-possible-calls': '1' };

test.each([
  ['vars', ''],
  ['dataset', '. OUT --skip-ansible-lint'],
  ['apply', 'acme.cloud.server'],
  ['replay', '../events.jsonl'],
  ['generate', 'acme.cloud'],
  ['index', ''],
])('%s still takes the flags that its help leaves out, and they change nothing', (command, rest) => {
  const call = (...flags) =>
    playgraph(
      [command, ...rest.split(' ').filter(Boolean), '--isolated', ...flags].map((word) =>
        word === 'OUT' ? folderOf() : word,
      ),
      {
        cwd: join(ROOT, 'examples/platform'),
        input: '{"server": {"id": "s-1"}}',
      },
    );
  const empty = folderOf({ hosts: '' });
  const { status, stdout, stderr } = call(...HIDDEN[command].flatMap((flag) => [flag, VALUES[flag] ?? empty]));
  const result = (text) => text.replace(/ See .*/, '');
  expect([status, result(stdout)]).toEqual([0, result(call().stdout)]);
  const warned = HIDDEN[command].filter((flag) => flag !== '--max-possible-calls');
  expect(new Set(stderr.match(/--[\w-]+(?= has no effect on )/g))).toEqual(new Set(warned));
});

test.each([
  ['check --list-rules', '--only --skip --rules --list-rules --help --format --output --config'],
  ['check --explain unnamed-task', '--rules --explain --help --output --config'],
  ['index --list --index index.json', '--list --help --format --output --verbose --index'],
  ['batch --merge', '--merge --help'],
  ['controller --merge', '--host --export --extra-vars --project --merge --help'],
])('the help of %s has only the flags of that mode', (call, flags) => {
  expect(shownBy(call).join(' ')).toBe(flags);
});

test.each([
  ['scan --why ping', '--by --fail-under --fail-on --baseline --format --output --verbose'],
  ['check --diff', '--strict --baseline --fix --format --output --verbose'],
  ['dataset --skip-ansible-lint', '--config-file --profile --fix --trust --no-exclude'],
])('the help of %s leaves out what that mode does not use', (call, flags) => {
  const shown = shownBy(call);
  expect(
    shownBy(call.split(' ')[0])
      .filter((flag) => !shown.includes(flag))
      .join(' '),
  ).toBe(flags);
});
