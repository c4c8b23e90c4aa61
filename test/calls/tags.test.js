import { join } from 'node:path';
import { expect, test } from 'vitest';
import { batch, cover } from '../../src/index.js';
import {
  collection,
  coverageOf,
  folderOf,
  play,
  playgraph,
  problemsOf,
  readJson,
  scanFiles,
  scanFolder,
  schemaErrors,
} from '../support/index.js';
import { fileOf } from '../support/sources.js';

const task = (name, more = '') => `{name: ${name}, debug: {}, ${more}}`;
const list = (...tasks) => tasks.map((each) => `- ${each}\n`).join('');
const quiet = { onWarning() {} };
const namesOf = ({ tasks }) =>
  tasks
    .flatMap(({ name, possible }) => (name ? name + (possible ? '?' : '') : []))
    .sort()
    .join(' ');
const selected = async (files, options) => namesOf(await coverageOf(files, { ...quiet, ...options }));

const SPECIAL = {
  'site.yml': play(
    task('a', 'tags: a'),
    task('ab', 'tags: "a, b"'),
    task('always', 'tags: [always]'),
    task('never', 'tags: [never, b]'),
    task('number', 'tags: [1]'),
    task('plain'),
  ),
};

test.each([
  [{}, 'a ab always never number plain'],
  [{ tags: [] }, 'a ab always never number plain'],
  [{ tags: ['all'] }, 'a ab always number plain'],
  [{ tags: ['a'] }, 'a ab always'],
  [{ tags: ['b'] }, 'ab always never'],
  [{ tags: ['1'] }, 'always'],
  [{ tags: ['never, untagged'] }, 'always never plain'],
  [{ tags: ['tagged'] }, 'a ab always number'],
  [{ skipTags: ['b', 'always'] }, 'a number plain'],
  [{ skipTags: ['all'] }, 'always'],
  [{ skipTags: ['tagged'] }, 'plain'],
  [{ skipTags: ['untagged'] }, 'a ab always number'],
  [{ tags: ['a'], skipTags: ['b'] }, 'a always'],
])('%j selects %s', async (options, names) => {
  expect(await selected(SPECIAL, options)).toBe(names);
});

test('the tags in ansible.cfg add to the flags, and do nothing without one', async () => {
  const files = { ...SPECIAL, 'ansible.cfg': '[tags]\nrun = a\nskip = always, b\n' };
  expect(await selected(files, { tags: ['untagged'] })).toBe('a plain');
  expect(await selected(files, { skipTags: ['c'] })).toBe('a');
  expect(await selected(files, {})).toBe('a ab always never number plain');
});

test('tags pass through imports, plays, roles and dependencies', async () => {
  const files = {
    'site.yml': '- {import_playbook: web.yml, tags: book}',
    'web.yml': '- {hosts: all, tags: play, roles: [{role: web, tags: role}], tasks: [{name: own, debug: {}}]}',
    'roles/web/meta/main.yml': 'dependencies: [{role: base, tags: dependency}]',
    'roles/web/tasks/main.yml': list(task('web'), '{import_tasks: more.yml, tags: import}'),
    'roles/web/tasks/more.yml': list(`{block: [${task('tried')}], rescue: [${task('rescued')}], tags: block}`),
    'roles/base/tasks/main.yml': list(task('base')),
  };
  const by = (tag) => selected(files, { tags: [tag] });
  expect(await Promise.all(['book', 'play', 'role', 'dependency', 'import', 'block'].map(by))).toEqual([
    'base own rescued tried web',
    'base own rescued tried web',
    'base rescued tried web',
    'base',
    'rescued tried',
    'rescued tried',
  ]);
});

test('an include must be selected itself, and hands down only apply', async () => {
  const files = {
    'site.yml': play(
      '{name: bare, include_tasks: one.yml, tags: a}',
      '{name: applying, include_role: {name: web, tasks_from: two, apply: {tags: a}}, tags: a}',
      '{name: closed, include_tasks: three.yml}',
    ),
    'one.yml': list(task('untagged'), task('tagged', 'tags: a')),
    'roles/web/tasks/two.yml': list(task('applied')),
    'roles/web/tasks/main.yml': list(task('main')),
    'three.yml': list(task('hidden', 'tags: [a, inner]')),
  };
  const said = [];
  const coverage = await coverageOf(files, { tags: ['a', 'inner', 'iner'], onWarning: (line) => said.push(line) });
  expect(namesOf(coverage)).toBe('applied applying bare tagged');
  expect(coverage.playbooks).toMatchObject([{ roles: ['roles/web'], summary: { tasks: 4 } }]);
  expect(coverage.tags.idle).toEqual(['inner', 'iner']);
  expect(said).toEqual([
    expect.stringContaining('inner selects nothing: its tasks are inside includes'),
    'No task has the tag iner. Did you mean inner?',
  ]);
  expect(schemaErrors('coverage', coverage)).toEqual([]);
});

test('a handler is kept only if what is kept notifies it', async () => {
  const files = {
    'site.yml': `${play(task('a', 'tags: a, notify: first'), task('b', 'notify: other'))}  handlers:
    - ${task('first', 'tags: never, notify: second')}
    - {name: second, include_tasks: more.yml}
    - ${task('other', 'tags: a')}`,
    'more.yml': list(task('included', 'tags: b')),
  };
  expect(await selected(files, { tags: ['a'], skipTags: ['b'] })).toBe('a first included second');
  expect(await selected(files, { tags: ['a'], skipTags: ['always'], ansibleCore: '2.18' })).toContain('first');
  expect(await selected(files, { tags: ['a'], skipTags: ['always'], ansibleCore: '2.19' })).toBe('a');
});

test('a templated include leads only to what its own play makes of it', async () => {
  const playOf = (name) => `- {hosts: all, tags: ${name}, vars: {which: ${name}}, tasks: [import_tasks: pick.yml]}\n`;
  const files = {
    'site.yml': playOf('a') + playOf('b'),
    'pick.yml': '- include_tasks: "{{ which }}.yml"',
    'a.yml': list(task('a')),
    'b.yml': list(task('b')),
  };
  expect(await selected(files, { tags: ['a'] })).toBe('a');
});

const TWO_WAYS = {
  'site.yml': play('{import_tasks: vm.yml, tags: a, no_log: true}', '{import_tasks: vm.yml, tags: b}'),
  'other.yml': play('{import_tasks: vm.yml, tags: c}'),
  'vm.yml': list('{name: vm, acme.cloud.vm: {}}'),
  ...collection('acme.cloud', { queries: ['acme.cloud.vm'] }),
};

test('each way to a task has its own tags, no_log and caller', async () => {
  const row = async (options) => (await coverageOf(TWO_WAYS, options)).tasks.find(({ name }) => name === 'vm');
  expect(await row({ tags: ['a'] })).toMatchObject({ status: 'blocked', caller: { file: 'site.yml', line: 3 } });
  expect(await row({ tags: ['b'] })).toMatchObject({ status: 'covered', caller: { file: 'site.yml', line: 4 } });
  expect(await row({ skipTags: ['a', 'b'] })).toMatchObject({ status: 'covered', caller: { file: 'other.yml' } });
  expect(await row({ tags: ['a'], skipTags: ['b'] })).toMatchObject({ status: 'blocked' });
});

test('the graph, the contexts and the rows of playbooks have only the ways that run', async () => {
  const { graph, coverage, contexts } = await scanFiles(TWO_WAYS, { tags: ['b'] });
  expect(graph.filterNodes((_, { type }) => type === 'task' || type === 'playbook').sort()).toEqual([
    'playbook:site.yml',
    'task:site.yml:4',
    'task:vm.yml:1',
  ]);
  expect(graph.getNodeAttribute('task:vm.yml:1', 'tags')).toEqual(['b']);
  expect(schemaErrors('graph', graph.export())).toEqual([]);
  expect(contexts('task:vm.yml:1')).toHaveLength(1);
  expect(() => contexts('task:site.yml:3')).toThrow('left out by the tags');
  expect(coverage.playbooks.map(({ file, summary }) => [file, summary.tasks])).toEqual([
    ['other.yml', 0],
    ['site.yml', 2],
  ]);
});

test('a templated tag takes the value of the play, and an unknown one keeps what it could select', async () => {
  const files = {
    'site.yml': `${play(
      task('known', 'tags: "{{ one }}", vars: {one: b}'),
      task('listed', 'tags: "{{ several }}"'),
      task('open', 'tags: "{{ survey }}"'),
      task('unlike', 'tags: "x_{{ survey }}"'),
      task('sure', 'tags: [a, "{{ survey }}"]'),
    )}  vars: {one: a, several: [a, c]}`,
  };
  const coverage = await coverageOf(files, { tags: ['a'] });
  expect(namesOf(coverage)).toBe('known listed open? sure');
  expect(problemsOf(coverage)).toContain('warning templated-tag site.yml:5');
  expect(await selected(files, { tags: ['a'], extraVars: ['survey=z'] })).toBe('known listed sure');
});

test.each([
  ['2.14', 'base imported web'],
  ['2.16', 'imported'],
  ['2.22', 'imported web'],
])("on %s a template in a role entry's tags reaches: %s", async (ansibleCore, names) => {
  const files = {
    'site.yml': '- {hosts: all, vars: {one: a}, roles: [{role: web, tags: "{{ one }}"}]}',
    'roles/web/meta/main.yml': 'dependencies: [base]',
    'roles/web/tasks/main.yml': list(task('web'), 'import_tasks: more.yml'),
    'roles/web/tasks/more.yml': list(task('imported')),
    'roles/base/tasks/main.yml': list(task('base')),
  };
  expect(await selected(files, { tags: ['a'], ansibleCore })).toBe(names);
});

test('includes that call each other end', async () => {
  const files = {
    'site.yml': play('{import_tasks: a.yml, tags: a}'),
    'a.yml': '- {name: again, include_tasks: a.yml}',
  };
  expect(await selected(files, { tags: ['a'] })).toBe('again');
});

test('what a scan by tags says of cover is what it then gives, and cover writes for all', async () => {
  const folder = folderOf({
    'site.yml': play('{amazon.aws.ec2_instance: {}, tags: a}', 'amazon.aws.ec2_vpc_net: {}'),
    ...collection('amazon.aws', { modules: ['ec2_instance', 'ec2_vpc_net'], version: '10.0.0' }),
  });
  const { afterCover } = (await scanFolder(folder, { tags: ['a'] })).coverage;
  expect(afterCover).toMatchObject({ modules: ['amazon.aws.ec2_instance'], summary: { tasks: 1, covered: 1 } });
  const { stdout } = playgraph(['scan', '--isolated', '-t', 'a'], { cwd: folder });
  expect(stdout).toContain('Only what runs with --tags a is counted.');
  expect(stdout).toMatch(/for 1 module of these tasks.*\n {2}playgraph cover --isolated\n/);
  expect((await cover(folder, { isolated: true, tags: ['a'], ...quiet })).after.covered).toBe(2);
  expect((await scanFolder(folder, { tags: ['a'] })).coverage.summary).toEqual(afterCover.summary);
});

test('the commands take the flags repeated and with commas, and refuse an empty one', async () => {
  const cwd = folderOf(SPECIAL);
  const flags = ['-t', 'a,untagged', '--tags', 'never', '--skip-tags', 'always'];
  expect(playgraph(['scan', '-o', 'tags.json', ...flags], { cwd }).status).toBe(0);
  expect(namesOf(readJson(join(cwd, 'tags.json')))).toBe('a ab never plain');
  expect(playgraph(['scan', '--baseline', 'tags.json'], { cwd }).stderr).toContain('made with other tags');
  expect(playgraph(['graph', ...flags], { cwd }).stdout.match(/\w+(?= \(line )/g)).toEqual([
    'a',
    'ab',
    'never',
    'plain',
  ]);
  expect(playgraph(['scan', '-t', ''], { cwd }).status).toBe(2);

  const output = folderOf();
  expect((await batch(fileOf('list.txt', cwd), output, { isolated: true, tags: ['a'] })).totals.tasks).toBe(3);
});
