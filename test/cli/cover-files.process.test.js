// How what cover writes gets into a commit and to each playbook.
import { execFile } from 'node:child_process';
import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { addFiles, cloud, coverIn, gitIn, QUERIES, queriesIn, WRITTEN } from '../support/cover.js';
import { BIN, copyOf, filesIn, folderOf, play, playgraph, run } from '../support/index.js';

const SITE = play('acme.cloud.server: {name: a}');
const site = folderOf(cloud({ at: '.' }));
const FLAGS = ['--isolated', '--collections-path', site];
const coverOf = (project) => coverIn(project, { collectionsPaths: [site] });

describe('a playbook in a subfolder', () => {
  const ROOT = '../../../collections/ansible_collections';
  test.each([
    ['no ansible.cfg', {}, 'plays/collections', '../collections'],
    [
      'an ansible.cfg that links to nothing',
      { 'ansible.cfg': { link: 'common/a.cfg' } },
      'plays/collections',
      '../collections',
    ],
    [
      'an ansible.cfg outside the project',
      { 'ansible.cfg': { link: join(folderOf({ 'a.cfg': '[defaults]\n' }), 'a.cfg') } },
      'plays/collections',
      '../collections',
    ],
    [
      'an ignored ansible.cfg',
      { 'ansible.cfg': '[defaults]\n', '.gitignore': '*.cfg' },
      'plays/collections',
      '../collections',
    ],
    ['a collections folder', { 'plays/collections/a.txt': '' }, 'plays/collections/ansible_collections', ROOT.slice(3)],
    [
      'collections of its own',
      cloud({ at: 'plays/collections' }),
      'plays/collections/ansible_collections/playgraph',
      `${ROOT}/playgraph`,
    ],
  ])('with %s gets a link', async (_, files, link, target) => {
    const project = folderOf({ 'plays/site.yml': SITE, 'pings/site.yml': play('ping: {}'), ...files });
    const report = await coverOf(project);
    expect([report.after.percent, readlinkSync(join(project, link))]).toEqual([100, target]);
    expect(report.files.filter(({ path }) => !path.startsWith(WRITTEN))).toEqual([{ path: link, change: 'added' }]);
    expect((await coverOf(project)).files).toEqual([]);
  });

  test("gets no link to a collection of the project that would hide the job's own", async () => {
    const project = folderOf({ ...cloud({ version: '0.1.0' }), 'plays/site.yml': SITE });
    const index = join(folderOf(), 'index.json');
    playgraph(['index', folderOf(cloud()), '--isolated', '-o', index]);
    expect((await coverIn(project, { index, isolated: false })).after.percent).toBe(100);
    expect(existsSync(join(project, 'plays/collections/ansible_collections/acme'))).toBe(false);
  });

  test('is named if a file is in the way of its link', async () => {
    const report = await coverOf(folderOf({ 'plays/site.yml': SITE, 'plays/collections': 'A list' }));
    expect([report.after.percent, report.notes[0]]).toEqual([
      0,
      expect.stringContaining('playbooks in plays do not see'),
    ]);
  });

  test.each(['à', 'Å', '\u00a0'])('keeps a collections_path that ends in %j', async (letter) => {
    const project = folderOf({ 'plays/site.yml': SITE, 'ansible.cfg': `[defaults]\ncollections_path = a${letter}\n` });
    await coverOf(project);
    expect(readFileSync(join(project, 'ansible.cfg'), 'utf8')).toBe(
      `[defaults]\ncollections_path = a${letter}:./collections\n`,
    );
  });

  test('is refused with an ansible.cfg that has CR line ends', async () => {
    const project = folderOf({ 'plays/site.yml': SITE, 'ansible.cfg': '[defaults]\rforks = 5\r' });
    await expect(coverOf(project)).rejects.toThrow('CR line ends');
  });
});

describe('git add takes all that cover wrote', () => {
  const IGNORE = 'collections\n*.md\n';
  test.each([
    [
      'an included config',
      { '.gitconfig': '[include]\npath = more\n', more: '[core]\nexcludesFile = ~/ignore\n', ignore: IGNORE },
    ],
    [
      'a config for some repositories',
      {
        '.gitconfig': '[includeIf "gitdir:**"]\npath = more\n',
        more: '[core]\nexcludesFile = ~/ignore\n',
        ignore: IGNORE,
      },
    ],
    ["the user's default file", { '.config/git/ignore': IGNORE }],
    [
      "the repository's own config",
      {},
      (cwd, git) => (addFiles(cwd, { rules: IGNORE }), git('config', 'core.excludesFile', 'rules'), cwd),
    ],
    [
      'the main tree of a linked worktree',
      {},
      (cwd, git) => {
        addFiles(cwd, { '.git/info/exclude': IGNORE });
        git('worktree', 'add', '-q', 'linked');
        return join(cwd, 'linked');
      },
    ],
  ])('with rules in %s', (_, files, prepare = (cwd) => cwd) => {
    const home = folderOf(files);
    const env = { HOME: home, XDG_CONFIG_HOME: join(home, '.config') };
    const main = folderOf({ 'my [new] plays/site.yml': SITE });
    for (const args of [
      ['init', '-q'],
      ['add', '.'],
      ['commit', '-qm', 'First'],
    ])
      gitIn(main, env)(...args);
    const cwd = prepare(main, gitIn(main, env));
    addFiles(cwd, { 'collections/notes.txt': '' });
    const { files: written } = JSON.parse(playgraph(['cover', ...FLAGS, '-f', 'json'], { cwd, env }).stdout);
    const added = gitIn(cwd, env)('ls-files', '-oz', '--exclude-standard', ':!rules').stdout.split('\0').slice(0, -1);
    expect([added.length, added]).toEqual([6, written.map(({ path }) => path).sort()]);
  });

  test('or cover says that a folder above the project is ignored', async () => {
    const top = folderOf({ '.gitignore': 'shop/', 'shop/site.yml': SITE });
    gitIn(top)('init', '-q');
    expect((await coverOf(join(top, 'shop'))).notes[0]).toMatch(/^git ignores collections\//);
  });
});

describe('the patch of a dry run', () => {
  test.each([
    [
      'a setting between two sections',
      { 'ansible.cfg': '# Ours\n[defaults]\n\n[ssh_connection]\npipelining = true\n' },
    ],
    ['CRLF', { 'ansible.cfg': '[defaults]\r\nforks = 5\r\n', '.gitignore': 'collections\r\n' }],
    ['no last line end', { 'ansible.cfg': '[defaults]', '.gitignore': '*.md' }],
    ['a link', {}],
    ['a project within a repository', {}, 'my shop'],
  ])('gives what cover gives: %s', async (_, files, folder = '.') => {
    const top = folderOf({ [join(folder, 'plays/site.yml')]: SITE, ...files });
    gitIn(top)('init', '-q');
    const [cwd, direct] = [join(top, folder), join(copyOf(top), folder)];
    await coverOf(direct);
    const input = playgraph(['cover', ...FLAGS, '--dry-run'], { cwd }).stdout;
    expect(run('git', ['apply'], { cwd, input }).status).toBe(0);
    expect(filesIn(cwd)).toEqual(filesIn(direct));
    expect((await coverOf(cwd)).files).toEqual([]);
  });

  test('is refused whole by git if a line had to be withheld', () => {
    const cwd = folderOf({ 'plays/site.yml': SITE, 'ansible.cfg': '[defaults]\n# token: hunter2\n[galaxy]\n' });
    const before = filesIn(cwd);
    const input = playgraph(['cover', ...FLAGS, '--dry-run'], { cwd }).stdout;
    expect([input.includes('hunter2'), input.includes('git cannot apply')]).toEqual([false, true]);
    expect([run('git', ['apply'], { cwd, input }).status, filesIn(cwd)]).toEqual([1, before]);
  });
});

test('runs of --into at the same time all keep their queries', async () => {
  const into = folderOf();
  const modules = ['acme.cloud.server', 'acme.cloud.volume'];
  const projects = [...modules, ...modules].map((module) => folderOf({ 'site.yml': play(`${module}: {name: a}`) }));
  await Promise.all(
    projects.map((project) => promisify(execFile)(process.execPath, [BIN, 'cover', project, ...FLAGS, '--into', into])),
  );
  const home = 'ansible_collections/playgraph/shared_resource_reporting';
  expect(Object.keys(queriesIn(into, home))).toEqual(modules);
  expect(Object.keys(filesIn(into))).toEqual(
    ['README.md', QUERIES, 'galaxy.yml', 'meta/runtime.yml'].map((file) => join(home, file)),
  );
  expect((await coverIn(projects[0], { collectionsPaths: [site], into })).files).toEqual([]);
});
