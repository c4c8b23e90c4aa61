// Queries that store their nodes without a fault, and count too many.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { markOf } from '../../src/queries/written/entries.js';
import { coverIn, eventsOf, namesStored, QUERIES, queriesIn, queryFileOf, WRITTEN } from '../support/cover.js';
import { collection, folderOf, play, scanFolder } from '../support/index.js';

const record = (name) =>
  `${name} | strings | {name: ., canonical_facts: {id: .}, facts: {device_type: "virtual_machine"}}`;

/** The written collection, as an earlier playgraph left it. */
const committed = (programs) => ({
  [join(WRITTEN, 'galaxy.yml')]:
    '{namespace: playgraph, name: project_resource_reporting, version: 1.0.0, readme: a, authors: [a]}',
  [join(WRITTEN, QUERIES)]: JSON.stringify(
    Object.fromEntries(
      Object.entries(programs).map(([key, query]) => [
        key,
        { query, playgraph: markOf({ program: query, origin: 'shipped', evidence: 'read' }) },
      ]),
    ),
  ),
});

const [MAKE, LIST, ROLE] = ['virtualmachine', 'virtualmachine_info', 'roleassignment'].map(
  (name) => `azure.azcollection.azure_rm_${name}`,
);
const id = (group) => `/subscriptions/1/resourceGroups/${group}/providers/Microsoft.Compute/virtualMachines/Web`;
const JOB = eventsOf(
  [MAKE, { changed: true, ansible_facts: { azure_vm: { id: id('Shop'), name: 'Web' } } }],
  [LIST, { vms: [{ id: id('SHOP'), name: 'Web' }] }],
  [ROLE, { changed: true, id: '/subscriptions/1/providers/Microsoft.Authorization/roleAssignments/7' }],
);
const ONE_MACHINE = [id('shop').toLowerCase()];
const azure = (wildcard, files) =>
  folderOf({
    'site.yml': play(`${MAKE}:`, `${LIST}:`, `${ROLE}:`),
    ...collection('azure.azcollection', {
      version: '4.2.0',
      modules: [MAKE, LIST, ROLE].map((fqcn) => fqcn.split('.')[2]),
      files: wildcard ? { [QUERIES]: queryFileOf({ 'azure.azcollection.*': wildcard }) } : {},
    }),
    ...files,
  });
const ANY_ID = record('(., .vms[]?, .ansible_facts.azure_vm).id');

test("Azure's wildcard is overridden, and switched off for a module with no node", async () => {
  const project = azure(ANY_ID);
  expect(await namesStored(project, JOB)).toHaveLength(3);
  const [planned, { after, renamed }] = [await coverIn(project, { dryRun: true }), await coverIn(project)];
  expect(await namesStored(project, JOB)).toEqual(ONE_MACHINE);
  expect(renamed.find(({ module }) => module === LIST).because).toContain('letter case');
  expect([planned.after, after.percent]).toEqual([after, 100]);
  expect((await scanFolder(project)).coverage.tasks.map(({ status }) => status)).toEqual([
    'covered',
    'covered',
    'exempt',
  ]);
  expect((await coverIn(project, { prune: true })).files).toEqual([]);
});

test('it goes on serving a module that the user calls a resource', async () => {
  const project = azure(ANY_ID, { '.playgraph.yml': `need: {${ROLE}: resource}` });
  await coverIn(project);
  expect(Object.keys(queriesIn(project))).toEqual([MAKE, LIST]);
});

test('a committed query that keeps the letter case is replaced, and a new module does not follow it', async () => {
  const project = azure(undefined, committed({ [LIST]: record('.vms[]?.id') }));
  const { renamed } = await coverIn(project);
  expect(renamed.map(({ module, old, new: next }) => [module, old.toLowerCase() === next])).toEqual([[LIST, true]]);
  expect(await namesStored(project, JOB)).toEqual(ONE_MACHINE);
});

const withCommitted = (fqcn, version, program, files) =>
  folderOf({
    'site.yml': play(`${fqcn}:`),
    ...collection(fqcn.replace(/\.\w+$/, ''), { version, modules: [fqcn.split('.')[2]] }),
    ...committed({ [fqcn]: program }),
    ...files,
  });

test('a committed query for a module that touches no node is taken out, unless the user wants it', async () => {
  const prune = 'community.docker.docker_prune';
  const removed = async (files) =>
    (await coverIn(withCommitted(prune, '5.4.0', record('.containers[]?'), files))).removed;
  expect(await removed()).toEqual([prune]);
  expect(await removed({ '.playgraph.yml': `need: {${prune}: resource}` })).toEqual([]);
});

test('one that counts some true nodes stays with a warning, until --prune', async () => {
  const module = 'amazon.aws.ec2_snapshot_info';
  const project = withCommitted(module, '12.0.0', record('.snapshots[]?.volume_id'));
  const { removed, notes } = await coverIn(project);
  expect([removed, notes.join()]).toEqual([[], expect.stringContaining(`${module} may count wrongly`)]);
  expect((await coverIn(project, { prune: true })).removed).toEqual([module]);
});

test('a version that a shipped query was not written for is named as the cause', async () => {
  const files = {
    'site.yml': play('hetzner.hcloud.server:'),
    ...collection('hetzner.hcloud', { version: '99.0.0', modules: ['server'] }),
  };
  expect((await coverIn(folderOf(files))).left[0].reason).toMatch(/query for the versions .* also works for 99\.0\.0/);
});

test('the wildcard is switched off for a module that the user calls no-node', async () => {
  const project = azure(ANY_ID, { '.playgraph.yml': `need: {${LIST}: no-node}` });
  const { unused } = await coverIn(project);
  expect([queriesIn(project)[LIST].query, unused]).toEqual(['', []]);
});
