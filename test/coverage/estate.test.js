import { MultiDirectedGraph } from 'graphology';
import { expect, test } from 'vitest';
import { byName, copyOf, fixture, readJson, scanFolder, schemaErrors } from '../support/index.js';

const expected = readJson(fixture('estate.expected.json'));

test.each([
  ['2.22', { ...expected.tasks, action_plugin: { status: 'covered' } }],
  ['2.18', expected.tasks],
  ['2.16', expected.tasks],
  ['2.14', { ...expected.tasks, ...expected['tasksThatDifferOnCore2.14'] }],
])('every row of the estate on ansible-core %s', async (ansibleCore, rows) => {
  const { coverage } = await scanFolder(fixture('estate'), { ansibleCore });
  expect(coverage.tasks).toHaveLength(Object.keys(rows).length);
  expect(byName(coverage.tasks)).toMatchObject(rows);
  expect(coverage.diagnostics).toEqual([]);
});

test('the summary, modules and collections', async () => {
  const { coverage } = await scanFolder(fixture('estate'), { ansibleCore: '2.18' });
  expect(coverage.summary).toEqual({
    tasks: 33,
    covered: 18,
    blocked: 5,
    uncovered: 5,
    unknown: 0,
    exempt: 5,
    percent: 64.3,
    bypassing: 0,
  });
  const modules = Object.fromEntries(coverage.modules.map((module) => [module.fqcn, module]));
  expect(modules['acme.store.share']).toMatchObject({
    collection: 'acme.store',
    status: 'uncovered',
    tasks: 1,
    query: null,
  });
  expect(modules['acme.cloud.vm']).toMatchObject({ status: 'covered', tasks: 15 });
  expect(modules['acme.db.cluster'].reason).toBe('no-compatible-version');
  expect(coverage.collections).toContainEqual({ name: 'acme.store', version: '4.10.2', installed: true });
});

test('both JSON forms fit their schemas, and graphology loads the graph', async () => {
  const { coverage, graph } = await scanFolder(fixture('estate'));
  const stored = JSON.parse(JSON.stringify(graph.export()));
  expect(schemaErrors('coverage', coverage)).toEqual([]);
  expect(schemaErrors('graph', stored)).toEqual([]);
  expect(MultiDirectedGraph.from(stored).export()).toEqual(stored);
  expect(coverage.tasks.filter(({ id }) => !graph.hasNode(id))).toEqual([]);
});

test('a copy in another place gives the same bytes', async () => {
  const scans = [await scanFolder(fixture('estate')), await scanFolder(copyOf(fixture('estate')))];
  const [first, second] = scans.map(({ coverage }) => JSON.stringify({ ...coverage, source: null }));
  expect(second).toBe(first);
});
