import { readFileSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { cloud, coverIn, QUERIES, WRITTEN } from '../support/cover.js';
import { BIN, filesIn, folderOf, must, play, playgraph } from '../support/index.js';

const SITE = play('acme.cloud.server: {name: a}');
const DEFAULTS = '~/.ansible/collections:/usr/share/ansible/collections';

test("scan's advice is a command that gives what it says, in every format", () => {
  const cwd = folderOf({
    ...cloud({ at: "it's here" }),
    'my project/plays/site.yml': SITE,
    'bin/playgraph': { link: BIN },
  });
  const scan = (format) =>
    playgraph(['scan', 'my project', '--isolated', '--collections-path', "it's here", '-f', format], { cwd }).stdout;
  const [, command] = /would then be 100% \(1 of 1 task\):\n {2}(.*)\n$/.exec(scan('text'));
  expect(scan('markdown')).toContain(`would then be 100% (1 of 1 task):\n\n    ${command}\n`);
  expect(scan('html')).toContain(JSON.stringify(command));
  expect(scan('csv')).toContain(command);
  expect(JSON.parse(scan('json')).afterCover).toMatchObject({
    summary: { percent: 100 },
    modules: ['acme.cloud.server'],
  });
  expect(
    must('bash', ['-c', command], { cwd, env: { PATH: join(cwd, 'bin') + delimiter + process.env.PATH } }),
  ).toMatch(/^100% covered[^]*added {2}my project\/plays\/collections\n[^]*subscription/);
  expect(scan('text')).toMatch(/^100% covered[^]*covered\.\n$/);
});

test('an index that is made after cover does not hide the loss of what that wrote', () => {
  const cwd = folderOf({ ...cloud(), 'site.yml': SITE });
  const call = (...args) => playgraph([...args, '--isolated'], { cwd }).status;
  const gate = () => call('scan', '--index', 'index.json', '--fail-under', '100');
  expect([call('cover'), call('index', '-o', 'index.json'), gate()]).toEqual([0, 0, 0]);
  rmSync(join(cwd, WRITTEN), { recursive: true });
  expect(gate()).toBe(1);
});

test('--dry-run prints the change without the rest of ansible.cfg, and exits 1 until there is none', () => {
  const cwd = folderOf({ ...cloud(), 'plays/site.yml': SITE, 'ansible.cfg': '[defaults]\ntoken = hunter2\n' });
  const dry = () => playgraph(['cover', '--isolated', '--dry-run'], { cwd });
  const { status, stdout } = dry();
  expect([status, stdout.includes('hunter2')]).toEqual([1, false]);
  expect(stdout).toContain(`+collections_path = ${DEFAULTS}:./collections\n`);
  expect(playgraph(['cover', '--isolated', '-f', 'json'], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('subscription'),
  });
  expect(dry().status).toBe(0);
});

test.each([
  ['[defaults]\r\ncollections_path=a:b ; why\r\n', '[defaults]\r\n; why\r\ncollections_path=a:b:./collections\r\n'],
  [
    '# \xe9\n[defaults]\n  forks = 5',
    `# \xe9\n[defaults]\n  collections_path = ${DEFAULTS}:./collections\n  forks = 5`,
  ],
  ['[galaxy]\nserver = a', `[galaxy]\nserver = a\n\n[defaults]\ncollections_path = ${DEFAULTS}:./collections\n`],
  ['[defaults]\ncollections_path =\n', `[defaults]\ncollections_path = ${DEFAULTS}:./collections\n`],
  [
    '[defaults]\ncollections_paths = a\n',
    `[defaults]\ncollections_path = a:${DEFAULTS}:./collections\ncollections_paths = a\n`,
  ],
  [
    '[DEFAULT]\ncollections_path = a\n[defaults]',
    '[DEFAULT]\ncollections_path = a\n[defaults]\ncollections_path = a:./collections\n',
  ],
  ['[defaults]\ncollections_path = a:collections/\n', '[defaults]\ncollections_path = a:collections/\n'],
])('ansible.cfg keeps its bytes: %j', async (before, after) => {
  const site = folderOf(cloud({ at: '.' }));
  const project = folderOf({ 'plays/site.yml': SITE, 'ansible.cfg': Buffer.from(before, 'latin1') });
  expect((await coverIn(project, { collectionsPaths: [site] })).after.percent).toBe(100);
  expect(readFileSync(join(project, 'ansible.cfg'), 'latin1')).toBe(after);
});

test('an exception within a hidden folder stays without effect', async () => {
  const files = { '.gitignore': 'collections\n', 'collections/.gitignore': '!notes.md\n', 'collections/notes.md': '' };
  const cwd = folderOf({ ...cloud(), 'site.yml': SITE, ...files });
  await coverIn(cwd);
  must('git', ['init', '-q'], { cwd });
  const added = must('git', ['ls-files', '-o', '--exclude-standard', 'collections'], { cwd }).trim().split('\n');
  expect([added.length, added.filter((path) => !path.startsWith(WRITTEN))]).toEqual([4, []]);
});

test('--into touches no other file', async () => {
  const [project, into] = [
    folderOf({
      ...cloud(),
      'ansible.cfg': '[defaults]\ncollections_path = collections',
      'plays/site.yml': SITE,
      '.gitignore': '*',
    }),
    folderOf(),
  ];
  const files = filesIn(project);
  for (const changed of [4, 0]) {
    const report = await coverIn(project, { into });
    expect([report.after.percent, report.files.length, filesIn(project)]).toEqual([100, changed, files]);
  }
  expect(filesIn(into)).toHaveProperty([`ansible_collections/playgraph/shared_resource_reporting/${QUERIES}`]);
});

test.each([
  ['a link out of the project', () => ({ collections: { link: folderOf() } }), /leads out of the project/],
  ['an ansible.cfg that Ansible refuses', () => ({ 'ansible.cfg': 'forks = 5' }), /ansible.cfg:1: /],
  ['its own file, if that is broken', () => ({ [`${WRITTEN}/${QUERIES}`]: 'a: [' }), /event_query.yml:\d: .*Fix it/],
])('cover refuses %s, and writes nothing', (_, files, message) => {
  const cwd = folderOf({ ...cloud({ at: 'site' }), 'plays/site.yml': SITE, ...files() });
  const before = filesIn(cwd);
  expect(playgraph(['cover', '--isolated', '--collections-path', 'site'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(filesIn(cwd)).toEqual(before);
});
