// metrics-utility makes the platform's usage report, so it is the judge of how rows become a number of nodes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { Jq } from '../../src/awx/jq/run.js';
import { NodeTable } from '../../src/awx/node-table.js';
import { shippedQuery } from '../../src/queries/shipped/shipped-query.js';
import { METRICS } from '../support/ansible.js';
import { spawned } from '../support/controller-calls.js';
import { controllerOf, countOn, IMAGES, listed, recap, START, vm } from '../support/count.js';
import { folderOf, ROOT } from '../support/index.js';
import { count, SHIPPED } from '../support/shipped.js';
import { ship } from '../support/usage.js';

async function usageReport(folder, since, until) {
  const script = join(ROOT, 'test/ansible/usage_report.py');
  const { status, stdout, stderr } = await spawned(METRICS, [script, folder, since, until], { cwd: folder });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

const ORGANIZATIONS = { 1: 'Acme', 2: 'Beta' };
const HOSTS = [{ name: 'web1' }, { name: 'web2', address: '192.0.2.2' }, { name: 'db1', address: 'db1' }];
const ODD_NAMES = ['NA', 'None', 'null', 'n/a', 'NaN', 'Na', 'VM-1', ' vm-1', 'a,"b"', 'é', 'two\nlines', '192.0.2.2'];

const node = fc.record({
  name: fc.oneof(
    { weight: 8, arbitrary: fc.nat(400).map((number) => `vm-${number}`) },
    { weight: 1, arbitrary: fc.constantFrom(...ODD_NAMES, ...HOSTS.map(({ name }) => name)) },
  ),
  type: fc.constantFrom('virtual_machine', 'virtual_machine', 'container', 'switch', 'NA'),
});
const job = fc.record({
  minute: fc.integer({ min: 0, max: 92 * 24 * 60 - 1 }),
  job_template: fc.constantFrom(10, 11),
  organization: fc.constantFrom(1, 1, 2, null),
  made: fc.array(node, { maxLength: 8 }),
  seen: fc.array(node, { maxLength: 4 }),
  hosts: fc.subarray(HOSTS, { minLength: 1 }),
  isCancelled: fc.nat(9).map((number) => number === 0),
});

/** The job as the controller has it, and the rows that it stores. These follow from the plan alone, with no query. */
function fromPlan({ minute, made, seen, hosts, isCancelled, ...record }, index) {
  const finished = new Date(Date.parse('2025-01-01') + minute * 60_000).toISOString();
  const results = [...made.map(({ name, type }) => vm(name, { type })), listed(...seen.map(({ name }) => name))];
  const firsts = new Map();
  for (const { name, type } of [...made, ...seen.map((each) => ({ ...each, type: 'virtual_machine' }))])
    if (!firsts.has(name)) firsts.set(name, { name, facts: { device_type: type } });
  const events = [START, ...results, ...(isCancelled ? [] : [recap(hosts.map(({ name }) => name))])];
  return {
    onController: { ...record, finished, events, status: isCancelled ? 'canceled' : 'successful' },
    gathered: {
      ...{
        id: index + 1,
        finished,
        name: `T${record.job_template}`,
        organization: ORGANIZATIONS[record.organization] ?? null,
      },
      ...(isCancelled ? { rows: [] } : { rows: [...firsts.values()], hosts }),
    },
  };
}

test.each([
  [1, '2025-01-01', '2025-01-31'],
  [2, '2025-02-01', '2025-02-28'],
  [3, '2025-01-20', '2025-03-10'],
])('with seed %i, from %s to %s, its distinct nodes are ours', async (seed, since, until) => {
  const jobs = fc.sample(job, { seed, numRuns: 240, unbiased: true }).map(fromPlan);
  const hosts = HOSTS.map(({ name, address }, index) => ({
    id: index + 1,
    name,
    variables: address ? `ansible_host: ${address}` : '',
  }));
  const data = controllerOf(
    jobs.map(({ onController }) => onController),
    { hosts },
  );
  const folder = ship(
    folderOf(),
    jobs.map(({ gathered }) => gathered),
  );
  const [theirs, { nodes, output, checks }] = await Promise.all([
    usageReport(folder, since, until),
    countOn(data, [...IMAGES, '--since', since, '--until', until, '--audit', folder]),
  ]);
  const figures = (rows, nameOf) => Object.fromEntries(rows.map((row) => [nameOf(row), row.now]));
  const ours = parse(readFileSync(join(output, 'nodes.csv')), { bom: true, columns: true });

  // The sheet has one row without a name for all the names that it reads as missing, and no figure counts that row.
  const names = theirs.names.filter(Boolean);
  expect(ours.map(({ name }) => name).sort()).toEqual(names.sort());
  expect([nodes.now, nodes.now > 150, new Set(checks)]).toEqual([names.length, true, new Set(['agrees'])]);
  expect(figures(nodes.byType, ({ type }) => type.replace('unknown', 'Unknown'))).toEqual(theirs.byType);
  expect(figures(nodes.byOrganization, (row) => row.organization ?? 'No organization name')).toEqual(
    theirs.byOrganization,
  );
});

test('it builds a report from the rows of every shipped query', async () => {
  const jq = new Jq();
  onTestFinished(() => jq[Symbol.asyncDispose]());
  const jobs = [];
  for (const [collection, file] of SHIPPED) {
    const typed = (file.devices ?? []).filter(({ type }) => type);
    for (const { modules, versions = file.versions } of [...(file.queries ?? []), ...typed]) {
      const fqcn = `${collection}.${modules[0].replace('*', 'any')}`;
      const shipped = shippedQuery(fqcn, />=(\d[\d.]*)/.exec(versions)[1]);
      const table = new NodeTable();
      await count(jq, shipped.program(), [shipped.sample], table);
      expect([fqcn, table.size > 0]).toEqual([fqcn, true]);
      jobs.push({ id: jobs.length + 1, finished: '2025-01-10T10:00:00.000Z', rows: table.rows() });
    }
  }
  const names = new Set(jobs.flatMap(({ rows }) => rows.map(({ name }) => name)));
  const theirs = await usageReport(ship(folderOf(), jobs), '2025-01-10', '2025-01-10');
  expect([jobs.length > 300, theirs.names.map(String).sort()]).toEqual([true, [...names].sort()]);
  expect(theirs.byType).not.toHaveProperty('Unknown');
});

test('it builds no report from a row with an object among its facts, as the count warns', async () => {
  const facts = { tags: { team: 'a' } };
  const finished = '2025-01-10T10:00:00.000Z';
  const data = controllerOf([{ finished, results: [vm('a', { facts })] }]);
  const { nodes } = await countOn(data, [...IMAGES, '--until', '2025-01-10']);
  expect(nodes.notes).toEqual([expect.stringContaining('metrics-utility will fail to build any report')]);
  const folder = ship(folderOf(), [{ id: 1, finished, rows: [{ name: 'a', facts }] }]);
  await expect(usageReport(folder, '2025-01-10', '2025-01-10')).rejects.toThrow('unhashable');
});
