import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { collection, coverageOf, folderOf, play, problemsOf, queryFile, scanFolder } from '../support/index.js';

const VM = play('acme.cloud.vm:');
const cloud = (options) => collection('acme.cloud', { queries: ['acme.cloud.vm'], ...options });
const cfg = (...lines) => ({ 'ansible.cfg': ['[defaults]', ...lines].join('\n') });
const INVOCATION = {
  'site.yml': VM,
  ...cloud({
    files: {
      'extensions/audit/event_query.yml': queryFile(['acme.cloud.vm'])
        .replace('.vm |', '.invocation.module_args |')
        .replaceAll('.id', '.name'),
    },
  }),
};

test.each([
  ["the root's collections, from a subfolder", { 'plays/site.yml': VM, ...cloud() }, 'unknown', []],
  [
    'the same, with collections_path',
    { 'plays/site.yml': VM, ...cloud(), ...cfg('collections_path = $PWD/collections') },
    'covered',
    [],
  ],
  [
    'a key that 2.19 dropped',
    { 'plays/site.yml': VM, ...cloud(), ...cfg('collections_paths = collections') },
    'unknown',
    [],
  ],
  [
    'a checkout beside what is installed',
    {
      'site.yml': VM,
      ...cloud({ at: 'vendor', queries: undefined }),
      ...cfg('collections_path = vendor'),
      'next/galaxy.yml': '{namespace: acme, name: cloud}',
      'next/plugins/modules/vm.py': '',
      'next/extensions/audit/event_query.yml': queryFile(['acme.cloud.vm']),
    },
    'uncovered',
    [],
  ],
  [
    'two copies',
    { 'site.yml': VM, ...cloud(), ...cloud({ at: 'vendor', version: '2.0.0' }), ...cfg('collections_path = vendor') },
    'covered',
    ['collection-twice'],
  ],
  [
    'a collection among the roles',
    { 'site.yml': VM, 'roles/requirements.yml': 'collections: [acme.cloud]' },
    'unknown',
    ['requirement-ignored'],
  ],
  [
    'an include from the root',
    {
      'site.yml': VM,
      ...cloud(),
      'roles/requirements.yml': '- include: roles/more.yml',
      'roles/more.yml': '- src: a.b',
    },
    'covered',
    [],
  ],
  [
    'requirements as text',
    {
      'site.yml': VM,
      ...cloud(),
      'execution-environment.yml':
        'dependencies:\n  galaxy: |\n    collections:\n      - {name: acme.cloud, version: ">=2"}',
    },
    'covered',
    ['requirement-version'],
  ],

  [
    'a templated action',
    { 'site.yml': play('{action: "{{ maker }}", vars: {maker: acme.cloud.vm}}'), ...cloud() },
    'covered',
    ['release-differs'],
  ],
  ['a query that reads invocation', INVOCATION, 'blocked', ['release-differs']],
])('%s', async (_, files, status, codes) => {
  const coverage = await coverageOf(files);
  expect(coverage.tasks.map((task) => task.status)).toEqual([status]);
  expect(
    problemsOf(coverage)
      .filter((each) => !each.startsWith('info'))
      .map((each) => each.split(' ')[1]),
  ).toEqual(codes);
});

test("a collection's own module may differ on the platform's release", async () => {
  const coverage = await coverageOf({
    'galaxy.yml': '{namespace: acme, name: cloud, version: 1.0.0}',
    'meta/runtime.yml': 'plugin_routing: {modules: {vm: {action_plugin: acme.cloud.all}}}',
    'plugins/modules/vm.py': '',
    'plugins/action/all.py': '',
    'extensions/audit/event_query.yml': queryFile(['acme.cloud.vm']),
  });
  expect(problemsOf(coverage)).toEqual(['warning release-differs plugins/modules/vm.py:null']);
});

test('an empty submodule is reported', async () => {
  const folder = folderOf({ 'site.yml': play('ping:'), '.gitmodules': 'path = base' });
  mkdirSync(join(folder, 'base'));
  expect(problemsOf((await scanFolder(folder)).coverage)).toEqual(['warning submodule-skipped .gitmodules:null']);
});
