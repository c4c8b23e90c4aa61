// Templates that never end, or grow without bound, in an export and in a project.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readControllerExport } from '../../src/awx/controller/export/read.js';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { check, scan } from '../../src/index.js';
import { folderOf } from '../support/index.js';

const chain = (first, next) =>
  Object.fromEntries(
    Array.from({ length: 61 }, (_, at) => [at === 60 ? 'shop' : `v${at}`, at === 0 ? first : next(`v${at - 1}`)]),
  );
const fourOf = (text) => ({ a: text, b: text, c: text, d: text });
const ENDLESS = {
  'a mapping that holds itself': { shop: fourOf('{{ shop }}') },
  'a list that holds itself in many spellings': {
    shop: Array.from({ length: 50 }, (_, at) => `{{${' '.repeat(at)}shop }}`),
  },
  'two that hold each other': { shop: fourOf('{{ other }}'), other: fourOf('{{ shop }}') },
  'a text that holds itself': { shop: '{{ shop }}{{ shop }}' },
  'doubling lists': chain(['a'], (name) => [`{{ ${name} }}`, `{{ ${name} }}`]),
  'doubling mappings': chain({ a: 1 }, (name) => fourOf(`{{ ${name} }}`)),
  'doubling texts': chain('ab', (name) => `{{ ${name} }}{{ ${name} }}`),
  'a text that is multiplied': { a: 'a'.repeat(4000), shop: `{{ a${" | replace('a', a)".repeat(5)} }}` },
  'many long parts': { a: 'a'.repeat(4000), shop: '{{ a }}'.repeat(200_000) },
};

function read(variables, limits) {
  const templates = [
    { name: 'Deploy', project: 'Shop', playbook: 'site.yml', extra_vars: { given: '{{ shop }}' } },
    { name: 'Sound', project: 'Shop', playbook: '{{ playbook }}' },
  ];
  const all = {
    ...variables,
    playbook: 'site.yml',
    controller_projects: [{ name: 'Shop' }],
    controller_templates: templates,
  };
  const path = join(folderOf({ 'export.yml': JSON.stringify(all) }), 'export.yml');
  return readControllerExport([path], new Map(), { ...DEFAULT_LIMITS, ...limits });
}

test.each(Object.entries(ENDLESS))('in an export, %s is unknown and the rest is read', (_, variables) => {
  const [deploy, sound] = read(variables).templates;
  expect([deploy.openVars, sound.playbook]).toEqual([['given'], 'site.yml']);
});

test('a note names the variable and the limit, which can be raised', () => {
  expect(read({ shop: fourOf('{{ shop }}') }).notes.join()).toMatch(/reads shop .* refers to itself/);
  const variables = { shop: Array.from({ length: 200 }, () => '{{ a }}'), a: [1, 2, 3, 4, 5] };
  expect(read(variables, { aliasExpansion: 1000 }).notes.join()).toContain('--max-alias-expansion');
  expect(read(variables).templates[0].extraVars.given).toHaveLength(200);
});

test.each(Object.entries(ENDLESS))('in a project, %s ends', async (_, vars) => {
  const tasks = [
    { include_tasks: '{{ shop }}' },
    { include_tasks: '{{ item }}', loop: '{{ shop | flatten }}' },
    { include_tasks: '{{ item }}', with_items: '{{ shop }}' },
    { include_tasks: '{{ item }}', with_first_found: '{{ shop }}' },
    { action: '{{ shop }}', notify: '{{ shop }}', tags: '{{ shop }}', no_log: '{{ shop }}' },
  ];
  const folder = folderOf({ 'site.yml': JSON.stringify([{ hosts: 'all', vars, tasks }]) });
  expect((await scan(folder, { isolated: true, tags: ['all', 'a'] })).graph.order).toBeGreaterThan(0);
  expect((await check(folder, { isolated: true, only: ['all'] })).summary.tasks).toBe(5);
});
