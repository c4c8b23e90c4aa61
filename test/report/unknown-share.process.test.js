import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { renderControllerText } from '../../src/report/controller.js';
import { headlineOf } from '../../src/report/coverage-view.js';
import { collection, folderOf, play, playgraph } from '../support/index.js';

const CLOUD = collection('acme.cloud', { modules: ['vm', 'disk'], queries: ['acme.cloud.vm'] });
const [COVERED, UNCOVERED, UNKNOWN] = ['acme.cloud.vm:', 'acme.cloud.disk:', 'other.cloud.vm:'];
const projectOf = (...tasks) => folderOf({ ...CLOUD, 'site.yml': play(...tasks) });
const scan = (folder, ...flags) => playgraph(['scan', folder, '--isolated', ...flags]);

const SOME = 'At least 25% covered: AWX will see 1 of the 4 tasks that may need a query, and 2 of the 4 are unknown.';
const ALL = 'Coverage is unknown: playgraph cannot tell whether AWX will see the 2 tasks that may need a query.';

test.each([
  [[COVERED, UNCOVERED], '50% covered: AWX will see 1 of the 2 tasks that need a query.'],
  [[COVERED, UNCOVERED, UNKNOWN, UNKNOWN], SOME],
  [[UNKNOWN, UNKNOWN, 'debug:'], ALL],
  [
    [UNCOVERED, UNKNOWN],
    'At least 0% covered: AWX will miss 1 of the 2 tasks that may need a query, and 1 of the 2 is unknown.',
  ],
])('the headline of %j is the same in every format', (tasks, headline) => {
  const out = folderOf();
  const files = ['a.txt', 'a.md', 'a.html', 'a.svg'].map((name) => join(out, name));
  const folder = projectOf(...tasks);
  scan(folder, ...files.slice(0, 3).flatMap((file) => ['-o', file]));
  playgraph(['graph', folder, '--isolated', '-o', files[3]]);
  const texts = files.map((file) => readFileSync(file, 'utf8').replaceAll('&#39;', "'"));
  for (const text of texts) expect(text).toContain(headline);
  expect(texts[3]).toContain(`${headline}</text>`);
});

test('percent in JSON still counts unknown tasks against the share', () => {
  expect(JSON.parse(scan(projectOf(UNKNOWN), '-f', 'json').stdout).summary.percent).toBe(0);
});

test("a gate fails on unknown tasks, and says that they can't be told", () => {
  expect(scan(projectOf(COVERED, UNKNOWN), '--fail-under', '80')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('At least 50% is covered, but 80% is required. Tasks whose status is unknown: 1.'),
  });
  expect(scan(projectOf(UNKNOWN), '--fail-under', '80').stderr).toContain('The covered share is unknown, and 80%');
});

test("the prediction and cover's own report are lower bounds", () => {
  const folder = folderOf({
    ...collection('amazon.aws', { modules: ['s3_bucket_info'], version: '9.0.0' }),
    'site.yml': play('amazon.aws.s3_bucket_info:', UNKNOWN),
  });
  expect(scan(folder).stdout).toContain('would then be at least 50% (1 of 2 tasks, with 1 unknown):');
  const { stdout } = playgraph(['cover', folder, '--isolated']);
  expect(stdout).toMatch(
    /^At least 50% covered: .*\nThat is the coverage after this change. Before the change: at least 0%\./,
  );
});

test.each([
  [[COVERED, UNCOVERED, UNKNOWN, UNKNOWN], SOME, '| at least 25% |'],
  [[UNKNOWN, UNKNOWN], ALL, '| unknown |'],
])('a batch of %j says so, and knows its own report again', (tasks, headline, cell) => {
  const folder = folderOf({ 'list.txt': `${projectOf(...tasks)}\n` });
  const batch = () => playgraph(['batch', 'list.txt', 'out', '--isolated'], { cwd: folder });
  expect(batch().stdout).toContain(headline);
  expect(readFileSync(join(folder, 'out/report.md'), 'utf8')).toContain(cell);
  expect(batch().status).toBe(0);
});

test("a controller's templates and jobs are lower bounds", () => {
  const template = (verdict, jobs, covered, unknown) => ({
    name: verdict,
    verdict,
    jobs,
    unfetched: [],
    summary: { tasks: covered + unknown, exempt: 0, covered, unknown },
  });
  const textOf = (...templates) =>
    renderControllerText({ templates, controller: { location: 'aap', counting: {} }, missingImages: [] }, 'out');
  const some = textOf(template('covered', 5, 1, 0), template('unknown', 7, 1, 2));
  expect(some).toContain('Covered: at least 1 of 2 job templates that may need a query. Unknown: 1.');
  expect(some).toMatch(/Covered: at least 5 of 12 jobs .* Unknown: 7\./);
  expect(some).toContain('1 of 3 tasks, with 2 unknown');
  expect(textOf(template('unknown', 7, 0, 2))).not.toMatch(/\b0 of/);
});

test('a source without tasks has no share', () => {
  expect(headlineOf({ tasks: 0, exempt: 0, unknown: 0, percent: null })).toBe('No tasks were found.');
});
