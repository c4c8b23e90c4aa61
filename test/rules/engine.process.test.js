import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { check, testRule } from '../../src/index.js';
import { collection, folderOf, play, playgraph, readJson, ROOT } from '../support/index.js';

const TAGS = readFileSync(join(ROOT, 'docs/rules.md'), 'utf8').match(/```js\n([^]*?)```/)[1];
const rule = (id, body, more) => ({
  id,
  description: id,
  match: ({ node }) => node.type === 'task',
  check: body,
  ...more,
});
const ids = ({ stdout }) => JSON.parse(stdout).findings.map((finding) => finding.rule);

test("rules load from a file, a folder and a package, but from the source's config only when it is named", () => {
  const cwd = folderOf({
    'site.yml': play('ping:'),
    'rules/tags.mjs': TAGS,
    'node_modules/house/package.json': '{"type": "module", "exports": {"import": "./a.js"}}',
    'node_modules/house/a.js': TAGS,
    '.playgraph.yml': 'rules: [./rules]\nseverity: {task-has-tags: error}',
  });
  const run = (...flags) => playgraph(['check', '--isolated', '-f', 'json', ...flags], { cwd });
  for (const name of ['rules/tags.mjs', 'rules', 'house']) expect(ids(run('--rules', name))).toEqual(['task-has-tags']);
  expect([ids(run()), run().stderr]).toEqual([[], expect.stringContaining('--config')]);
  expect(run('--config', '.playgraph.yml').status).toBe(1);
  expect(run('--rules', 'absent')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Can't load the rules absent"),
  });
});

test('a rule sees arguments, inherited keywords, callers, variables and lines', async () => {
  const yaml = '- hosts: all\n  become: true\n  vars: {a: 1}\n  tasks:\n    - file: dest=/a';
  const seen = rule('seen', (c) =>
    c.report('x', {
      details: { args: c.arguments, become: c.node.effective.become, callers: c.callers, a: c.variables.a.winner.kind },
    }),
  );
  expect((await testRule(seen, yaml))[0].details).toEqual({
    args: { path: '/a' },
    become: [true],
    callers: ['playbook:test.yml', 'play:test.yml:1'],
    a: 'play-vars',
  });
  const lines = rule('lines', (c) => c.report(c.node.lines[1], { line: 2 }), {
    match: ({ node }) => node.type === 'file',
  });
  expect(await testRule(lines, yaml)).toMatchObject([{ line: 2, message: '  become: true' }]);
});

test('needs, annotations, skip, a throw and stop', async () => {
  const rules = [
    rule('second', (c) => c.report(c.annotations.note), { needs: ['first'] }),
    rule('first', (c) => [c.annotate('note', 'noted'), c.report('silent')]),
    rule('throws', (c) => c.nothing()),
    rule('skips', (c) => c.skip('not today')),
    rule('stops', (c) => c.stop('enough')),
    rule('late', (c) => c.report('never')),
  ];
  const report = await check({ text: '- ping:' }, { isolated: true, rules, skip: ['first'] });
  expect(report.findings).toMatchObject([
    { rule: 'second', message: 'noted' },
    { rule: 'throws', severity: 'error' },
  ]);
  expect([report.skipped, report.stopped]).toEqual([
    [{ rule: 'skips', reason: 'not today', count: 1 }],
    { rule: 'stops', reason: 'enough' },
  ]);
});

test('selection, noqa and --strict', () => {
  const cwd = folderOf({ 'site.yml': play('ping:  # noqa: unnamed-task', 'ping:') });
  const run = (...flags) => playgraph(['check', '--isolated', '-f', 'json', ...flags], { cwd });
  expect(ids(run('--only', 'style', '--skip', 'short-module-name'))).toEqual(['unnamed-task']);
  expect([run('--only', 'style').status, run('--only', 'style', '--strict').status]).toEqual([0, 1]);
  expect(run('--only', 'stile')).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean style?') });
  expect(playgraph(['check', '--explain', 'unnamed-task']).stdout).toContain('Bad:\n\n    - ansible.builtin.ping:');
});

test('SARIF fits its schema', () => {
  const schema = readJson(join(ROOT, 'node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'));
  const validate = new Ajv({ strict: false, validateFormats: false, unicodeRegExp: false }).compile({
    ...schema,
    $schema: undefined,
    id: undefined,
  });
  const sarif = JSON.parse(
    playgraph([
      'check',
      folderOf({ 'my site.yml': play('pong:'), 'tasks/main.yml': '' }),
      '--only',
      'all',
      '-f',
      'sarif',
    ]).stdout,
  );
  expect([validate(sarif), validate.errors]).toEqual([true, null]);
  expect(sarif.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri).toBe('my%20site.yml');
});

test('--fix changes only action keys, once, and --diff changes nothing', () => {
  const text = (file, vm) =>
    `\uFEFF# é file: x\r\n- hosts: all\r\n  collections: [acme.cloud]\r\n  tasks:\r\n    - ${file}: {path: /a}  # file\r\n    - {"${vm}": }\r\n    - stat: path=/\r\n    - ec2_instance:`;
  const cwd = folderOf({ 'site.yml': text('file', 'vm'), 'library/stat.py': '', ...collection('acme.cloud') });
  const after = (flag) => ({
    ...playgraph(['check', '--isolated', flag], { cwd }),
    text: readFileSync(join(cwd, 'site.yml'), 'utf8'),
  });
  expect(after('--diff')).toMatchObject({
    text: text('file', 'vm'),
    stdout: expect.stringContaining('+    - ansible.builtin.file:'),
  });
  expect(after('--fix').text).toBe(text('ansible.builtin.file', 'acme.cloud.vm'));
  expect(after('--fix')).toMatchObject({
    text: text('ansible.builtin.file', 'acme.cloud.vm'),
    stderr: expect.stringContaining('Fixed 0'),
  });
});

test('a download is followed through variables to where it is run', async () => {
  const text = `${play('{get_url: {url: "https://example.com/a", dest: "{{ script }}"}, register: got}', 'shell: bash {{ dir }}/a.sh', 'command: "{{ got.dest }} -y"', 'command: cat /opt/a.sh')}  vars: {dir: /opt, script: "{{ dir }}/a.sh"}`;
  expect(
    (await check({ text }, { isolated: true, only: ['download-and-run'] })).findings.map(({ line }) => line),
  ).toEqual([4, 5]);
});

test('--fix names the rules that it applies, and keeps to a selection', () => {
  const cwd = folderOf({ 'site.yml': play('ping:') });
  const fix = (...flags) => playgraph(['check', '--fix', '--isolated', ...flags], { cwd }).stderr;
  expect([fix('--only', 'correctness'), fix('--skip', 'style')]).toEqual(
    Array(2).fill('Fixed 0 findings in 0 files.\n'),
  );
  expect(fix()).toMatch(/^Fixed 1 finding in 1 file\. The rules: short-module-name \(1\)/);
});
