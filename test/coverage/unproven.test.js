// A query that is not proven broken, and that nothing shows to give a node.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { coverIn, eventsOf, QUERIES, queryFileOf } from '../support/cover.js';
import { moduleText, one } from '../support/drafts.js';
import { collection, folderOf, play, playgraph, scanFolder } from '../support/index.js';

const RECORD = '{name: .id, canonical_facts: {id}, facts: {device_type: "virtual_machine"}}';
const brief = ({ status, reason }) => reason ?? status;
const outcomesOf = async (project, options) => (await scanFolder(project, options)).coverage.tasks.map(brief);

const rm = (name) => `azure.azcollection.azure_rm_${name}`;
/** Like Azure's wildcard, it takes `state` for the resource wherever a result has that key. */
const STATE_OR_TOP = `(.state // .) | objects | select(.id) | .id |= ascii_downcase | ${RECORD}`;
const ID = { type: 'str', sample: '/subscriptions/1/resourceGroups/a/providers/Microsoft.Sql/servers/b' };
const azure = (tasks, files) =>
  folderOf({
    'site.yml': play(...tasks),
    ...collection('azure.azcollection', {
      version: '4.2.0',
      modules: [],
      files: {
        'plugins/modules/azure_rm_sqlserver.py': moduleText({ returns: { id: ID, state: { type: 'str' } } }),
        // Its docs leave out the empty `state` that it returns.
        'plugins/modules/azure_rm_containerregistry.py': moduleText({ returns: { id: ID } }),
        'plugins/modules/azure_rm_virtualnetwork.py': moduleText({}),
        [QUERIES]: queryFileOf({ 'azure.azcollection.*': STATE_OR_TOP }),
      },
    }),
    ...files,
  });

test('the shipped sample decides, whatever the docs say, and cover mends what it speaks against', async () => {
  const project = azure(['sqlserver', 'containerregistry', 'virtualnetwork'].map((name) => `${rm(name)}:`));
  const { tasks, summary, afterCover } = (await scanFolder(project)).coverage;
  expect(tasks.map(brief)).toEqual(['query-unproven', 'query-unproven', 'covered']);
  expect(tasks[1]).toMatchObject({ status: 'unknown', detail: expect.stringContaining('the sample result') });
  expect([summary.covered, afterCover.summary.covered]).toEqual([1, 3]);
  await coverIn(project);
  expect(await outcomesOf(project)).toEqual(['covered', 'covered', 'covered']);
});

test('a real result that gives a node goes before the sample', async () => {
  const samples = folderOf({ [`${rm('sqlserver')}.json`]: JSON.stringify([{ changed: true, id: ID.sample }]) });
  expect(await outcomesOf(azure([`${rm('sqlserver')}:`]), { samples })).toEqual(['covered']);
});

test('what is certain to lose the node goes before the doubt', async () => {
  const task = `${rm('sqlserver')}: {}`;
  const tasks = [`{${task}, no_log: true}`, `{${task}, async: 9, poll: 0}`, `${rm('sqlserver')}: {state: absent}`];
  expect(await outcomesOf(azure(tasks))).toEqual(['no-log', 'fire-and-forget', 'result-unnamed']);
  const broken = collection('acme.broken', { files: { 'meta/runtime.yml': 'requires_ansible: >=2.15' } });
  expect(await outcomesOf(azure([task], broken))).toEqual(['listing-fails']);
});

test('it fails the baseline of this release, and not that of an earlier one', async () => {
  const project = azure([`${rm('sqlserver')}:`]);
  const { coverage } = await scanFolder(project);
  const asCovered = (rows) => rows.map((row) => ({ ...row, status: 'covered', reason: null }));
  const gate = (statusRevision) => {
    const old = { ...coverage, statusRevision, tasks: asCovered(coverage.tasks), modules: asCovered(coverage.modules) };
    const baseline = join(folderOf({ old: JSON.stringify(old) }), 'old');
    return playgraph(['scan', project, '--isolated', '--baseline', baseline]).status;
  };
  expect([undefined, 2, coverage.statusRevision].map(gate)).toEqual([0, 0, 1]);
});

const cloud = (query, module) =>
  folderOf({
    'site.yml': play('acme.cloud.server:'),
    ...collection('acme.cloud', {
      modules: [],
      files: {
        'plugins/modules/server.py': moduleText(module),
        ...(query && { [QUERIES]: queryFileOf({ 'acme.cloud.server': query }) }),
      },
    }),
  });
const BY_UUID = `.server | objects | select(.uuid) | {id: .uuid} | ${RECORD}`;
const SAMPLED = { returns: { server: { type: 'dict', sample: { id: 'a' } } } };

test.each([
  ['docs that lack the key', SAMPLED, 'query-unproven'],
  ['docs that lack a key which the code uses', { ...SAMPLED, code: 'wait(found["uuid"])' }, 'covered'],
  ['docs that lack a key which the code sets', { ...SAMPLED, code: 'server = dict(id=a, uuid=b)' }, 'covered'],
  ['an option of that name', { ...SAMPLED, code: 'spec = dict(uuid=dict())\nmodule.params["uuid"]' }, 'query-unproven'],
  ['docs that leave the resource open', { returns: { server: { type: 'dict' } } }, 'covered'],
  ['no docs', {}, 'covered'],
  ['docs that have the key', { returns: { server: one('uuid') } }, 'covered'],
])('without a shipped sample, a module with %s', async (_, module, outcome) => {
  expect(await outcomesOf(cloud(BY_UUID, module))).toEqual([outcome]);
});

test('the words of an argument spec are no keys of the result', async () => {
  const module = { ...SAMPLED, code: 'spec = dict(name=dict(type="str"))' };
  expect(await outcomesOf(cloud(BY_UUID.replaceAll('uuid', 'type'), module))).toEqual(['query-unproven']);
});

test.each([
  ['.server | {name: .label, canonical_facts: {id}, facts: {team: .tags.id}}', 'query-unproven'],
  ['.server | {name: .tags.label, canonical_facts: {id}, facts: {}}', 'covered'],
])('a field that the docs leave open excuses only a key that may lie in it: %s', async (query, outcome) => {
  const server = { type: 'dict', contains: { id: { type: 'str' }, tags: { type: 'dict' } } };
  expect(await outcomesOf(cloud(query, { returns: { server } }))).toEqual([outcome]);
});

test('a repair that leaves the doubt is not promised to cover the module', async () => {
  const project = cloud(BY_UUID.replace('"virtual_machine"', '"virtual_machine", tags: []'), SAMPLED);
  const { afterCover } = (await scanFolder(project)).coverage;
  expect((await coverIn(project)).queries.map(({ origin }) => origin)).toEqual(['repaired']);
  const { summary } = (await scanFolder(project)).coverage;
  expect([summary.unknown, afterCover.summary]).toEqual([1, summary]);
});

test('a query that cover saw give nodes covers its module in a later scan without the events', async () => {
  const project = cloud(undefined, { returns: { server: { type: 'dict', sample: { label: 'a' } } } });
  const job = eventsOf(['acme.cloud.server', { changed: true, server: { uuid: 'u-1', label: 'a' } }]);
  const { queries } = await coverIn(project, { events: [join(folderOf({ job }), 'job')] });
  expect([queries[0].origin, await outcomesOf(project)]).toEqual(['events', ['covered']]);
});
