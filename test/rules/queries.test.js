import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import {
  collection,
  coverageOf,
  fixture,
  folderOf,
  play,
  playgraph,
  problemsOf,
  QUERY,
  queryFile,
  readJson,
  schemaErrors,
} from '../support/index.js';

const checkFolder = (folder, options) => check(folder, { isolated: true, ...options });
const brief = ({ findings }) => findings.map(({ severity, rule }) => `${severity} ${rule}`);
const FILE = 'extensions/audit/event_query.yml';
const GALAXY = { 'galaxy.yml': '{namespace: acme, name: own, version: 1.0.0}' };
const record = (name, identity) => `{name: ${name}, canonical_facts: ${identity}, facts: {device_type: "vpc"}}`;
const SOUND = record('.id', '{id: .id}');
const VM =
  'vm: {type: dict, returned: always, contains: {id: {type: str}, name: {type: str}, state: {type: str, sample: running}}}';

const own = (query, returns = VM, code = '') => ({
  ...GALAXY,
  'plugins/modules/vm.py': `RETURN = '''\n${returns}\n'''\n${code}`,
  [FILE]: `acme.own.vm:\n  query: ${JSON.stringify(query)}\n`,
});

test('each faulty query gives its rule and no other', async () => {
  const report = await checkFolder(fixture('faulty-queries'));
  const expected = Object.entries(readJson(fixture('faulty-queries.expected.json'))).filter(([, rule]) => rule);
  expect(report.findings.map(({ subject, rule }) => [subject, rule])).toEqual(expected);
  expect(report.findings.filter(({ severity }) => severity !== 'error').map(({ rule }) => rule)).toEqual([
    'query-identity-unstable',
    'query-identity-split',
    'query-taxonomy',
  ]);
  expect(report.findings.find(({ rule }) => rule === 'query-identity-null').details.inputs).toEqual([
    { changed: true, boards: [{ id: 'r-1', state: 'running' }] },
  ]);
  expect(schemaErrors('findings', report)).toEqual([]);
  expect(playgraph(['check', fixture('faulty-queries')]).status).toBe(1);
});

test("a project's sound queries give no finding", async () => {
  const { findings } = await checkFolder(fixture('estate'), { ansibleCore: '2.18' });
  expect(findings.map(({ subject }) => subject)).toEqual([
    'acme.cloud.snap*',
    'acme.net.net_facts',
    'acme.net.net_vlan',
  ]);
});

test.each([
  ['a display name beside a real identifier', `.vm | select(. != null) | ${record('.name', '{id}')}`],
  ['a filter on a value that the sample lacks', `.vm | select(.state == "stopped") | ${SOUND}`],
  ['a name cut out of the identifier', `.vm | select(. != null) | ${record('(.id | split("/")[4])', '{id: .id}')}`],
  ['a number read from text', `.vm | select(. != null) | ${record('(.id | tonumber)', '{id: .id}')}`],
  ['no guard against a failure', `.vm | ${SOUND}`],
  ['a list that is iterated without a guard', `.vms[] | ${SOUND}`, 'vms: {type: list, contains: {id: {type: str}}}'],
  ['a list that the docs call complex', `.vms[]? | ${SOUND}`, 'vms: {type: complex, contains: {id: {type: str}}}'],
  [
    'a list that the docs call a dict',
    `.vms[]? | ${SOUND}`,
    'vms: {type: dict, contains: {id: {type: str}}}',
    'import boto3',
  ],
  ['a sample inside a string', QUERY, `vm: {type: dict, sample: "{'vm': {'id': 'a'}}"}`],
  ['docs without fields', QUERY, 'vm: {type: dict}'],
  ['no docs', QUERY, ''],
  ['a key that only the code has', QUERY, 'msg: {type: str}', 'exit_json(vm=x)'],
  ['a field that an API may add', `.vm | select(. != null) | ${record('.arn', '{arn: .arn}')}`, VM, 'import boto3'],
])('%s is no error', async (_, ...module) => {
  expect(brief(await checkFolder(folderOf(own(...module)))).filter((each) => each.startsWith('error'))).toEqual([]);
});

test.each([
  [`if .vm then .vm | ${SOUND} else [] end`, 'error query-not-object'],
  [`.vm | select(. != null) | ${record('.id', '{id: .idd}')}`, 'error query-identity-null'],
  [`.vm | select(. != null) | ${record('(.id * 300)', '{id: .id}')}`, 'error query-name-collision'],
  ['def f: f; f', 'error query-runtime-error'],
  ['repeat(.)', 'error query-runtime-error'],
  ['.vm | select(. != null) | {name: .id, canonical_facts: {id: .id}}', 'error query-facts-missing'],
  [`.invocation.module_args | select(. != null) | ${record('.name', '{name: .name}')}`, 'error query-no-output'],
])('%s is %s', async (query, finding) => {
  expect(brief(await checkFolder(folderOf(own(query))))).toEqual([finding]);
});

test('what the text of a query shows needs no docs', async () => {
  const path = join(
    folderOf({
      'draft.yml': 'a.b.c:\n  query: \'.x[]? | {canonical_facts: {id: "\\(.id)", tags}, facts: {device_type: "VM"}}\'',
    }),
    'draft.yml',
  );
  expect(brief(await checkFolder(path)).filter((each) => !each.startsWith('info'))).toEqual([
    'warning query-identity-unstable',
    'error query-name-missing',
    'warning query-taxonomy',
  ]);
});

test('samples outrank the docs, both ways', async () => {
  const withSample = (files, result) =>
    checkFolder(folderOf(files), {
      samples: folderOf({ 'acme.own.vm.json': JSON.stringify(result), 'other.json': '{}' }),
    });
  const thin = own(QUERY, 'vm: {type: dict}');
  expect((await checkFolder(folderOf(thin))).findings).toMatchObject([
    { severity: 'info', message: expect.stringMatching(/^Not proven/) },
  ]);
  expect(brief(await withSample(thin, { machine: { id: 'a' } }))).toEqual(['error query-no-output']);
  const report = await withSample(own(QUERY, 'machine: {type: str}'), { vm: { id: 'a' } });
  expect([brief(report), problemsOf(report)]).toEqual([[], ['warning sample-unused @samples/other.json:null']]);
});

test('a syntax error is placed on its line', async () => {
  const text = 'acme.own.vm:\n  query: >-\n    .vm\n    | select(. != null)\n    | {name: .id ]\n    | .\n';
  expect((await checkFolder(folderOf({ ...own(''), [FILE]: text }))).findings).toMatchObject([
    { rule: 'query-syntax', line: 5 },
  ]);
});

test('a wildcard is run against each module that it serves', async () => {
  const files = { ...own(''), [FILE]: queryFile(['acme.own.*']), 'plugins/modules/b.py': "RETURN = 'vm: {type: str}'" };
  expect((await checkFolder(folderOf(files))).findings).toMatchObject([
    { rule: 'query-runtime-error', details: { modules: ['acme.own.b'] } },
  ]);
});

test.each([
  [{ ...GALAXY, 'extensions/audit/event_query.yaml': '' }],
  [{ ...GALAXY, 'extensions/audit/vm.jq': '.' }],
  [{ ...GALAXY, 'meta/event_query.yml': '' }],
  [{ 'acme.own-1.0.0.yml': queryFile(['acme.own.vm']), 'acme.own.1.0.0.yml': queryFile(['acme.own.vm']) }],
])('%j has one misplaced file', async (files) => {
  expect(brief(await checkFolder(folderOf(files))).filter((each) => each.includes('misplaced'))).toEqual([
    'error query-file-misplaced',
  ]);
});

test.each([
  ['types.jq', 'warning'],
  ['event_query.yaml', 'error'],
])('%s in an installed collection that a task uses is of the severity %s', async (name, severity) => {
  const files = {
    ...collection('acme.cloud', { files: { [`extensions/audit/${name}`]: '{}' } }),
    'site.yml': play('acme.cloud.vm:'),
  };
  expect(brief(await checkFolder(folderOf(files))).filter((each) => each.includes('misplaced'))).toEqual([
    `${severity} query-file-misplaced`,
  ]);
});

test.each(['- a', 'a: [', 'acme.own.vm: text', 'acme.own.vm: {qurey: .}', queryFile(['acme.own.vm', 'acme.own.vm'])])(
  '%j is an invalid file',
  async (text) => {
    expect(brief(await checkFolder(folderOf({ ...own(''), [FILE]: text })))).toEqual(['error query-file-invalid']);
  },
);

test('the config extends the taxonomy', async () => {
  const files = own(QUERY.replace('vpc', 'jail'));
  expect([
    brief(await checkFolder(folderOf(files))),
    brief(await checkFolder(folderOf({ ...files, '.playgraph.yml': 'device-types: [jail]' }))),
  ]).toEqual([['warning query-taxonomy'], []]);
});

test('scan blocks what provably gives no node, and warns of the playbooks that lose their job', async () => {
  const modules = ['sound', 'no_name', 'wrong_path', 'optional_identity'].map((name) => `acme.faulty.${name}:`);
  const files = {
    'a.yml': play(...modules),
    'b.yml': play('import_tasks: tasks/x.yml'),
    'tasks/x.yml': '- acme.faulty.wraps_in_array:',
    ...collection('acme.other'),
  };
  const coverage = await coverageOf({
    ...files,
    'collections/ansible_collections/acme/faulty': { link: fixture('faulty-queries') },
  });
  expect(coverage.tasks.map(({ reason }) => reason)).toEqual([
    null,
    'query-broken',
    'query-broken',
    null,
    null,
    'query-broken',
  ]);
  expect(problemsOf(coverage)).toEqual(['warning job-loses-nodes b.yml:null']);
});
