import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { stringify } from 'csv-stringify/sync';
import { describe, expect, test } from 'vitest';
import { EventOrder } from '../../src/awx/events/order.js';
import { readRealResults } from '../../src/queries/real-results.js';
import { replay } from '../../src/index.js';
import { collection, fixture, folderOf, playgraph } from '../support/index.js';
import { fileOf } from '../support/sources.js';

const QUERY = '.vm | values | {name: (.name // .id), canonical_facts: {id}, facts: {device_type: "virtual_machine"}}';
const options = () => ({
  isolated: true,
  project: folderOf(
    collection('acme.cloud', {
      modules: ['vm'],
      files: { 'extensions/audit/event_query.yml': `acme.cloud.vm:\n  query: ${JSON.stringify(QUERY)}` },
    }),
  ),
});
const replayed = (text, name = 'events') => replay(fileOf(name, text), options());
const rowsOf = ({ nodes }) => nodes.map(({ job, name, count }) => [job, name, count].filter(Boolean).join(' '));
const json = (value) => JSON.stringify(value);
const lines = (records, write = json) => records.map((each) => `${write(each)}\n`).join('');

const ok = (vm) => ['runner_on_ok', { task: 'T', resolved_action: 'acme.cloud.vm', res: { vm, msg: '"}{"\n\\' } }];
const runOf = (...vms) =>
  [['playbook_on_start', {}], ...vms.map(ok), ['playbook_on_stats', {}]].map(([event, data], index) => ({
    event,
    event_data: data,
    counter: index + 1,
    stdout: 'ok: [h]\r\n\t"a", b',
  }));
/** As AWX's LogstashFormatter writes them. */
const logged = (owner, ...vms) =>
  runOf(...vms).map((each) => ({
    message: 'Event data saved.',
    logger_name: 'awx.analytics.job_events',
    id: null,
    ...each,
    tower_uuid: 'first',
    ...owner,
  }));
const LOG = logged({ job: 7 }, { id: 'a' }, { id: 'b' });
const ROWS = runOf({ id: 'a' }, { id: 'b' }).map((each, id) => ({
  id,
  job_id: 7,
  ...each,
  event_data: json(each.event_data),
}));
const OTHER_LOGGERS = [
  { logger_name: 'awx.analytics.activity_stream', changes: { event: 'runner_on_ok', event_data: ok({ id: 'x' })[1] } },
  { logger_name: 'awx.analytics.system_tracking', job_id: 7, ansible_facts: { event: 'error' } },
  { logger_name: 'awx.analytics.job_lifecycle', lifecycle_data: { type: 'job', task_id: 7 } },
];
const copied = (text) => String(text).replace(/[\\\n\r\t]/g, (each) => json(each).slice(1, -1));
const hits = (records, total = records.length) => ({
  hits: { total: { value: total }, hits: records.map((each) => ({ _source: each, highlight: ['{"event": <em>'] })) },
});

test.each([
  ['a log', lines(LOG)],
  ['a log with repeats, newest first', lines([...LOG, ...LOG].reverse())],
  ['a log with other loggers', lines([...OTHER_LOGGERS, ...LOG]) + json(OTHER_LOGGERS[1]).slice(0, -9)],
  ['a log with an ad hoc command', lines([...logged({ ad_hoc_command: 8 }, { id: 'x' }), ...LOG])],
  ['a log with a project update', lines([...LOG, ...logged({ project_update: 6 }, { id: 'x' })])],
  ['syslog', lines(LOG, (each) => `<14>1 2026-01-01T00:00:00Z h awx - - [m@1 a="{b}"] ${json(each)}#012\0`)],
  ['a batch for Splunk', LOG.map((event) => json({ time: 1.5, event })).join('')],
  ["Splunk's export", lines(LOG, (each) => json({ result: { event: each.event, job: '7', _raw: json(each) } }))],
  ["Splunk's results", json({ results: LOG.map((event) => ({ _raw: json({ time: 1, event }) })) })],
  [
    "Splunk's CSV",
    stringify(
      LOG.map((each) => ({ _time: 1, _raw: json(each) })),
      { header: true, quoted: true },
    ),
  ],
  ["Elasticsearch's hits", JSON.stringify(hits(LOG), null, 2)],
  ["Logstash's original", lines(LOG, (each) => json({ event: { original: json(each) }, message: json(each) }))],
  ["Loki's streams", json({ data: { result: [{ values: LOG.map((each) => ['1', json(each)]) }] } })],
  ['row_to_json', lines(ROWS, (each) => ` ${json(each)}`)],
  ['row_to_json through COPY', lines(ROWS, (each) => copied(json(each)))],
  ['json_agg', `[${ROWS.map(json).join(', \n ')}]\n`],
  ["psql's CSV", stringify(ROWS, { header: true })],
  [
    'pg_dump',
    `COPY other (a) FROM stdin;\n{"event\n\\.\nCOPY main_jobevent (${Object.keys(ROWS[0]).join(', ')}) FROM stdin;\n${lines(ROWS, (row) => Object.values(row).map(copied).join('\t'))}\\.\n`,
  ],
  ['the log and the table of one job', lines([...LOG, ...ROWS])],
])('%s gives each node once, and no warning', async (_, text) => {
  const report = await replayed(text);
  expect([rowsOf(report), report.jobs, report.losses, report.diagnostics]).toEqual([
    ['a 1', 'b 1'],
    [{ name: 'job 7', nodes: 2, lost: false }],
    [],
    [],
  ]);
});

test('a rotated log is unpacked, and a damaged one is refused', async () => {
  expect(rowsOf(await replayed(gzipSync(lines(LOG)), 'awx.log.gz'))).toEqual(['a 1', 'b 1']);
  await expect(replayed(gzipSync(lines(LOG)).subarray(0, 99), 'awx.log.gz')).rejects.toThrow("Can't read");
});

test('interleaved jobs stay apart, and a row takes its name from the earliest event', async () => {
  const [seven, eight] = [
    logged({ job: 7 }, { id: 1, name: 'early' }, { id: 1, name: 'late' }),
    logged({ job: 8 }, { id: 'a' }, { id: 'b' }),
  ];
  const report = await replayed(lines(seven.flatMap((each, index) => [eight[index], each]).reverse()));
  expect(rowsOf(report)).toEqual(['job 7 early 2', 'job 8 a 1', 'job 8 b 1']);
});

test("two controllers' jobs of one number stay apart", async () => {
  const report = await replayed(lines([...LOG, ...logged({ job: 7, tower_uuid: 'second' }, { id: 'c' })]));
  expect(rowsOf(report)).toEqual(['job 7 a 1', 'job 7 b 1', 'job 7 of second c 1']);
});

test('events do not wait without bound for one that never comes', () => {
  const order = new EventOrder();
  const eventAt = (counter) => ({ awx: { job: 1, counter } });
  const many = Array.from({ length: 60_000 }, (_, index) => eventAt(60_001 - index));
  expect(order.add(many)).toEqual(many.toReversed());
  expect(order.add([eventAt(1), eventAt(60_002)])).toHaveLength(2);
});

test('other commands also take a repeated event once, and hear of a gap', async () => {
  const diagnostics = [];
  const file = fileOf('events', lines([LOG[1], LOG[1], LOG[3]]));
  const results = await readRealResults([file], 20, diagnostics, () => expect.unreachable());
  expect(results.get('acme.cloud.vm').successes).toHaveLength(1);
  expect(diagnostics).toMatchObject([{ code: 'events-missing', file: 'job 7' }]);
});

describe('what cannot be counted is never a clean zero', () => {
  const withData = (change) => LOG.map((each) => ({ ...each, event_data: change(each.event_data) }));
  const UNUSABLE = [
    ['2 have no event_data.', lines(withData(() => undefined))],
    ['2 have no event_data.', lines(withData(() => ({})))],
    ['2 have no event_data.', 'id,event,job_id,resolved_action\n1,runner_on_ok,7,a.b.c\n2,runner_on_ok,7,a.b.c\n'],
    ['2 have no event_data.res.', lines(withData((data) => ({ ...data, res: undefined })))],
    ['2 have no event_data.resolved_action.', lines(withData(({ res }) => ({ res })))],
    ['nothing under key, value has an event_data', lines(LOG, (each) => json({ key: 1, value: btoa(json(each)) }))],
    ['nothing under event, user has an event_data', json({ event: 'login', user: 'u' })],
    ["only records of AWX's other loggers", lines(OTHER_LOGGERS)],
    ['only those of project updates', lines(logged({ inventory_update: 3 }, { id: 'a' }))],
    ['json callback', JSON.stringify({ plays: [{ tasks: [{ hosts: {} }] }], stats: {} }, null, 4)],
    ['is cut short', lines(LOG, (each) => json({ _raw: json(each).slice(0, 80) }))],
  ];

  test.each(UNUSABLE)('an error says "%s"', (cause, text) => expect(replayed(text)).rejects.toThrow(cause));

  test.each(['check', 'generate', 'cover'])('%s refuses such events too', (command) => {
    const [cause, text] = UNUSABLE[0];
    const source = join(options().project, command === 'generate' ? 'collections/ansible_collections/acme/cloud' : '');
    expect(playgraph([command, source, '--isolated', '--events', fileOf('events', text)])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
  });

  test.each([
    [
      'error',
      'event_data is cut short',
      lines(ROWS.with(1, { ...ROWS[1], event_data: ROWS[1].event_data.slice(0, 30) })),
    ],
    ['error', 'TRUNCATE', lines(LOG, (each) => json({ _raw: json(each).slice(0, each === LOG[1] ? 150 : undefined) }))],
    ['error', 'This event is cut short', lines(LOG, (each) => json(each).slice(each === LOG[1] ? 20 : 0))],
    ['error', 'This row is cut short', stringify(ROWS, { header: true }).slice(0, -5)],
    ['error', '1 has no event_data', lines(LOG.with(1, { ...LOG[1], event_data: {} }))],
    ['warning', 'Only 3 of its 4 events', lines(LOG.toSpliced(1, 1))],
    ['warning', "4 of the search's 90 hits", json(hits(LOG, 90))],
    ['warning', "No event here holds a task's result", lines(logged({ job: 7 }))],
    ['warning', 'No result here has a resolved_action', lines(withData(({ res }) => ({ res, task_action: 'debug' })))],
  ])('a diagnostic (%s) says "%s"', async (severity, cause, text) => {
    expect((await replayed(text)).diagnostics).toContainEqual(
      expect.objectContaining({ severity, message: expect.stringContaining(cause) }),
    );
  });
});

describe("ansible-navigator's artifact", () => {
  const artifact = join(fixture('navigator'), 'artifact.json');

  test('gives the nodes and losses of the same playbook under ansible-runner', async () => {
    const summaryOf = async (path) => {
      const { nodes, losses, diagnostics, jobLost } = await replay(path, options());
      return {
        names: nodes.map(({ name }) => name),
        losses: losses.map(({ task, reason }) => [task, reason]),
        diagnostics,
        jobLost,
      };
    };
    const summary = await summaryOf(artifact);
    expect(summary).toEqual(await summaryOf(join(fixture('navigator'), 'runner.jsonl')));
    expect(summary.names).toEqual(['async', 'failed', 'handler', 'l1', 'l2', 'plain', 'retried', 'w1']);
  });

  test.each([
    ['failed', true, false],
    ['failed', false, true],
    ['canceled', false, true],
  ])('of a run that is %s, with a recap: %s, is lost: %s', async (status, hasRecap, isLost) => {
    const run = JSON.parse(readFileSync(artifact, 'utf8'));
    const stdout = run.stdout.filter((line) => hasRecap || !line.includes('PLAY RECAP'));
    expect((await replayed(json({ ...run, status, stdout }))).jobLost).toBe(isLost);
  });

  test("takes a module's own results for no loop", async () => {
    const task = { resolved_action: 'acme.cloud.vm', __result: 'Ok', res: { results: [{ vm: { id: 'a' } }] } };
    expect((await replayed(json({ version: '2.0.0', plays: [{ tasks: [task] }] }))).nodes).toEqual([]);
  });
});
