import { Command } from 'commander';
import { expect, test } from 'vitest';
import { COMMANDS as ADDERS } from '../../src/cli/commands.js';
import { COMMANDS, playgraph } from '../support/index.js';

const program = new Command();
for (const add of ADDERS) add(program);
const optionsOf = (command) => program.commands.find((each) => each.name() === command).options;
const shownBy = (call) => playgraph([...call.split(' '), '--help']).stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);

const OF_CALLS = ['--from', '--extra-vars', '--inventory'];
const OF_QUERIES = ['--external-queries', '--samples'];
const REFUSED = {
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

test.each(COMMANDS)('the help of %s has all its flags, with its own first', (command) => {
  const shown = shownBy(command);
  const options = optionsOf(command);
  expect(options.map(({ long }) => long).filter((flag) => !shown.includes(flag))).toEqual([]);

  const own = options.filter(({ helpGroupHeading }) => helpGroupHeading === undefined).map(({ long }) => long);
  expect(shown.slice(0, own.length + 1)).toEqual([...own, '--help']);
});

test.each(Object.entries(REFUSED))('%s refuses the flags that could have no effect on it', (command, flags) => {
  for (const flag of flags)
    expect(playgraph([command, flag, '1'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`unknown option '${flag}'`),
    });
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
  ['check --diff', '--baseline --strict --fix --format --output --verbose'],
  ['dataset --skip-ansible-lint', '--config-file --profile --fix --trust --no-exclude'],
])('the help of %s leaves out what that mode does not use', (call, flags) => {
  const shown = shownBy(call);
  expect(
    shownBy(call.split(' ')[0])
      .filter((flag) => !shown.includes(flag))
      .join(' '),
  ).toBe(flags);
});
