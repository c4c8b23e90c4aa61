import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sectionsOf } from '../../src/report/coverage-sections.js';
import { renderCoverageText } from '../../src/report/coverage-text.js';
import { topRemedies } from '../../src/report/remedies.js';
import {
  collection,
  coverageOf,
  folderOf,
  play,
  playgraph,
  problemsOf,
  readJson,
  scanFolder,
  schemaErrors,
} from '../support/index.js';

const cloud = (queries = ['acme.cloud.vm']) => collection('acme.cloud', { modules: ['vm', 'disk'], queries });
const [VM, DISK] = ['{name: Machine, acme.cloud.vm: {}, tags: vm}', '{name: Disk, acme.cloud.disk: {}, tags: disk}'];
const config = (...entries) => `accept:\n${entries.map((entry) => `  - ${entry}\n`).join('')}`;
const OF_DISK = '{file: site.yml, task: Disk, reason: Ticket 7}';
const filesOf = (tasks, ...entries) => ({
  ...cloud(),
  'site.yml': play(...tasks),
  '.playgraph.yml': config(...entries),
});
const scan = (folder, ...flags) => playgraph(['scan', folder, '--isolated', ...flags]);
const acceptedIn = ({ tasks }) => tasks.filter(({ accepted }) => accepted).map(({ line }) => line);
const warningsIn = ({ diagnostics }) => diagnostics.filter(({ code }) => code === 'accept-unused');

test('an accepted task keeps its status, and the share stays', async () => {
  const coverage = await coverageOf(filesOf([VM, DISK], OF_DISK));
  expect(coverage.tasks[1]).toMatchObject({ status: 'uncovered', reason: 'no-query', accepted: 'Ticket 7' });
  expect(coverage.summary).toMatchObject({ percent: 50, uncovered: 1, accepted: 1 });
  expect([problemsOf(coverage), schemaErrors('coverage', coverage)]).toEqual([[], []]);
  expect(topRemedies({ coverage, coverCommand: 'playgraph cover', draftable: [] }, 5)).toEqual([]);
});

test.each([
  ['{file: ./site.yml, task: Disk, line: 4, reason: x}', [DISK, DISK], [4]],
  ['{file: site.yml, line: 3, reason: x}', ['acme.cloud.disk:', 'acme.cloud.disk:'], [3]],
  ['{file: site.yml, task: "A {{ b }}", reason: x}', ['{name: "A\\n{{ b }}\\n", other.cloud.vm: {}}'], [3]],
  ['{file: site.yml, task: 12, reason: 34}', ['{name: 12, acme.cloud.vm: {}, no_log: true}'], [3]],
])('%s names one task', async (entry, tasks, lines) => {
  const coverage = await coverageOf(filesOf(tasks, entry));
  expect([acceptedIn(coverage), warningsIn(coverage)]).toEqual([lines, []]);
});

test.each([
  ['{file: gone.yml, task: Disk, reason: x}', [DISK], 'has no file gone.yml'],
  ['{file: .playgraph.yml, task: Disk, reason: x}', [DISK], 'found none in .playgraph.yml'],
  ['{file: site.yml, task: Disc, reason: x}', [DISK], 'None is named "Disc"'],
  ['{file: site.yml, task: Disk, line: 9, reason: x}', [DISK], 'on line 3, not on 9'],
  ['{file: site.yml, line: 9, reason: x}', [DISK], 'None starts on line 9'],
  [OF_DISK, [DISK, DISK], 'matches 2 tasks in site.yml, so it accepts none. Add line: to the entry, with one of 3, 4.'],
  ['{file: site.yml, task: Machine, reason: x}', [VM], 'site.yml:3 is covered, so there is no gap to accept'],
])('%s accepts nothing, and gets a warning', async (entry, tasks, words) => {
  const coverage = await coverageOf(filesOf(tasks, entry));
  expect(acceptedIn(coverage)).toEqual([]);
  expect(warningsIn(coverage)).toMatchObject([
    { severity: 'warning', file: '.playgraph.yml', line: 2, message: expect.stringContaining(words) },
  ]);
});

test('a second entry for a task gets a warning', async () => {
  expect(warningsIn(await coverageOf(filesOf([DISK], OF_DISK, OF_DISK)))).toMatchObject([{ line: 3 }]);
});

test.each([{ from: 'other.yml' }, { tags: ['vm'] }, { skipTags: ['disk'] }, { exclude: ['site.yml'] }])(
  'a task that %j leaves out gets no warning',
  async (options) => {
    const coverage = await coverageOf({ ...filesOf([VM, DISK], OF_DISK), 'other.yml': play(VM) }, options);
    expect([acceptedIn(coverage), warningsIn(coverage)]).toEqual([[], []]);
  },
);

test('tags do not make a name that two tasks have mean one', async () => {
  const files = filesOf([DISK, '{name: Disk, acme.cloud.disk: {}}'], OF_DISK);
  expect(acceptedIn(await coverageOf(files, { tags: ['disk'] }))).toEqual([]);
});

test('a file is found from a playbook deep in the project, and from a config elsewhere', async () => {
  const entry = '{file: plays/a.yml, task: Disk, reason: x}';
  const folder = folderOf({ ...filesOf([VM], entry), 'plays/a.yml': play(DISK), '.git/HEAD': '' });
  expect(acceptedIn((await scanFolder(join(folder, 'plays/a.yml'))).coverage)).toEqual([3]);
  const shared = join(folderOf({ 'shared.yml': config(entry) }), 'shared.yml');
  expect(acceptedIn((await scanFolder(folder, { config: shared })).coverage)).toEqual([3]);
});

test.each([
  [config(OF_DISK, '{file: site.yml, task: Disk}'), '.playgraph.yml:3: This accept: entry needs a reason'],
  [config('file: site.yml\n    task: Disk\n    reason: " "'), '.playgraph.yml:4: This accept: entry needs a reason'],
  [config('{task: Disk, reason: x}'), ':2: This accept: entry needs a file'],
  [config('{file: site.yml, reason: x}'), ':2: This accept: entry needs a task'],
  [config('{file: site.yml, line: 0, reason: x}'), ':2: This accept: entry has a line that is not a whole number'],
  [
    config('{file: site.yml, task: Disk, reasn: x}'),
    ':2: reasn is not a valid key in an entry under accept:. Did you mean reason?',
  ],
  [config('site.yml'), ':2: accept must be a list of mappings'],
])('%j is refused', async (text, words) => {
  await expect(coverageOf({ 'site.yml': play(DISK), '.playgraph.yml': text })).rejects.toThrow(words);
});

test('an accepted gap passes the gates, and another does not', () => {
  const gates = ['--fail-under', '100', '--fail-on', 'uncovered'];
  expect(scan(folderOf(filesOf([VM, DISK], OF_DISK)), ...gates).status).toBe(0);
  expect(scan(folderOf(filesOf([DISK], OF_DISK)), ...gates).status).toBe(0);
  const { status, stderr } = scan(folderOf(filesOf([VM, DISK, 'acme.cloud.disk:'], OF_DISK)), ...gates);
  expect(status).toBe(1);
  expect(stderr).toContain('50% is covered, under the 100% required. That figure leaves out the accepted gaps.');
  expect(stderr).toContain('Tasks that are uncovered: 1.');
});

test('a baseline lets an accepted task come, or lose its query', () => {
  const baseline = join(folderOf(), 'baseline.json');
  const statusOf = (...tasks) => scan(folderOf(filesOf(tasks, OF_DISK)), '--baseline', baseline).status;
  scan(folderOf({ ...cloud(), 'site.yml': play(VM) }), '-o', baseline);
  expect([statusOf(VM, DISK), statusOf(VM, DISK, 'acme.cloud.disk:')]).toEqual([0, 1]);
  scan(folderOf({ ...cloud(['acme.cloud.vm', 'acme.cloud.disk']), 'site.yml': play(VM, DISK) }), '-o', baseline);
  expect([statusOf(VM, DISK), statusOf(VM, DISK, 'acme.cloud.disk:')]).toEqual([0, 1]);
});

test('every format gives the reason, as text', () => {
  const reason = '=1+1 </script><b>x</b> | [a](b)';
  const folder = folderOf(filesOf([VM, DISK], JSON.stringify({ file: 'site.yml', task: 'Disk', reason })));
  const out = folderOf();
  const read = (name) => readFileSync(join(out, name), 'utf8');
  scan(folder, ...['a.txt', 'a.md', 'a.html', 'a.csv'].flatMap((name) => ['-o', join(out, name)]));
  playgraph(['graph', folder, '--isolated', '-o', join(out, 'a.svg')]);
  expect(read('a.txt')).toContain(`Accepted gaps\n  site.yml:4  uncovered  Disk\n    ${reason}\n`);
  expect(read('a.md')).toContain('| uncovered | =1+1 &#60;/script&#62;&#60;b&#62;x&#60;/b&#62; \\| \\[a\\](b) |');
  expect(read('a.csv')).toContain(`,'${reason},\r\n`);
  expect(scan(folder, '-f', 'csv', '--by', 'module').stdout).toContain(`,'${reason} (site.yml:4)`);
  for (const name of ['a.html', 'a.svg']) {
    expect(read(name)).toContain('=1+1');
    expect(read(name)).not.toContain('<b>x');
  }
});

test('a batch lists the accepted gaps, and wants no query for them', () => {
  const folder = folderOf();
  writeFileSync(join(folder, 'list.txt'), folderOf(filesOf([VM, DISK], OF_DISK)));
  expect(playgraph(['batch', 'list.txt', 'out', '--isolated'], { cwd: folder }).stdout).toContain('accepts 1 task');
  const summary = readJson(join(folder, 'out/summary.json'));
  expect([summary.modules, summary.totals.accepted, schemaErrors('batch', summary)]).toEqual([[], 1, []]);
  expect(readFileSync(join(folder, 'out/report.md'), 'utf8')).toContain('| site.yml:4 | Disk | uncovered | Ticket 7 |');
});

test("a controller's template accepts its own playbook's tasks, and warns of no other's", () => {
  const entries = [OF_DISK, '{file: other.yml, task: Disk, reason: Ticket 8}'];
  const project = folderOf({ ...filesOf([VM, DISK], ...entries), 'other.yml': play(DISK) });
  const folder = folderOf({
    'export.yml': JSON.stringify({
      controller_projects: [{ name: 'Shop', scm_type: 'git', scm_url: 'https://git.example.org/shop.git' }],
      controller_templates: [{ name: 'Deploy', project: 'Shop', playbook: 'site.yml' }],
    }),
  });
  const flags = ['--export', 'export.yml', '--project', `Shop=${project}`];
  expect(playgraph(['controller', 'out', ...flags], { cwd: folder }).stdout).toContain('1 accepted');
  const { modules, templates } = readJson(join(folder, 'out/summary.json'));
  expect([modules, warningsIn(readJson(join(folder, 'out', templates[0].folder, 'coverage.json')))]).toEqual([[], []]);
  expect(readFileSync(join(folder, 'out/report.md'), 'utf8')).toContain('| site.yml:4 | Disk | uncovered | Ticket 7 |');
});

/** The report of three tasks of a module without a query, with these changes to their rows. */
async function reportWith(...changes) {
  const scanned = await coverageOf({ ...cloud(), 'site.yml': play(DISK, DISK, DISK) });
  const coverage = { ...scanned, tasks: scanned.tasks.map((task, index) => ({ ...task, ...changes[index] })) };
  const view = { coverage, coverCommand: 'playgraph cover', draftable: [] };
  return { ...sectionsOf(view), text: renderCoverageText(view, { color: false, verbose: false }) };
}
const exempt = (reason) => ({ status: 'exempt', reason });

test('the modules without a query count only their gaps', async () => {
  expect((await reportWith(exempt('no-node'), exempt('no-node'))).text).toMatch(
    /1 {2}acme\.cloud\.disk .* site\.yml:5/,
  );
  const { uncovered, text } = await reportWith(exempt('no-node'), exempt('inventory-host'), exempt('test-only'));
  expect(uncovered).toEqual([]);
  expect(text).toContain(
    'Of the exempt tasks, 1 has arguments with which it touches no node (no-node), 1 works on the inventory host itself (inventory-host), 1 runs only in tests (test-only).',
  );
});

test('the heading of blocked tasks claims no query that is not there', async () => {
  const { text } = await reportWith({ status: 'blocked', reason: 'result-unnamed' });
  expect(text).toContain('Blocked: these tasks will give no node');
});
