// Which tasks' definitions reach a later task, by the graph and by `vars`.
import { expect, test } from 'vitest';
import { variables } from '../../src/index.js';
import { folderOf, play, scanFolder } from '../support/index.js';

const SET = 'set_fact: {v: 1}';
const READ = 'debug: {var: v}';

/** The places of the definitions that reach the one use of `v`. Both answers must be the same. */
async function reaching(files) {
  const root = folderOf({ 'set.yml': `- ${SET}`, ...files });
  const { graph } = await scanFolder(root);
  const edges = graph.filterEdges((_, { kind }) => kind === 'variable').map((edge) => graph.source(edge).slice(5));
  const [{ uses }] = (await variables(root, { isolated: true, name: 'v' })).variables;
  const ofTasks = uses[0].outcomes.flatMap(({ candidates }) => candidates.filter(({ kind }) => kind === 'set_fact'));
  expect(edges.sort()).toEqual([...new Set(ofTasks.map(({ file, line }) => `${file}:${line}`))].sort());
  return edges;
}

test.each([
  [`{${SET}, loop: "{{ extras }}"}`, true],
  [`{${SET}, loop: []}`, true],
  [`{${SET}, loop: ["{{ extras }}"]}`, false],
  [`{${SET}, with_items: ["{{ extras }}"]}`, true],
  [`{${SET}, with_items: [[]]}`, true],
  [`{${SET}, with_items: [a]}`, false],
  [`{${SET}, with_fileglob: ["*.txt"]}`, true],
  [`{${SET}, with_first_found: [a]}`, false],
  [`{${SET}, with_first_found: [{files: [a], skip: true}]}`, true],
  [`{${SET}, when: [true]}`, false],
  [`{${SET}, tags: never}`, true],
  [`{${SET}, delegate_to: h, delegate_facts: true}`, true],
  [`{block: [${SET}], when: x}`, true],
  [`block:\n      - ping:\n      - ${SET}\n      rescue: [ping: ]`, true],
  ['include_tasks: set.yml', false],
  ['{include_tasks: set.yml, loop: "{{ extras }}"}', true],
  ['include_tasks: {file: set.yml, apply: {when: x}}', true],
])('after %s, an earlier value may still hold: %s', async (task, holds) => {
  const found = await reaching({ 'site.yml': play(SET, task, READ) });
  expect([found.includes('site.yml:3'), found.length]).toEqual([holds, holds ? 2 : 1]);
});

test('a parameter hides what a task has set', async () => {
  const site = play(SET, '{include_tasks: read.yml, vars: {v: 2}}');
  expect(await reaching({ 'site.yml': site, 'read.yml': `- ${READ}` })).toEqual([]);
});

test('a role that has run already does not set its value again', async () => {
  const found = await reaching({
    'site.yml': `${play(SET, 'import_tasks: read.yml')}  roles: [r]`,
    'read.yml': `- import_role: {name: r, allow_duplicates: false}\n- ${READ}`,
    'roles/r/tasks/main.yml': `- ${SET}`,
  });
  expect(found).toEqual(['roles/r/tasks/main.yml:1', 'site.yml:3']);
});

test('a file that includes itself sees what it has set the time before', async () => {
  const retry = `- ${READ}\n- ${SET}\n- {include_tasks: retry.yml, when: x}`;
  const found = await reaching({ 'site.yml': play(SET, 'include_tasks: retry.yml'), 'retry.yml': retry });
  expect(found).toEqual(['retry.yml:2', 'site.yml:3']);
});

test('so does a role that includes itself', async () => {
  const main = `- ${READ}\n- ${SET}\n- {include_role: {name: r}, when: x}`;
  const found = await reaching({ 'site.yml': play(SET, 'include_role: {name: r}'), 'roles/r/tasks/main.yml': main });
  expect(found).toEqual(['roles/r/tasks/main.yml:2', 'site.yml:3']);
});

test('a shared file is reached from each of many playbooks', async () => {
  const playbooks = Array.from({ length: 50 }, (_, index) => [`p${index}.yml`, play(SET, 'import_tasks: read.yml')]);
  expect(await reaching({ ...Object.fromEntries(playbooks), 'read.yml': `- ${READ}` })).toHaveLength(50);
});

test.each(['until', 'failed_when', 'changed_when'])("%s reads the task's own result", async (keyword) => {
  const files = { 'site.yml': play(SET, `{ping: , register: v, ${keyword}: v.ping}`) };
  expect(await reaching(files)).toEqual([]);
  const [{ uses }] = (await variables(folderOf(files), { isolated: true, name: 'v' })).variables;
  expect(uses[0].outcomes).toMatchObject([{ winner: { kind: 'register', line: 4 } }]);
});

test.each([
  [500, 1, []],
  [501, 1, [['paths-cut', 'read.yml', 1]]],
  [2, 8, []],
  [2, 9, [['paths-cut', 'read.yml', 1]]],
  [2, 40, [['paths-cut', 'read.yml', 1]]],
])('vars says when it leaves paths out: %i includes at each of %i levels', async (width, depth, expected) => {
  const levels = Array.from({ length: depth }, (_, level) => [
    `l${level}.yml`,
    `- include_tasks: ${level + 1 < depth ? `l${level + 1}` : 'read'}.yml\n`.repeat(width),
  ]);
  const files = { ...Object.fromEntries(levels), 'site.yml': play(SET, 'include_tasks: l0.yml') };
  const root = folderOf({ ...files, 'read.yml': `- ${READ}` });
  const { diagnostics } = await variables(root, { isolated: true, name: 'v' });
  expect(diagnostics.map(({ code, file, line }) => [code, file, line])).toEqual(expected);
});
