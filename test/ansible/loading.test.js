// What `check` says that Ansible refuses, held to each installed release's loader and modules.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { keywordsOf } from '../../src/catalog/core-keywords.js';
import { check } from '../../src/index.js';
import { CORES } from '../support/ansible.js';
import { folderOf, must, readJson, ROOT, run } from '../support/index.js';
import { errorsOf, FAILS_LATER, filesOf, GRID, STRUCTURES } from '../support/structures.js';

const cores = CORES.map((core) => [core.release, core]);
const answerOf = ({ bin }, script, options) => JSON.parse(must(join(bin, 'python3'), [join(ROOT, script)], options));

/** Refused, but not reported: a name that a library out of sight may have, and settings that an import has no use for. */
const UNREPORTED = [
  /^\w+ module_defaults: \{a: b\}$/,
  /^import_playbook (any_errors_fatal|become|check_mode|debugger|diff|ignore_\w+|no_log|port|run_once|throttle|timeout|vars_val):/,
];

test.each(cores)('the keywords of %s', (_, core) => {
  const [minor, lists] = answerOf(core, 'bin/core-keywords.py');
  const ours = Object.entries(keywordsOf(minor)).map(([name, words]) => [name, [...words].join(' ')]);
  expect(Object.fromEntries(ours)).toEqual(lists);
});

test.each(cores)('an error is what the loader of %s refuses', { timeout: 300_000 }, async (release, core) => {
  const cases = [...STRUCTURES, ...GRID];
  const cwd = folderOf(filesOf(cases));
  const input = JSON.stringify(cases.map((_, index) => join(cwd, `case${index}.yml`)));
  const real = answerOf(core, 'test/ansible/loading.py', { cwd, input, timeout: 280_000 });
  const ours = errorsOf(cases, await check(cwd, { isolated: true, ansibleCore: release, only: ['invalid-content'] }));
  const differing = cases
    .map(([name], index) => ({ name, real: real[index], ours: ours[index] }))
    .filter((each) => (each.ours ? !each.real : each.real && !UNREPORTED.some((pattern) => pattern.test(each.name))));
  expect(differing.filter(({ name }) => name !== FAILS_LATER)).toEqual([]);
});

test.each(cores)('import_playbook among tasks fails on %s', (_, { bin }) => {
  const cwd = folderOf({ 'site.yml': FAILS_LATER.replace('all', 'localhost, gather_facts: false'), 'other.yml': '' });
  const { status, stdout, stderr } = run(join(bin, 'ansible-playbook'), ['site.yml'], { cwd });
  expect([status === 0, stdout + stderr]).toEqual([false, expect.stringContaining('import_playbook')]);
});

test.each(cores)("all that a builtin's argument_spec takes on %s is taken", (_, core) => {
  const table = readJson(join(ROOT, 'src/catalog/modules/core-options.json'));
  const stricter = Object.entries(answerOf(core, 'test/ansible/builtin_specs.py')).flatMap(([module, spec]) => {
    const options = table[module];
    const names = Object.entries(options).flatMap(([name, { aliases = [] }]) => [name, ...aliases]);
    return Object.entries(spec).flatMap(([name, { required, aliases, choices }]) => {
      const ours = options[name] ?? {};
      const isKnown = [name, ...aliases].every((each) => each.startsWith('_') || names.includes(each));
      const hasChoices = !ours.choices || choices?.every((choice) => ours.choices.map(String).includes(choice));
      return isKnown && hasChoices && (required || !ours.required) ? [] : `${module} ${name}`;
    });
  });
  expect(stricter).toEqual([]);
});
