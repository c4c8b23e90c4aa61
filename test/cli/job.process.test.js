// `replay --job` and `cover --job`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { call, repositoryOf, serve } from '../support/controller-calls.js';
import { eventsOf, faults, RECORDED } from '../support/controller.js';
import { collection, folderOf, play, playgraph, QUERY, schemaErrors } from '../support/index.js';
import { fileOf } from '../support/sources.js';

const FILES = {
  'site.yml': play('acme.cloud.vm:'),
  'sub/site.yml': play('acme.cloud.vm:'),
  ...collection('acme.cloud', { queries: ['acme.cloud.vm'] }),
};
const PROJECT = folderOf(FILES);
const machines = (length) =>
  eventsOf(
    'acme.cloud.vm',
    Array.from({ length }, (_, index) => ({ vm: { id: `vm-${index % 500}` } })),
  );

async function replayed({ env }, ...args) {
  const { status, stdout, stderr } = await call(['replay', '--isolated', '-f', 'json', ...args], env, PROJECT);
  return { status, stderr, report: stdout && JSON.parse(stdout) };
}

/** These controllers predate counting. */
const UNCHECKED = { check: 'unchecked', reason: 'filters-refused', cause: expect.stringContaining('--audit') };

test('a recorded job gives the same from the controller as from its saved pages', async () => {
  const pages = RECORDED.filter(({ request }) =>
    /jobs\/9\/job_events\/\?order_by=counter&page(_size=12|=2)/.test(request),
  ).map(({ body }) => body);
  const server = await serve({ jobs: [{ id: 9 }], events: { 9: pages.flatMap(({ results }) => results) } });
  const saved = playgraph(['replay', fileOf('pages.json', JSON.stringify(pages)), '--isolated', '-f', 'json'], {
    cwd: PROJECT,
  });
  const { report } = await replayed(server, '--job', '9');
  const expected = JSON.parse(saved.stdout);
  expect(report).toEqual({ ...expected, jobs: [{ ...expected.jobs[0], ...UNCHECKED }] });
  expect([report.nodes.length + report.losses.length > 0, schemaErrors('nodes', report)]).toEqual([true, []]);
});

test('with faults, each event of each job is counted once', async () => {
  const intercept = faults(3);
  const server = await serve(
    { jobs: [{ id: 1 }, { id: 2 }], events: { 1: machines(3000), 2: machines(2) } },
    { intercept, root: '/api/controller/v2/' },
  );
  const { status, report } = await replayed(server, '--job', '1', '--job', '2', '--job', '1');
  expect(report.jobs).toEqual([
    { name: 'job 1', nodes: 500, lost: false, ...UNCHECKED },
    { name: 'job 2', nodes: 2, lost: false, ...UNCHECKED },
  ]);
  expect([status, report.diagnostics, new Set(report.nodes.map(({ count }) => count)), intercept.made > 5]).toEqual([
    0,
    [],
    new Set([6, 1]),
    true,
  ]);
});

test('a long number reaches the query whole', async () => {
  const files = {
    'extensions/audit/event_query.yml': `acme.cloud.vm: {query: '${QUERY.replace('name: .id', 'name: (.id | tostring)')}'}`,
  };
  const project = folderOf(collection('acme.cloud', { files }));
  const intercept = ({ url, response, reply }) =>
    url.pathname.endsWith('job_events/') &&
    response.end(JSON.stringify(reply()[1]).replace('"vm-0"', '12345678901234567891'));
  const { report } = await replayed(
    await serve({ jobs: [{ id: 1 }], events: { 1: machines(1) } }, { intercept }),
    '--job',
    '1',
    '--project',
    project,
  );
  expect(report.nodes.map(({ name }) => name)).toEqual(['12345678901234567891']);
});

test("a job sees the project's collections only if its playbook lies beside them", async () => {
  const server = await serve({ jobs: [{ id: 1, playbook: 'sub/site.yml' }], events: { 1: machines(1) } });
  const { report } = await replayed(server, '--job', '1');
  expect([report.nodes, report.losses.map(({ reason }) => reason)]).toEqual([[], ['collection-missing']]);
});

test('it says what the job ran with, and that advice settles it', async () => {
  const { url, commit } = repositoryOf(FILES);
  const job = { id: 1, project: 1, scm_revision: commit, summary_fields: { execution_environment: { image: 'ee:1' } } };
  const server = await serve({ jobs: [job], projects: [{ id: 1, scm_url: url }], events: { 1: machines(1) } });
  const [revision, image] = (await replayed(server, '--job', '1')).report.diagnostics.map(({ message }) => message);
  expect(image).toContain('It ran in ee:1');
  const advice = /--project \S+ --ref \w+/.exec(revision)[0].split(' ');
  const { report } = await replayed(
    server,
    '--job',
    '1',
    ...advice,
    '--collections-path',
    join(PROJECT, 'collections'),
  );
  expect([report.nodes.length, report.diagnostics]).toEqual([1, []]);
  const elsewhere = await call(['replay', '--job', '1', '--isolated'], server.env, folderOf());
  const without = await call(['replay', '--job', '1', '--isolated', '--project', '.'], server.env, folderOf());
  expect([elsewhere.stdout, without.stdout]).toEqual([
    expect.stringContaining('would store 1 node'),
    expect.stringContaining('true count is unknown'),
  ]);
});

test('a cancelled job is lost, and neither missing events nor a switch that is off pass in silence', async () => {
  const events = [machines(1).at(0), machines(1).at(1)];
  const data = {
    jobs: [{ id: 1, status: 'canceled', event_processing_finished: false }],
    events: { 1: events },
    flags: { FEATURE_INDIRECT_NODE_COUNTING_ENABLED: false },
  };
  const { report } = await replayed(await serve(data), '--job', '1');
  expect([report.jobLost, report.diagnostics.map(({ code }) => code)]).toEqual([
    true,
    ['events-missing', 'counting-off'],
  ]);
});

test.each([
  [['--job', '1'], /Job 1 is still running/],
  [['--job', '2'], /Job 2 has no events/],
  [['--job', '3'], /no permission to read \/api\/v2\/jobs\/3\/job_events\//],
  [['--job', '4'], /has no \/api\/v2\/jobs\/4\//],
  [['--job', '../me'], /Give a job's number/],
  [[], /nothing to replay/],
])('replay %j is refused', async (args, message) => {
  const server = await serve({
    jobs: [{ id: 1, status: 'running' }, { id: 2 }, { id: 3 }],
    forbidden: ['jobs/3/job_events/'],
  });
  expect(await replayed(server, ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test('cover drafts from a job, which then counts', async () => {
  const project = folderOf({
    'site.yml': play('acme.cloud.disk:'),
    '.playgraph.yml': 'need: {acme.cloud.disk: resource}',
    ...collection('acme.cloud', { modules: ['disk'] }),
  });
  const results = ['d-1', 'd-2'].map((id) => ({ changed: true, disk: { id, name: `Disk ${id}` } }));
  const server = await serve({ jobs: [{ id: 1 }], events: { 1: eventsOf('acme.cloud.disk', results) } });
  const { stdout } = await call(['cover', project, '--job', '1', '--host', server.host, '--isolated', '-f', 'json'], {
    ...server.env,
    CONTROLLER_HOST: '',
  });
  const { queries, collection: written } = JSON.parse(stdout);
  expect(queries).toMatchObject([{ module: 'acme.cloud.disk', evidence: 'ran' }]);
  expect(readFileSync(join(project, written.path, 'extensions/audit/event_query.yml'), 'utf8')).not.toContain('canary');
  expect((await replayed(server, '--job', '1', '--project', project)).report.nodes.map(({ name }) => name)).toEqual([
    'acme.cloud:disk:d-1',
    'acme.cloud:disk:d-2',
  ]);
});
