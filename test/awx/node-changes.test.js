import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { replay } from '../../src/index.js';
import { collection, fixture, folderOf, playgraph, schemaErrors } from '../support/index.js';
import { fileOf } from '../support/sources.js';

const projectOf = () =>
  folderOf(
    collection('acme.cloud', {
      modules: ['vm', 'disk'],
      files: { 'extensions/audit/event_query.yml': "acme.cloud.*:\n  query: '.records[]'" },
    }),
  );
const node = (name, id = name, type = 'vpc') => ({ name, canonical_facts: { id }, facts: { device_type: type } });
const event = (records, job = 1, module = 'vm') =>
  `${JSON.stringify({ job, event: 'runner_on_ok', event_data: { resolved_action: `acme.cloud.${module}`, res: { records } } })}\n`;
/** A record that is no object costs the job its nodes. */
const FATAL = [];
const NONE = { came: [], went: [], renamed: [], changed: [] };
const secret = (name, password) => ({ ...node(name), canonical_facts: { password } });

test.each([
  ['nothing', event([node('a')]), event([node('a'), node('a')]), {}],
  ['a move to another job', event([node('a')]), event([], 2) + event([node('a')], 3), {}],
  ['one for another', event([node('a')]), event([node('b')]), { came: ['b'], went: ['a'] }],
  ['a rename', event([node('a', 1)]), event([node('b', 1)]), { renamed: ['a b'] }],
  ["another module's id", event([node('a', 1)]), event([node('b', 1)], 1, 'disk'), { came: ['b'], went: ['a'] }],
  [
    'a split',
    event([node('a', 1)]),
    event([node('b', 1)]) + event([node('c', 1)], 2),
    { came: ['b', 'c'], went: ['a'] },
  ],
  [
    'a merge',
    event([node('a', 1)]) + event([node('b', 1)], 2),
    event([node('c', 1)]),
    { came: ['c'], went: ['a', 'b'] },
  ],
  [
    'a withheld identity',
    event([secret('a', 'hunter22')]),
    event([secret('b', 'hunter33')]),
    { came: ['b'], went: ['a'] },
  ],
  ['a new identity', event([node('a', 1)]), event([node('a', 2)]), { changed: ['a a'] }],
  ['a new type', event([node('a')]), event([node('a', 'a', 'switch')]), { changed: ['a a'] }],
  ['a job that is lost', event([node('a')]), event([node('a'), node('b'), FATAL]), { went: ['a lost'] }],
  ['a job that is mended', event([node('a'), FATAL]), event([node('a')]), { came: ['a'] }],
  [
    'a lost job beside one that stores',
    event([node('a'), node('b')]) + event([node('a')], 2),
    event([node('a'), node('b'), FATAL]) + event([node('a')], 2),
    { went: ['b lost'] },
  ],
])('the baseline shows %s', async (_, before, after, expected) => {
  const options = { project: projectOf(), isolated: true };
  const baseline = fileOf('nodes.json', JSON.stringify(await replay(fileOf('events', before), options)));
  const report = await replay(fileOf('events', after), { ...options, baseline });
  const brief = (each) => (each.old ? `${each.old.name} ${each.new.name}` : each.name + (each.jobLost ? ' lost' : ''));
  const changes = Object.entries(report.changes).map(([kind, list]) => [kind, list.map(brief)]);
  expect(Object.fromEntries(changes)).toEqual({ ...NONE, ...expected });
  expect(schemaErrors('nodes', report)).toEqual([]);
});

test('the nodes JSON of the released version is a baseline', async () => {
  const options = { project: projectOf(), isolated: true, baseline: join(fixture('stored'), 'nodes.json') };
  const { changes } = await replay(fileOf('events', event([node('a', 'a', 'virtual_machine')])), options);
  expect(changes).toEqual(NONE);
});

test('a difference exits with 1, and only a replay that passes renews the baseline', () => {
  const project = projectOf();
  const path = join(folderOf({ keep: '' }), 'nodes.json');
  const run = (records, ...flags) =>
    playgraph(['replay', '-', '--project', project, '--isolated', ...flags], { input: event(records) });
  run([node('a', 1)], '-o', path);
  const first = readFileSync(path, 'utf8');
  expect(run([node('b', 1)], '--baseline', path)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Renamed: 1 node.*\n {2}a → b\n$/),
    stderr: '',
  });
  expect(run([node('b', 1)], '--baseline', path, '-o', path)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/a → b\n.*was left as it is/),
  });
  expect(run([node('a', 1), { name: 'no identity' }], '--baseline', path, '-o', path).status).toBe(1);
  expect(readFileSync(path, 'utf8')).toBe(first);

  expect(run([node('a', 2)], '--baseline', path, '-o', path)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('a: vpc {"id":1} → vpc {"id":2}'),
  });
  expect(readFileSync(path, 'utf8')).toBe(run([node('a', 2)], '-f', 'json').stdout);

  writeFileSync(path, first.replace('"events"', '"other"'));
  expect(run([], '--baseline', path)).toMatchObject({ status: 2, stderr: expect.stringContaining('is malformed') });
});
