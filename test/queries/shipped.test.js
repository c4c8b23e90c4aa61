import { readdirSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { Jq } from '../../src/awx/jq/run.js';
import { NodeTable } from '../../src/awx/node-table.js';
import { satisfies } from '../../src/catalog/versions.js';
import { DEVICE_TYPES } from '../../src/base/device-types.js';
import { newSyntaxIn } from '../../src/queries/new-jq-syntax.js';
import { shippedQuery } from '../../src/queries/shipped/shipped-query.js';
import { fixture, readJson } from '../support/index.js';
import { count, SHIPPED } from '../support/shipped.js';

const jq = new Jq();
afterAll(() => jq[Symbol.asyncDispose]());

const HOLD_NOTHING = [
  {},
  { changed: true },
  { changed: false, msg: 'It failed.' },
  { changed: false, msg: 'It failed.', invocation: { module_args: { name: 'a', state: 'present' } } },
  { changed: false, skip_reason: 'Conditional result was False', item: { id: 'a', name: 'a' } },
  { changed: true, msg: 'All items completed', results: [{ ansible_loop_var: 'item', item: 'a', id: 'a' }] },
  { censored: 'the output has been hidden', changed: true },
  { ansible_job_id: 'j1.2', started: true, finished: false, changed: true },
];

const lowestOf = (range) => />=(\d[\d.]*)/.exec(range)[1];

describe.each(SHIPPED)('%s', (collection, file) => {
  const { queries = [], unnamed = [], 'no-node': noNode = [], ran = [] } = file;

  test('decides each module once, with a reason or a known kind', () => {
    const counted = new Set(queries.flatMap(({ modules }) => modules));
    const all = [...counted, ...[...unnamed, ...noNode].flatMap(({ modules }) => modules)];
    expect(all.filter((name, index) => all.indexOf(name) !== index)).toEqual([]);
    expect([...unnamed, ...noNode].filter(({ because }) => !/^[A-Z].*\.$/s.test(because))).toEqual([]);
    expect(queries.flatMap(({ find }) => Object.keys(find)).filter((kind) => !file.kinds[kind])).toEqual([]);
    const hasQuery = (name) => shippedQuery(`${collection}.${name}`, null) !== undefined;
    expect(ran.flatMap(({ modules }) => modules).filter((name) => !hasQuery(name))).toEqual([]);
    const types = [...Object.values(file.kinds), ...queries].flatMap(({ type }) => type ?? []);
    const others = types.filter((type) => !DEVICE_TYPES.includes(type));
    expect(others.filter((type) => !file['published-types']?.includes(type))).toEqual([]);
  });

  test.runIf(queries.length > 0)('counts its samples, and nothing where there is nothing', async () => {
    for (const { modules, versions = file.versions, sample, blank = {} } of queries) {
      const [fqcn, version] = [`${collection}.${modules[0]}`, lowestOf(versions)];
      expect(satisfies('999.0.0', versions), `${fqcn} has an upper bound`).toBe(false);
      const program = shippedQuery(fqcn, version).program();
      expect([fqcn, await jq.compile(program), newSyntaxIn(program)]).toEqual([fqcn, undefined, undefined]);
      expect([fqcn, await count(jq, program, [...HOLD_NOTHING, blank])]).toEqual([fqcn, { names: [], drops: [] }]);
      const looped = Object.keys(sample).map((key) => ({
        [key]: sample[key],
        ansible_loop_var: key,
        skip_reason: 'No.',
      }));
      expect([fqcn, await count(jq, program, looped)]).toEqual([fqcn, { names: [], drops: [] }]);
      const { names, drops } = await count(jq, program, [sample]);
      expect([fqcn, names.length > 0, drops]).toEqual([fqcn, true, []]);
      // A scan takes `invocation` in a sample to mean that the query needs it.
      const { invocation, ...withoutArguments } = sample;
      if (invocation) expect([fqcn, (await count(jq, program, [withoutArguments])).names]).toEqual([fqcn, []]);
    }
  });
});

test.each(readdirSync(fixture('recorded')).filter((name) => name.endsWith('.json')))(
  'the real results in %s give their nodes, as one job',
  async (name) => {
    const table = new NodeTable();
    for (const { module, version, when, result, names } of readJson(fixture(`recorded/${name}`))) {
      const given = await count(jq, shippedQuery(module, version).program(), [result], table);
      expect({ module, when, ...given }).toEqual({ module, when, names, drops: [] });
    }
    expect(table.size).toBeGreaterThan(0);
  },
);

test.each([
  [
    ['community.general.proxmox_kvm', '8.6.0'],
    ['community.proxmox.proxmox_kvm', '2.1.0'],
    { changed: true, vmid: 100 },
  ],
  [
    ['community.general.linode_v4', '14.0.0'],
    ['linode.cloud.instance', '0.30.0'],
    { changed: true, instance: { id: 4711, label: 'web' } },
  ],
  [
    ['community.dns.hetzner_dns_zone_info', '4.3.1'],
    ['hetzner.hcloud.zone', '7.2.0'],
    { changed: true, zone_id: '42', hcloud_zone: { id: '42', name: 'example.org' } },
  ],
])('%j and %j give one resource one row', async (first, second, result) => {
  const table = new NodeTable();
  for (const [module, version] of [first, second]) {
    const { names, drops } = await count(jq, shippedQuery(module, version).program(), [result], table);
    expect([names.length, drops]).toEqual([1, []]);
  }
  expect(table.size).toBe(1);
});
