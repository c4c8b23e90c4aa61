// A collection's query that gives no node on the given events may be wrong, or may leave them out on purpose.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply } from '../../src/index.js';
import { coverIn, eventsOf, namesStored, QUERIES, queryFileOf } from '../support/cover.js';
import { moduleText } from '../support/drafts.js';
import { collection, folderOf, play, scanFolder } from '../support/index.js';

const MODULE = 'acme.cloud.server';
const NESTED = ', tags: []';
const queryWith = (start, facts = '') =>
  `${start} | {name: .id, canonical_facts: {id}, facts: {device_type: "virtual_machine"${facts}}}`;
const projectWith = (query, sample) =>
  folderOf({
    'site.yml': play(`${MODULE}:`),
    ...collection('acme.cloud', {
      modules: [],
      files: {
        'plugins/modules/server.py': moduleText({ returns: { server: { type: 'dict', sample } } }),
        [QUERIES]: queryFileOf({ [MODULE]: query }),
      },
    }),
  });
const IMAGE = {
  id: 's-1',
  kind: 'image',
  state: 'off',
  cpus: 0,
  is_template: true,
  roles: ['base'],
  uuid: null,
  tags: [],
  labels: { ephemeral: 'yes' },
  template_id: 't-1',
};
const resultOf = (server) => ({ changed: true, server });
const jobOf = (...servers) => eventsOf(...servers.map((server) => [MODULE, resultOf(server)]));
const coverWith = (project, job) => coverIn(project, { events: [join(folderOf({ job }), 'job')] });

test.each([
  ['.kind == "vm"'],
  ['"vm" == .kind'],
  ['.kind != "image"'],
  ['.kind | IN("vm", "metal")'],
  ['.kind | test("^vm")'],
  ['.kind | test("^v[a-z]+$")', { id: 'a', kind: 'vm' }],
  ['.cpus > 1'],
  ['.is_template | not'],
  ['.roles | index("guest")'],
  ['.kind == "vm" and .state == "on" and (.is_template | not)'],
  ['.template_id == null'],
  ['.uuid != null'],
  ['{vm: "virtual_machine"}[.kind]'],
  ['.labels | has("ephemeral") | not'],
  ['.labels.managed == "true"'],
  ['any(.tags[]; . == "managed")'],
  ['.owner == "us"', { id: 'a', owner: 'them' }],
])('a query that leaves the resource out with select(%s) stays', async (condition, sample) => {
  const project = projectWith(queryWith(`.server | objects | select(${condition})`), sample);
  expect((await coverWith(project, jobOf(IMAGE))).queries).toEqual([]);
  expect(await namesStored(project, jobOf(IMAGE))).toEqual([]);
});

test('so does one that leaves it out with if', async () => {
  const project = projectWith(queryWith('.server | objects | if .kind == "vm" then . else empty end'));
  expect((await coverWith(project, jobOf(IMAGE))).queries).toEqual([]);
});

test.each([
  ['another first key', '.machine | objects | select(.kind == "vm")'],
  ['a test of a key that is not there', '.server | objects | select(.type == "vm")'],
  ['such a test beside one of a value', '.server | objects | select(.kind == "vm" and .type == "vm")'],
  ['a test of a key that the resource lacks', 'select(.server.type == "vm") | .server'],
  ['a value in the wrong letter case', '.server | objects | select(.kind == "IMAGE")'],
  ['a value of the wrong type', '.server | objects | select(.cpus == "0")'],
])('a query with %s is replaced', async (_, start) => {
  const project = projectWith(queryWith(start));
  expect((await coverWith(project, jobOf(IMAGE))).queries.map(({ origin }) => origin)).toEqual(['events']);
  expect(await namesStored(project, jobOf(IMAGE))).toHaveLength(1);
});

const VM = { ...IMAGE, id: '3f2b8c1e-7a44-4d09-9b1c-5e6f7a8b9c0d', kind: 'vm' };

test.each([
  ['only what it leaves out', [IMAGE]],
  ['only what it counts', [VM]],
  ['both', [IMAGE, VM]],
])('a repair keeps the test, on events with %s, and so does the next run', async (_, servers) => {
  const project = projectWith(queryWith('.server | objects | select(.kind == "vm")', NESTED));
  expect((await coverWith(project, jobOf(...servers))).queries.map(({ origin }) => origin)).toEqual(['repaired']);
  await coverWith(project, jobOf(IMAGE));
  expect(await namesStored(project, jobOf(IMAGE, VM))).toEqual([VM.id]);
});

test('a test of a boolean does not prove the query broken', async () => {
  const project = projectWith(queryWith('.server | objects | select(.is_template | not)'));
  const samples = folderOf({ [`${MODULE}.json`]: JSON.stringify([resultOf(IMAGE)]) });
  expect((await scanFolder(project, { samples })).coverage.tasks[0].reason).toBe('query-unproven');
  const { losses } = await apply(MODULE, [resultOf(IMAGE)], { project, isolated: true });
  expect(losses).toMatchObject([{ severity: 'warning', reason: 'query-no-output' }]);
});

test.each([
  ['vm', 'covered'],
  ['virtual_machine', 'unknown'],
])('with the sample vm in the docs, a query that wants %s and leaves out an image is %s', async (kind, status) => {
  const project = projectWith(queryWith(`.server | objects | select(.kind == "${kind}")`), { id: 'a', kind: 'vm' });
  const samples = folderOf({ [`${MODULE}.json`]: JSON.stringify([resultOf(IMAGE)]) });
  expect((await scanFolder(project, { samples })).coverage.tasks[0].status).toBe(status);
});
