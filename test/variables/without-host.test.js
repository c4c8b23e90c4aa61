// Ansible fills some templates in with no host, so an inventory and facts have no say in them.
import { describe, expect, test } from 'vitest';
import { scanFiles } from '../support/index.js';

const FILES = {
  hosts: '[web]\nh1',
  'group_vars/all.yml': 'size: large',
  'site.yml': '- {hosts: web, roles: [app]}',
  'roles/app/defaults/main.yml': 'size: small',
  'roles/app/tasks/main.yml': '- ping:',
  ...Object.fromEntries(
    ['small', 'large'].flatMap((size) => [
      [`roles/app/tasks/${size}.yml`, '- ping:'],
      [`roles/${size}/tasks/main.yml`, '- ping:'],
      [`roles/other/tasks/${size}.yml`, '- ping:'],
      [`${size}.yml`, '- {hosts: web, tasks: [ping: {}]}'],
    ]),
  ),
};
const app = (tasks) => ({ 'roles/app/tasks/main.yml': tasks });
const site = (body) => ({ 'site.yml': `- {hosts: web, ${body}}` });
const IMPORT = '- import_tasks: "{{ size }}.yml"';

/** The sizes that calls lead to. `?` marks a possible one. */
async function called(files, options) {
  const { graph } = await scanFiles({ ...FILES, ...files }, options);
  const sizes = graph.mapEdges((_, { kind, possible }, __, target) => {
    const size = /^(import_|include_|tasks_from$|role$|dependency$)/.test(kind) && /small|large/.exec(target);
    return size ? size[0] + (possible ? '?' : '') : [];
  });
  return sizes.flat().sort().join(' ');
}

describe('the name of an import', () => {
  test.each([
    ['import_tasks', app(IMPORT)],
    ['import_role', app('- import_role: {name: "{{ size }}"}')],
    ['tasks_from', app('- import_role: {name: other, tasks_from: "{{ size }}"}')],
    ['an import after a fact', app(`- set_fact: {size: large}\n${IMPORT}`)],
    ['an import in an included file', { ...app('- include_tasks: inner.yml'), 'roles/app/tasks/inner.yml': IMPORT }],
    ["a play's role", site('vars: {size: small}, pre_tasks: [set_fact: {size: large}], roles: ["{{ size }}"]')],
  ])('%s ignores the inventory and facts', async (_, files) => {
    expect(await called(files)).toBe('small');
  });

  test('an include takes them', async () => {
    expect(await called(app('- include_tasks: "{{ size }}.yml"'))).toBe('large');
  });

  test("takes a role's parameter, and an extra variable", async () => {
    expect(await called({ ...app(IMPORT), ...site('roles: [{role: app, size: large}]') })).toBe('large');
    expect(await called(app(IMPORT), { extraVars: ['size=large'] })).toBe('large');
  });

  test('may be read before a later role is', async () => {
    const files = { ...app(IMPORT), 'roles/other/vars/main.yml': 'size: large', ...site('roles: [app, other]') };
    expect(await called(files)).toBe('large? small?');
  });

  test.each([
    ["a play's role", site(`roles: [app, "{{ size | default('large') }}"]`)],
    ['a dependency', { 'roles/app/meta/main.yml': `dependencies: ["{{ size | default('large') }}"]` }],
  ])("%s can't rely on a role's default", async (_, files) => {
    expect(await called(files)).toContain('large?');
  });

  test.each([
    ['a playbook', `- import_playbook: "{{ size | default('small') }}.yml"`],
    ['a role', '- import_playbook: inner.yml'],
  ])("%s can't rely on the variables of an import further out", async (_, middle) => {
    const files = {
      'site.yml': '- {import_playbook: middle.yml, vars: {size: large}}',
      'middle.yml': middle,
      'inner.yml': middle.includes('inner') ? `- {hosts: web, roles: ["{{ size | default('small') }}"]}` : '[]',
    };
    expect(await called(files)).toContain('small?');
  });
});

test('a tag ignores the inventory', async () => {
  const files = { ...FILES, ...app('- {ping: {}, tags: ["{{ size }}"]}\n- {ping: {}, tags: [large]}') };
  const kept = async (tag) => {
    const { graph } = await scanFiles(files, { tags: [tag] });
    return graph.filterNodes((key) => key.startsWith('task:roles/app/tasks/main.yml'));
  };
  expect(await kept('small')).toEqual(['task:roles/app/tasks/main.yml:1']);
  expect(await kept('large')).toEqual(['task:roles/app/tasks/main.yml:2']);
});

test("a handler's name ignores the inventory, and a notify takes it", async () => {
  const { graph } = await scanFiles({
    ...FILES,
    ...app('- {ping: {}, notify: go small}\n- {ping: {}, notify: "stop {{ size }}"}'),
    'roles/app/handlers/main.yml': ['go {{ size }}', 'stop small', 'stop large']
      .map((name) => `- {name: "${name}", ping: {}}`)
      .join('\n'),
  });
  const notified = graph.mapEdges((_, { kind }, __, target) => (kind === 'notify' ? target.split(':').at(-1) : []));
  expect(notified.flat()).toEqual(['1', '3']);
});

test.each([
  ['its own variable', '{import_playbook: "a_{{ kind }}.yml", vars: {kind: inner, size: small}}', {}],
  ['an extra variable', '{import_playbook: "a_{{ kind }}.yml", vars: {size: small}}', { extraVars: ['kind=inner'] }],
])('a playbook whose import %s settles is not also read as if run alone', async (_, entry, options) => {
  const files = {
    'site.yml': `- ${entry}`,
    'a_inner.yml': '- {hosts: web, vars: {size: large}, tasks: [include_role: {name: "{{ size }}"}]}',
  };
  expect(await called(files, options)).toBe('small');
});
