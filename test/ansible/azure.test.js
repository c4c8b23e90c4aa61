import { expect, test } from 'vitest';
import { counted, expected, provePlatform } from '../support/platforms.js';

const run = provePlatform('azure');

const nodesOf = (job) => run.replay(run.jobs[job].artifacts).nodes;
const heldWithout = (end) => run.held.filter(({ name }) => !name.endsWith(end));
const heldAmong = (...ends) => run.held.filter(({ name }) => ends.some((end) => name.endsWith(end)));

test('the results spell the id of the machine in three ways', () => {
  const results = Object.values(run.jobs).flatMap((job) => job.results.map(({ res }) => res));
  const machines = results.flatMap((res) => res.vms ?? res.ansible_facts?.azure_vm ?? []);
  expect(new Set(machines.map(({ id }) => id.split('/')[4]))).toEqual(new Set(['Shop', 'SHOP', 'shop']));
});

test('the job that makes counts what it asked for, under its display name', () => {
  const nodes = nodesOf('make');
  const asked = heldWithout('/plan').filter(({ name }) => !name.endsWith('/web-os'));
  expect(counted(nodes)).toEqual(expected(asked));
  expect(nodes.find(({ facts }) => facts.device_type === 'vpc').facts.name).toBe('Net');
});

test('the job that lists counts all there is by then, but no snapshot and no system database', () => {
  expect(JSON.stringify(run.jobs.list.results)).toMatch(/databases\/master.*disks\/gone/);
  expect(counted(nodesOf('list'))).toEqual(expected(heldWithout('/plan')));
});

test('the job that deletes counts what its results name', () => {
  expect(heldAmong('/virtualmachines/web', '/front', '/plan')).toHaveLength(run.held.length - run.left.length);
  expect(counted(nodesOf('delete'))).toEqual(expected(heldAmong('/front', '/plan')));
});
