import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply, replay } from '../../src/index.js';
import { collection, fixture, folderOf, playgraph, schemaErrors } from '../support/index.js';
import { fileOf } from '../support/sources.js';

/** A project whose query hands on the records that a result lists. */
const echo = (query = '.records[]') => ({
  isolated: true,
  project: folderOf(
    collection('acme.cloud', {
      modules: ['vm', 'disk'],
      files: { 'extensions/audit/event_query.yml': `acme.cloud.vm:\n  query: ${JSON.stringify(query)}` },
    }),
  ),
});
const node = (name, identity = { id: name }, type = 'vpc') => ({
  name,
  canonical_facts: identity,
  facts: { device_type: type },
});
const event = (res, more = {}, action = 'acme.cloud.vm') => ({
  event: 'runner_on_ok',
  event_data: { task: 'T', task_action: action, resolved_action: action, res },
  ...more,
});
const lines = (events) => events.map((each) => `${JSON.stringify(each)}\n`).join('');
const reasons = ({ losses }) => losses.map(({ reason }) => reason);

test.each([
  [[node('a', { x: 1, y: 2 }), node('b', { y: 2, x: 1 })], ['a 2'], ['query-identity-shared'], false],
  [[node('a', { x: 1, y: 2 }), node('a', { y: 2, x: 1 })], ['a 2'], [], false],
  [[node('a', {}), { name: 'b' }], [], ['query-identity-missing'], false],
  [[node('a', { x: [{ y: null }] })], [], ['query-identity-null'], false],
  [[node(null, { x: 1 }), node('b')], ['b 1'], ['query-name-missing'], false],
  [[node('a'), []], ['a 1'], ['query-not-object'], true],
  [[node('a'), node('a', { id: 2 })], ['a 1', 'a 1'], ['query-name-collision'], true],
  [[node('é'.repeat(256))], [`${'é'.repeat(256)} 1`], ['query-name-too-long'], true],
  [[node('a\0', { id: 1 })], ['a\0 1'], ['query-nul-character'], true],
  [[node('a', { 'id\0': 1 })], ['a 1'], ['query-nul-character'], true],
  [[{ ...node('a'), facts: { device_type: 'vpc', label: 'a\0' } }], ['a 1'], ['query-nul-character'], true],
  [[node('a'), { ...node('a'), facts: { label: '\0' } }], ['a 2'], [], false],
  [[{ ...node('a\\u0000'), unstored: '\0' }], ['a\\u0000 1'], [], false],
])('the records %j', async (records, rows, lost, jobLost) => {
  const report = await apply('acme.cloud.vm', { records }, echo());
  expect([report.nodes.map(({ name, count }) => `${name} ${count}`), reasons(report), report.jobLost]).toEqual([
    rows,
    lost,
    jobLost,
  ]);
  expect(schemaErrors('nodes', report)).toEqual([]);
});

test.each([
  ['YAML', 'vm:\n  id: a\n'],
  [
    'one line of -v',
    'TASK [x] ***\n\x1b[0;33mchanged: [localhost] => {"changed": true, "vm": {"id": "a"}}\x1b[0m\n\nPLAY RECAP',
  ],
  [
    'several lines of -vvv',
    'ok: [h -> localhost] => (item={"k": "=> x"}) => {\r\n    "vm": {\r\n        "id": "a"\r\n    }\r\n}\r\n',
  ],
  ['a failure', 'fatal: [h]: FAILED! => {"vm": {"id": "a"}, "msg": "no"}'],
  ['the YAML callback', 'ok: [h] => changed=false \n  vm:\n    id: a\n\nTASK [next]'],
  ['an ad hoc command', 'localhost | SUCCESS => {\n    "vm": {"id": "a"}\n}'],
  ['a registered loop', '{"results": [{"item": 1, "vm": {"id": "a"}}]}'],
])('apply reads %s', (_, input) => {
  const { status, stdout } = playgraph(
    ['apply', 'acme.old.server', '-', '--project', fixture('estate'), '-f', 'json'],
    { input },
  );
  expect([status, JSON.parse(stdout).nodes]).toMatchObject([0, [{ name: 'a', events: ['acme.cloud.vm'] }]]);
});

test('apply says why there is no node', () => {
  const run = (module, input) => playgraph(['apply', module, '--project', fixture('estate'), '--isolated'], { input });
  expect(run('acme.net.net_facts', '{}')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("action plugin's name, acme.net.net"),
  });
  expect(run('acme.cloud.vm', '{"a": 1}')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('outputs nothing'),
  });
  expect(run('acme.cloud.vn', '{}')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean acme.cloud.vm?'),
  });
  expect(run('acme.cloud.vm', 'a: [\n')).toMatchObject({ status: 2, stderr: expect.stringContaining('<stdin>:2') });
});

test("one event's error, halt or input touches no other event", async () => {
  const query = 'if .halt then halt elif .more then input else .records[], (.fail // empty | error) end # the end';
  const results = [{ halt: true }, { more: true }, { records: [node('a')], fail: 'no' }, { records: [node('b')] }];
  const report = await replay(fileOf('events', lines(results.map((each) => event(each)))), echo(query));
  expect(report.nodes.map(({ name }) => name)).toEqual(['b']);
  expect(report.losses[0]).toMatchObject({ reason: 'query-runtime-error', task: 'T', count: 2 });
});

test('every loss has its cause, and a broken line is reported', async () => {
  const events = [
    event({ censored: 'x' }),
    event({}),
    event({ ansible_job_id: '1', finished: 0 }),
    event({}, {}, 'acme.cloud.disk'),
    event({}, {}, 'ansible.builtin.ping'),
  ];
  const report = await replay(
    fileOf('events', `[WARNING]: text\n${lines(events)}{"event": "runner_on`),
    echo('.records[]?'),
  );
  expect(reasons(report).sort()).toEqual(['fire-and-forget', 'no-log', 'no-query', 'result-too-large']);
  expect(report.diagnostics).toMatchObject([{ code: 'event-unreadable', line: 7 }]);
});

test('a lost job is said first, with the rows at stake', () => {
  const file = fileOf('events', Buffer.from(`\uFEFF${lines([event({ records: [node('a'), 1] })])}`, 'utf16le'));
  const { status, stdout } = playgraph(['replay', file, '--project', echo().project]);
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/^AWX would lose the whole job.\n.*query-not-object[^]*1 node at stake[^]* a +vpc/),
  ]);
});

test("AWX's pages join by job, overlap once, and are missed aloud", async () => {
  const [a, b, c] = [node('a'), node('b', { id: 'b' }, 'switch'), node('c')].map((each, id) =>
    event({ records: [each] }, { job: 7, id }),
  );
  const pages = folderOf({
    'page1.json': JSON.stringify({ count: 4, results: [a, b] }, null, 2),
    'page2.json': JSON.stringify({ count: 4, results: [b, c] }),
    'page3.json': JSON.stringify({ count: 1, results: [{ ...a, job: 8 }] }),
  });
  const report = await replay(pages, echo());
  expect(report.nodes.map(({ job, name, count }) => `${job} ${name} ${count}`)).toEqual([
    'job 7 a 1',
    'job 7 b 1',
    'job 7 c 1',
    'job 8 a 1',
  ]);
  expect(report.distinct).toEqual({ total: 3, byDeviceType: { switch: 1, vpc: 2 } });
  expect(report.diagnostics).toMatchObject([{ code: 'events-missing', file: 'job 7' }]);
});

test('an artifact folder is read in the order of its events, and no CSV cell is a formula', () => {
  const file = (name) => JSON.stringify(event({ records: [node(name, { id: 1 })] }));
  const root = folderOf({
    'artifacts/1/job_events/10-a.json': file('late'),
    'artifacts/1/job_events/9-b.json': file('=first'),
  });
  expect(playgraph(['replay', root, '--project', echo().project, '-f', 'csv']).stdout.split('\r\n')[1]).toMatch(
    /^'=first,vpc,"\{""id"":1\}",.*,2,/,
  );
  expect(playgraph(['replay', join(fixture('estate'), 'site.yml')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no job events'),
  });
});

test('events in a legacy code page get a warning, and a file of broken ones gives the line', async () => {
  const text = lines([event({ records: [node('é')] })]);
  const { diagnostics } = await replay(fileOf('events', Buffer.from(text, 'latin1')), echo());
  expect(diagnostics).toMatchObject([{ code: 'file-encoding', severity: 'warning', line: 1 }]);
  await expect(replay(fileOf('events', text.replace('}}', ',}}')), echo())).rejects.toThrow(
    /events:1 is not valid JSON/,
  );
});
