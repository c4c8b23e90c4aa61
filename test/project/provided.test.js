import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { coverageOf, folderOf, play } from '../support/index.js';

test('a provided module is neither covered nor exempt for that', async () => {
  const { tasks } = await coverageOf({
    'site.yml': play('zuul_return:', 'acme.cloud.vm:', 'other:'),
    '.playgraph.yml': 'provided: {modules: [zuul_return, acme.*]}',
  });
  expect(tasks.map(({ status, reason, detail }) => [status, reason, detail.includes('under provided:')])).toEqual([
    ['unknown', 'module-missing', true],
    ['unknown', 'collection-missing', true],
    ['unknown', 'module-missing', false],
  ]);
});

test.each([
  ['provided: [a]', 'provided must be a mapping of modules, roles, variables to lists'],
  ['provided: {role: [a]}', 'Did you mean roles?'],
  ['provided: {roles: [{a: b}]}', 'roles must be a list of text'],
  ['mock_modules: [a]', 'List them under provided: modules:'],
])('the config %s is refused', async (config, message) => {
  await expect(coverageOf({ 'site.yml': play('ping:'), '.playgraph.yml': config })).rejects.toThrow(message);
});

test('check reports only the names that are not provided, and says how to provide them', async () => {
  const files = {
    'site.yml': play(
      'zuul_return: {data: "{{ vault_key }}"}',
      'acme.cloud.vm:',
      'include_role: {name: site_baseline}',
      'import_role: {name: acme.internal.web}',
    ),
  };
  const findings = async (more) =>
    (await check(folderOf({ ...files, ...more }), { isolated: true, only: ['correctness', 'undefined-variable'] }))
      .findings;
  const hints = (await findings({})).map(({ message }) => /provided: (\w+):/.exec(message)?.[1]);
  expect(hints.sort()).toEqual(['modules', 'modules', 'roles', 'roles', 'variables']);
  const config = 'provided: {modules: [zuul_return, acme.*], roles: [site_*, acme.internal.web], variables: [vault_*]}';
  expect(await findings({ '.playgraph.yml': config })).toEqual([]);
});
