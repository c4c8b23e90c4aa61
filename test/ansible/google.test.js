// google.cloud against a small server of ours. Its modules log in with an access token, so they ask no other server.
import { expect, test } from 'vitest';
import { shippedFile } from '../../src/queries/shipped/read-shipped.js';
import { counted, expected, provePlatform } from '../support/platforms.js';

const run = provePlatform('google');
const nodesOf = (job) => run.replay(run.jobs[job].artifacts).nodes;
const shortNames = (resources) => resources.map(({ name }) => name.replace('.googleapis.com', '').slice(2)).sort();

test('the job that makes them counts all but the boot disks, which come with their machines', () => {
  expect(counted(nodesOf('make'))).toEqual(expected(run.held.filter(({ name }) => !name.endsWith('/disks/web'))));
});

test('each module that has the evidence of a run gave a node in this one', () => {
  const { nodes } = run.replay(run.asOneJob);
  const actions = new Set(nodes.flatMap(({ events }) => events));
  const ran = shippedFile('google.cloud').ran.flatMap(({ modules }) => modules);
  expect([...actions].sort()).toEqual(ran.map((name) => `google.cloud.${name}`).sort());
});

test('the listings count all but the bucket, which no module lists', () => {
  expect(counted(nodesOf('list'))).toEqual(expected(run.held.filter(({ type }) => type !== 'object_storage')));
});

test('changes count what they touch, and a firewall rule its network', () => {
  expect(shortNames(nodesOf('change'))).toEqual([
    'cloudsql/projects/shop/instances/db',
    'compute/projects/shop/global/networks/net',
    'compute/projects/shop/zones/us-east1-b/disks/data',
    'compute/projects/shop/zones/us-east1-b/instances/web',
    'spanner/projects/shop/instances/ledger',
    'spanner/projects/staging/instances/ledger',
    'storage/buckets/files',
  ]);
});

test('removals name nothing, and what they leave behind counts nothing', () => {
  expect(run.held.length - run.left.length).toBe(8);
  expect(nodesOf('delete')).toEqual([]);
});
