// The odd shapes of the benchmark give the right answer. Their time is measured only there.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { replay } from '../../src/index.js';
import { ODD_SHAPES } from '../bench/projects.js';
import { collection, coverageOf, folderOf, play, problemsOf, ROOT, scanFiles } from '../support/index.js';

const shape = (name, size) => Object.fromEntries(ODD_SHAPES[name].filesOf(size));
const edgesOf = ({ graph }, kind) =>
  graph
    .filterEdges((_, edge) => edge.kind === kind)
    .map((edge) => [...graph.extremities(edge), graph.getEdgeAttribute(edge, 'possible')]);

test.each(['hosts', 'hosts, a play for each group'])(
  '%s: a value that all hosts share makes the include certain',
  async (name) => {
    const edges = edgesOf(await scanFiles(shape(name, 2000)), 'include_tasks');
    expect(new Set(edges.map(([, to, possible]) => `${to} ${possible}`))).toEqual(
      new Set(['taskfile:linux.yml false']),
    );
  },
);

test('includes that may each name any file are all followed, up to a limit that is then reported', async () => {
  const files = shape('includes that may each name any file', 40);
  const [whole, cut] = [await scanFiles(files), await scanFiles(files, { limits: { possibleCalls: 100 } })];
  expect([edgesOf(whole, 'include_tasks').length, whole.coverage.diagnostics]).toEqual([1 + 40 * 39, []]);
  expect(edgesOf(cut, 'include_tasks').length).toBeLessThan(150);
  expect([cut.coverage.summary.tasks, problemsOf(cut.coverage)[0]]).toEqual([81, 'warning limit-exceeded .:null']);
});

test('a long chain of templated includes is followed to its end', async () => {
  expect((await coverageOf(shape('templated includes in a chain', 400))).playbooks[0].summary.tasks).toBe(801);
});

test.each(['templated handler names', 'templated notifications'])(
  '%s: each task reaches its own handler',
  async (name) => {
    const lineOf = (id) => Number(id.split(':')[2]);
    const edges = edgesOf(await scanFiles(shape(name, 200)), 'notify');
    expect(edges.map(([from, to]) => lineOf(to) - lineOf(from))).toEqual(Array(200).fill(201));
  },
);

test('a glob with many stars is matched, or with groups refused', async () => {
  expect((await coverageOf(shape('stars in a glob', 30))).summary.tasks).toBe(1);
  const files = {
    'a.yml': play('ping:'),
    'b.yaml': play('ping:'),
    'c.json': '[{"hosts": "all", "tasks": [{"ping": null}]}]',
  };
  expect((await coverageOf(files, { exclude: ['*.{yml,yaml}'] })).tasks).toMatchObject([{ file: 'c.json' }]);
  for (const glob of [`{a,b}${'*a'.repeat(9)}`, '+(a|aa)b', '{a,a}'.repeat(30)])
    await expect(coverageOf(files, { exclude: [glob] })).rejects.toThrow('over the limit');
});

test.each([
  ['long aliases', 100_000, /^error limit-exceeded site.yml/],
  ['an unclosed quote', 20_000, /^error yaml-syntax tasks\/main.yml/],
])('%s is reported, and the other file is read', async (name, size, problem) => {
  const coverage = await coverageOf(shape(name, size));
  expect([coverage.summary.tasks, problemsOf(coverage)]).toEqual([1, [expect.stringMatching(problem)]]);
});

test.each([
  ['"', '"'],
  ["'", "'"],
  ['[', ']'],
])('a long value in %s%s may be dedented, as libyaml allows', async (open, close) => {
  const text = `- debug:\n    msg: ${open}a,\n${'b,\n'.repeat(50_000)}c${close}\n- ping:\n`;
  expect(await coverageOf({ 'tasks/main.yml': text })).toMatchObject({
    diagnostics: [],
    tasks: [{ line: 1 }, { line: 50_004 }],
  });
});

const replayed = (files, project = join(ROOT, 'examples/platform')) =>
  replay(folderOf(files), { isolated: true, project });

test('a deep event gives its node, and names the limit', async () => {
  expect(await replayed(shape('a deep event', 100_000))).toMatchObject({
    jobLost: false,
    nodes: [{ name: 's-1' }],
    losses: [{ reason: 'limit-exceeded', severity: 'warning' }],
  });
});

test('an event too large for jq gives its node, or is unknown, and never loses the job', async () => {
  const files = shape('a large event', 200_000);
  expect(await replayed(files)).toMatchObject({ jobLost: false, nodes: [{ name: 's-1' }], losses: [] });
  const query = "acme.cloud.server: {query: '{name: (.x | length), canonical_facts: {a: 1}, facts: {}}'}";
  const project = folderOf(
    collection('acme.cloud', { modules: ['server'], files: { 'extensions/audit/event_query.yml': query } }),
  );
  expect(await replayed(files, project)).toMatchObject({
    jobLost: false,
    nodes: [],
    losses: [{ reason: 'limit-exceeded', consequence: null }],
  });
});
