import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { fixture, folderOf, play, playgraph, readJson, schemaErrors } from '../support/index.js';
import { fileOf } from '../support/sources.js';

const OPTIONS = { isolated: true, only: ['unresolved-module', 'missing-include', 'missing-handler'] };
const missing = (name, id = name) => `{name: ${name}, nowhere: {id: ${id}}}`;
const filesOf = (given) => (typeof given === 'string' ? { 'site.yml': given } : given);

async function compared(before, after, options = {}) {
  const baseline = fileOf('findings.json', JSON.stringify(await check(folderOf(filesOf(before)), OPTIONS)));
  const report = await check(folderOf(filesOf(after)), { ...OPTIONS, ...options, baseline });
  expect(schemaErrors('findings', JSON.parse(JSON.stringify(report)))).toEqual([]);
  const fresh = report.findings.filter(({ baselineState }) => baselineState === 'new');
  return { new: fresh.map(({ line }) => line), known: report.baseline.known, mended: report.baseline.mended.length };
}

const OLD = play(missing('a'), missing('b'));

test.each([
  ['lines move', play('ping:', missing('b'), 'ping:', missing('a')), [], 2, 0],
  ['a task is renamed', play(missing('c', 'a'), missing('b')), [], 2, 0],
  ['a task gets other arguments', play(missing('a', 'c'), missing('b')), [], 2, 0],
  ['the file is renamed', { 'main.yml': OLD }, [], 2, 0],
  ['one of the same kind is put first', play(missing('c'), missing('a'), missing('b')), [3], 2, 0],
  ['a task is copied', play(missing('a'), missing('b'), missing('a')), [5], 2, 0],
  ['one is mended and another takes its line', play(missing('c'), missing('b')), [3], 1, 1],
  ['a task has another fault of that rule', play('{name: a, elsewhere: {id: a}}', missing('b')), [3], 1, 1],
  ['all are mended', play('ping:'), [], 0, 2],
])('when %s', async (_, after, fresh, known, mended) => {
  expect(await compared(OLD, after)).toEqual({ new: fresh, known, mended });
});

test('a place within a message may move too', async () => {
  const before = play('{ping: {}, notify: absent}');
  expect(await compared(before, `---\n# Moved.\n${before}`)).toEqual({ new: [], known: 1, mended: 0 });
});

test('what was not looked for is not mended', async () => {
  const files = { 'site.yml': OLD, 'other.yml': play(missing('c')) };
  expect(await compared(files, files, { from: 'site.yml' })).toEqual({ new: [], known: 2, mended: 0 });
  expect(await compared(files, files, { exclude: ['site.yml'] })).toEqual({ new: [], known: 1, mended: 0 });
  expect(await compared(files, files, { only: ['missing-include'] })).toEqual({ new: [], known: 0, mended: 0 });
});

test('a fingerprint rests on no secret', async () => {
  const fingerprintWith = async (secret) =>
    (await check({ text: `- {nowhere: {password: ${secret}}, no_log: true}` }, OPTIONS)).findings[0].fingerprint;
  expect(await fingerprintWith('one')).toEqual(await fingerprintWith('two'));
  expect(await fingerprintWith('one')).toEqual({ content: expect.stringMatching(/^\w{12}$/) });
});

test('findings that an earlier release stored are a baseline', async () => {
  const options = { isolated: true, only: ['all'], baseline: fixture('stored/findings.json'), onWarning() {} };
  expect((await check(fixture('every-kind'), options)).baseline.known).toBeGreaterThan(0);
});

describe.each([
  ['with about', (finding) => finding],
  ['without about', (finding) => ({ ...finding, about: undefined })],
])('a baseline %s', (_, stored) => {
  const options = { isolated: true, only: ['unknown-option', 'undefined-variable', 'query-identity-missing'] };
  const project = (option, variable) =>
    folderOf({
      'galaxy.yml': '{namespace: acme, name: cloud, version: 1.0.0}',
      'extensions/audit/event_query.yml': "acme.cloud.*: {query: '{name: .id}'}",
      'site.yml': `- {hosts: all, vars: {used: '{{ ${variable} }}'}, tasks: [{name: a, ping: {${option}: 1}}]}`,
    });
  async function newRules(after, change) {
    const report = await check(project('colour', 'absent'), options);
    expect(report.findings.map(({ rule }) => rule).sort()).toEqual([...options.only].sort());
    const findings = report.findings.map((finding) => stored({ ...finding, ...change(finding) }));
    const baseline = fileOf('findings.json', JSON.stringify({ ...report, findings }));
    const now = await check(after, { ...options, baseline });
    return now.findings.filter(({ baselineState }) => baselineState === 'new').map(({ rule }) => rule);
  }
  const reworded = ({ about }) => ({ message: `Other words for ${about.join(' and ')}. Did you mean color or gone?` });

  test('knows a finding that has been reworded', async () => {
    expect(await newRules(project('colour', 'absent'), reworded)).toEqual([]);
  });

  test('does not know one about another name', async () => {
    expect((await newRules(project('color', 'gone'), reworded)).sort()).toEqual([
      'undefined-variable',
      'unknown-option',
    ]);
  });

  test('does not know an error that was only suspected', async () => {
    const suspected = ({ severity }) => severity === 'error' && { severity: 'warning', details: { proven: false } };
    expect(await newRules(project('colour', 'absent'), suspected)).toContain('unknown-option');
  });
});

test.each([
  [undefined, 'new'],
  [['same'], 'unchanged'],
])('a reworded finding of a custom rule with the about %j is %s', async (about, state) => {
  const run = (message, baseline) => {
    const rule = {
      id: 'own',
      description: 'Own',
      check: ({ node, report }) => node.type === 'task' && report(message, { about }),
    };
    return check({ text: '- ping:' }, { isolated: true, rules: [rule], only: ['own'], baseline });
  };
  const baseline = fileOf('findings.json', JSON.stringify(await run('One.')));
  expect((await run('Two.', baseline)).findings).toMatchObject([{ baselineState: state }]);
});

test('a query that gives another unlisted device type is new', async () => {
  const options = { isolated: true, only: ['query-taxonomy'] };
  const withType = (type) =>
    folderOf({
      'galaxy.yml': '{namespace: acme, name: cloud, version: 1.0.0}',
      'extensions/audit/event_query.yml': `acme.cloud.*: {query: '{name: .id, canonical_facts: {id}, facts: {device_type: "${type}"}}'}`,
    });
  const baseline = fileOf('findings.json', JSON.stringify(await check(withType('gadget'), options)));
  const statesWith = async (type) =>
    (await check(withType(type), { ...options, baseline })).findings.map(({ baselineState }) => baselineState);
  expect([await statesWith('gadget'), await statesWith('widget')]).toEqual([['unchanged'], ['new']]);
});

test('the command fails only on what is new, and renews the baseline only if it passes', () => {
  const cwd = folderOf({ 'site.yml': OLD });
  const run = (...flags) => playgraph(['check', '--isolated', ...flags], { cwd });
  const gate = (...flags) => run('--baseline', 'known.json', ...flags);
  const stored = () => readFileSync(join(cwd, 'known.json'), 'utf8');
  expect(run('-o', 'known.json').status).toBe(1);
  const first = stored();
  expect([gate('-o', './known.json').status, stored()]).toEqual([0, first]);

  writeFileSync(join(cwd, 'site.yml'), play(missing('c'), missing('a')));
  const text = gate();
  expect([text.status, text.stdout.match(/^site\.yml:\d+/gm)]).toEqual([1, ['site.yml:3']]);
  expect(text.stdout).toContain(
    'New since the baseline: 1 error, 0 warnings and 0 notes. 1 is known, and 1 was fixed.',
  );
  expect(gate('--verbose').stdout).toMatch(/site.yml:4 known error[^]*fixed: site.yml:4/);
  const failed = gate('-o', 'known.json', '-o', 'findings.sarif');
  expect([failed.status, stored()]).toEqual([1, first]);
  expect(failed.stderr).toContain('known.json was left as it is.');
  expect(readJson(join(cwd, 'findings.sarif')).runs).toMatchObject([
    { results: [{ baselineState: 'new' }, { baselineState: 'unchanged' }], properties: { mended: 1 } },
  ]);

  writeFileSync(join(cwd, 'site.yml'), play(missing('a')));
  expect(gate('-o', 'known.json').status).toBe(0);
  expect(JSON.parse(stored()).findings).toHaveLength(1);
});

test.each([
  ['{"format": "playgraph-coverage", "version": 1}', 'is not a playgraph findings file'],
  ['{"format": "playgraph-findings", "version": 1, "rules": [], "findings": [null]}', 'is malformed'],
  ['{', 'not valid JSON'],
])('the baseline %s is refused', async (text, message) => {
  await expect(check({ text: '- ping:' }, { baseline: fileOf('a.json', text) })).rejects.toThrow(message);
});
