import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { dataset, scan } from '../../src/index.js';
import { fixture, folderOf, must, play, playgraph, readJson, readLines } from '../support/index.js';

async function samplesOf(source, options) {
  const output = join(folderOf(), 'out');
  await dataset(typeof source === 'string' ? source : folderOf(source), output, {
    skipAnsibleLint: true,
    isolated: true,
    ...options,
  });
  return readLines(join(output, 'ftdata.jsonl'));
}

test('each named task is a sample with exactly the known keys, and a prefix of its file', async () => {
  const source = fixture('estate');
  const samples = await samplesOf(source, { sourceLicense: 'MIT' });
  const named = (await scan(source, { isolated: true })).coverage.tasks.filter(
    ({ name, file }) => name && !file.includes('ansible_collections'),
  );
  expect(samples.map(({ path, module }) => [path, module])).toEqual(named.map(({ file, action }) => [file, action]));
  for (const sample of samples) {
    expect(Object.keys(sample).join()).toBe(
      'data_source_description,input,license,module,output,path,repo_name,repo_url',
    );
    expect(sample).toMatchObject({ license: 'MIT', repo_name: 'estate', repo_url: pathToFileURL(source).href });
    const text = sample.input + sample.output;
    expect(parse(text)).toBeInstanceOf(Array);
    if (!text.includes('<withheld>'))
      expect(readFileSync(join(source, sample.path), 'utf8').startsWith(text)).toBe(true);
  }
});

test('the input ends with the whole name, wherever it stands', async () => {
  const pieces = [
    '- name: >-\n    Two\n    lines\n',
    '  # why\n  debug:\n    msg: |\n      a\n      # b\n',
    '\n- ping:\n  name: Second\n',
    '  when: x\n',
    '- ping:\n- {name: Flow, ping: }\n',
  ];
  const samples = await samplesOf({ 'tasks/main.yml': pieces.join('') });
  expect(samples.map(({ input, output }) => [input, output])).toEqual([
    [pieces[0], pieces[1]],
    [pieces.slice(0, 3).join(''), pieces[3]],
    [pieces.join(''), ''],
  ]);
});

test('no secret is in a sample, its own or a later one', async () => {
  const vault = (indent) =>
    ['$ANSIBLE_VAULT;1.1;AES256', '5ec4e700', '5ec4e701'].map((line) => indent + line).join('\n');
  const files = {
    'site.yml': `- hosts: all
  vars:
    token: !vault |
${vault('      ')}
${vault('    # ')}
    login: &login {user: hush1}
    wide: "a
 b"
  tasks:
    - name: Mapping
      uri:
        url: 'hush2'
        body: |
          hush3
          hush4
        headers: *login
        list: [&word hush5, "hush6"]
      no_log: true
    - &base
      name: Merged
      command: hush7
        hush8
      environment: {KEY: hush9}
    - <<: *base
      no_log: "{{ not unsafe }}"
    - {name: Flow, action: shell hush10, no_log: yes}
    - name: Block
      no_log: true
      block:
        - name: Inherits
          debug: msg={{ item }}
          loop: [hush11]
    - import_tasks: inner.yml
      no_log: true
    - name: Open
      get_url: {url: "https://me:hush12@example.org/plain", dest: *word}
`,
    'inner.yml': '- name: Imported\n  ansible.builtin.shell: hush13\n',
  };
  const samples = await samplesOf(files, { context: true, multiTask: true });
  expect(JSON.stringify(samples)).not.toMatch(/hush|5ec4e7|ANSIBLE_VAULT|\\u0000/);
  for (const { input, output } of samples)
    expect(() => parse((input + output).replace('"a\n b"', 'ab'), { logLevel: 'error' })).not.toThrow();
  expect(samples[0].output).toBe('  ansible.builtin.shell: <withheld>\n');
  expect(samples[1].output).toContain(
    "url: '<withheld>'\n        body: |\n          <withheld>\n        headers: *login\n",
  );
  expect(samples.find(({ module }) => module === 'get_url').output).toContain('https://example.org/plain');
});

test('--context and --multi-task', async () => {
  const files = {
    'site.yml': '- hosts: all\n  vars: {port: 80}\n  roles: [web]\n',
    'roles/web/meta/main.yml': 'galaxy_info: {description: Serves pages}\n',
    'roles/web/defaults/main.yml': 'root: /srv\n',
    'roles/web/tasks/main.yml':
      '- name: A\n  ping:\n  register: pong\n- name: B\n  debug:\n- ping:\n- name: C\n  ping:\n',
  };
  const samples = await samplesOf(files, { context: true, multiTask: true });
  expect(samples.map(({ module }) => module)).toEqual(['ping', 'debug', 'ping', 'ping, debug']);
  expect(samples[3]).toMatchObject({
    input: '- name: A\n',
    output: '  ping:\n  register: pong\n- name: B\n  debug:\n',
  });
  expect(samples[0].context.variables).toEqual(['port', 'root']);
  expect(samples[1].context).toEqual({
    callers: ['playbook:site.yml', 'play:site.yml:1', 'role:roles/web', 'taskfile:roles/web/tasks/main.yml'],
    role: { name: 'web', description: 'Serves pages' },
    fqcn: 'ansible.builtin.debug',
    variables: ['pong', 'port', 'root'],
  });
});

test('the layout, and a copy with no way back to the source', () => {
  const outside = folderOf({ 'vars.yml': 'a: 1\n' });
  const source = folderOf({
    'site.yml': play('{name: A, ping: }'),
    '.git/config': '',
    'vars.yml': { link: join(outside, 'vars.yml') },
  });
  must('ln', ['-s', join(source, 'site.yml'), join(source, 'again.yml')]);
  const output = join(source, 'out');
  const { status, stdout } = playgraph(['dataset', source, output, '-S', '--repo-name', 'n']);
  expect([status, stdout]).toEqual([0, `Wrote 1 sample. See ${output}/report.txt.\n`]);
  expect(readdirSync(output)).toEqual(['ftdata.jsonl', 'metadata', 'report.txt', 'repository']);
  expect(readdirSync(join(output, 'repository'))).toEqual(['again.yml', 'site.yml', 'vars.yml']);
  expect(readlinkSync(join(output, 'repository/again.yml'))).toBe('site.yml');
  expect(() => readlinkSync(join(output, 'repository/vars.yml'))).toThrow(/EINVAL/);
  expect(readJson(join(output, 'metadata/lint-result.json'))).toMatchObject({
    excluded: [],
    files: { 1: { filename: 'site.yml', kind: 'playbook' } },
  });
  expect(readJson(join(output, 'metadata/sarif.json')).runs[0].invocations[0].executionSuccessful).toBe(false);
  expect(readFileSync(join(output, 'report.txt'), 'utf8')).toMatch(/modules found in tasks \]\n +ping +1\n/);
  expect(playgraph(['dataset', source, output, '-S'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is not empty'),
  });
});

test('a source that is of no use leaves the output empty', () => {
  const output = folderOf();
  expect(playgraph(['dataset', folderOf({ 'a.txt': '' }), output, '-S']).status).toBe(2);
  expect(readdirSync(output)).toEqual([]);
});

/** A stand-in for a release that has `--fix`, which notes its calls. */
function fakeLint(issues) {
  const script = `#!/bin/sh\necho "$@" >> "\${0%/*}/calls"\n[ "$1" = --help ] && echo '  --fix [WRITE_LIST]' && exit\necho '${JSON.stringify(issues)}'\nexit 2\n`;
  const folder = folderOf({ 'ansible-lint': script });
  must('chmod', ['+x', join(folder, 'ansible-lint')]);
  return { env: { PATH: folder }, calls: join(folder, 'calls') };
}

test('a newer ansible-lint gets --fix, and only its errors leave a file out', () => {
  const issue = (path, severity) => ({
    check_name: 'rule',
    severity,
    location: { path, positions: { begin: { line: 3 } } },
  });
  const { env, calls } = fakeLint([issue('a.yml', 'major'), issue('b.yml', 'minor')]);
  const [source, output] = [
    folderOf({ 'a.yml': play('{name: A, ping: }'), 'b.yml': play('{name: B, ping: }') }),
    folderOf(),
  ];
  expect(playgraph(['dataset', source, output, '--fix', 'yaml', '--profile', 'min'], { env }).status).toBe(0);
  expect(readFileSync(calls, 'utf8')).toContain('--profile=min --fix=yaml\n');
  expect(readLines(join(output, 'ftdata.jsonl')).map(({ path }) => path)).toEqual(['b.yml']);
});

test('ansible-lint runs on an archive only with --trust, and a missing one is said', () => {
  const { env, calls } = fakeLint([]);
  const source = folderOf({ 'a.yml': play('{name: A, ping: }') });
  const archive = join(folderOf(), 'a.tar');
  must('tar', ['-cf', archive, '-C', source, '.']);
  expect(playgraph(['dataset', archive, folderOf()], { env })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Add --trust'),
  });
  expect(existsSync(calls)).toBe(false);
  expect(playgraph(['dataset', archive, folderOf(), '--trust'], { env })).toMatchObject({ status: 0, stderr: '' });
  expect(existsSync(calls)).toBe(true);
  const without = playgraph(['dataset', source, folderOf()], { env: { PATH: dirname(archive) } });
  expect(without).toMatchObject({ status: 0, stderr: expect.stringContaining('ansible-lint is not installed') });
});

test('a no_log task keeps in its sample what can be no secret', async () => {
  const tasks = [
    [
      '  uri: {url: "{{ base }}/{{ path }}", force: false, url_password: hush}\n',
      '  uri: {url: "{{ base }}/{{ path }}", force: false, url_password: <withheld>}\n',
    ],
    [
      '  user: name={{ who }} password="hush hush" state=present\n',
      '  user: name={{ who }} password=<withheld> state=present\n',
    ],
    ['  action: shell hush=1\n', '  action: shell <withheld>\n'],
  ];
  const samples = await samplesOf({
    'tasks/main.yml': tasks.map(([task]) => `- no_log: true\n  name: A\n${task}`).join(''),
  });
  expect(samples.map(({ output }) => output)).toEqual(tasks.map(([, shown]) => shown));
});

test.each([
  ['own/rule.py', { '.ansible-lint': 'rulesdir: [own]' }],
  ['roles/a/library/mine.py', {}],
  ['filter_plugins/mine.pyc', {}],
  ['odd/mine.py', { 'ansible.cfg': '[defaults]\ncallback_plugins: a:odd' }],
  ['password', { 'ansible.cfg': '[defaults]\nvault_password_file = ./password' }],
  ['password', { 'ansible.cfg': '[defaults]\nvault_password_file = "./password"' }],
  ['password', { 'ansible.cfg': '[defaults]\nvault_password_file =\n  ./password' }],
  ['b.yml', { 'b.yml': `- import_playbook: "{{ lookup('pi' ~ 'pe', 'id') }}"` }],
])("ansible-lint runs a folder's %s only with --trust", (file, files) => {
  const { env, calls } = fakeLint([]);
  const source = folderOf({ 'a.yml': play('{name: A, ping: }'), [file]: '#!/bin/sh', ...files });
  expect(playgraph(['dataset', source, folderOf()], { env })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(`own code, such as ${file}. Add --trust`),
  });
  expect(existsSync(calls)).toBe(false);
  playgraph(['dataset', source, folderOf(), '--trust'], { env });
  expect(existsSync(calls)).toBe(true);
});

test('a script that ansible-lint would not run does not keep it from running', () => {
  const { env, calls } = fakeLint([]);
  const task = `{name: A, debug: {msg: "{{ lookup('pipe', 'id') }}"}}`;
  playgraph(['dataset', folderOf({ 'a.yml': play(task), 'files/tool.py': '' }), folderOf()], { env });
  expect(existsSync(calls)).toBe(true);
});

test('of two runs on one folder, the refused one removes nothing', async () => {
  const [source, output] = [folderOf({ 'a.yml': play('{name: A, ping: }') }), folderOf()];
  const runs = await Promise.allSettled([1, 2].map(() => dataset(source, output, { skipAnsibleLint: true })));
  expect(runs.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  expect(readLines(join(output, 'ftdata.jsonl'))).toHaveLength(1);
});
