import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply, replay } from '../../src/index.js';
import { collection, folderOf, QUERY, queryFile } from '../support/index.js';
import { fileOf } from '../support/sources.js';

const FILE = 'extensions/audit/event_query.yml';
const GOOD = queryFile(['acme.cloud.vm']);
const projectOf = (text, more) => ({
  isolated: true,
  project: folderOf({ ...collection('acme.cloud', { modules: ['vm', 'disk'], files: { [FILE]: text } }), ...more }),
});
const event = (res, module = 'vm') =>
  `{"event": "runner_on_ok", "event_data": {"resolved_action": "acme.cloud.${module}", "res": ${res}}}`;
const A = event('{"vm": {"id": "a"}}');
const outcomeOf = async (events, options) => {
  const { jobLost, nodes } = await replay(fileOf('events', events.join('\n')), options);
  return jobLost ? 'lost' : nodes.map(({ name }) => name);
};

test.each([
  ['', 'lost'],
  ['[]', []],
  [`${GOOD}1: {query: .}`, 'lost'],
  [`${GOOD}acme.cloud.disk: .`, 'lost'],
  [`${GOOD}acme.cloud.disk: {query: [1]}`, 'lost'],
  [`${GOOD}acme.cloud.other: .`, ['a']],
  [`${GOOD}acme.cloud.disk: {query: false}`, ['a']],
  [GOOD.replace('query: ', 'query:\t'), 'lost'],
  [GOOD.replace('query: ', 'query: !unsafe '), 'lost'],
])('the query file %j', async (text, expected) => {
  expect(await outcomeOf([A, event('{"a": 1}', 'disk')], projectOf(text))).toEqual(expected);
});

test.each([
  ['acme.z', 'a'],
  ['acme.better', 'other'],
  ['acme.cloue', 'other'],
])('against %s, the name is %s', async (name, expected) => {
  const rival = collection(name, { files: { [FILE]: GOOD.replace('name: .id', 'name: "other"') } });
  expect(await outcomeOf([A], projectOf(GOOD, rival))).toEqual([expected]);
});

test('a result reaches jq as it was written', async () => {
  const options = projectOf(GOOD.replace('name: .id', 'name: (.id | tojson)'));
  const ids = ['3234567890123456789', '1.0', '{"2":1,"1":2}'];
  expect(
    await outcomeOf(
      ids.map((id) => event(`{"vm": {"id": ${id}, "load": NaN}}`)),
      options,
    ),
  ).toEqual(ids.toSorted());
});

test('true is 1, a name is what Python prints, and jobs are added up by name', async () => {
  expect(
    await outcomeOf(
      ['true', '1'].map((id) => event(`{"vm": {"id": ${id}}}`)),
      projectOf(GOOD),
    ),
  ).toEqual(['True']);
  const jobs = ['1', '2'].map((id) => fileOf('events', event(`{"vm": {"id": ${id}}}`)));
  expect((await replay(jobs, projectOf(GOOD.replace('name: .id', 'name: "a"')))).distinct.total).toBe(1);
});

test('a run that never reached its stats stores nothing', async () => {
  const [start, stats] = ['start', 'stats'].map((name) => `{"event": "playbook_on_${name}", "event_data": {}}`);
  expect(await outcomeOf([start, A], projectOf(GOOD))).toBe('lost');
  expect(await outcomeOf([start, A, stats], projectOf(GOOD))).toEqual(['a']);
  const artifacts = folderOf({ 'job_events/1-a.json': A, status: 'timeout' });
  expect((await replay(join(artifacts), projectOf(GOOD))).losses).toMatchObject([{ reason: 'job-unfinished' }]);
});

test('pages may run together', async () => {
  const pages = ['a', 'b'].map((id) => `{"results":[${event(`{"vm": {"id": "${id}"}}`)}]}`);
  expect(await outcomeOf([pages.join('')], projectOf(GOOD))).toEqual(['a', 'b']);
});

test.each([
  [{ changed: true, msg: 'It would be made.' }, []],
  [{ changed: false, vm: { name: 'a' }, invocation: { module_args: { state: 'absent' } } }, []],
  [{ vm: { id: 'a' }, log: 'é'.repeat(120_000) }, ['result-too-large']],
  [{ server: { id: 'a' } }, ['query-no-output']],
])('the losses of result %#', async (result, reasons) => {
  const { nodes, losses } = await apply('acme.cloud.vm', result, projectOf(GOOD));
  expect([nodes, losses.map(({ reason }) => reason)]).toEqual([[], reasons]);
});

test('an event has no failed', async () => {
  const options = projectOf(GOOD.replace(QUERY, `select(.failed | not) | ${QUERY}`));
  expect((await apply('acme.cloud.vm', { failed: true, vm: { id: 'a' } }, options)).nodes).toHaveLength(1);
});
