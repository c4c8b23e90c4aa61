// The real modules of f5networks.f5_modules against a server that is several BIG-IPs.
import { expect, test } from 'vitest';
import { provePlatform } from '../support/platforms.js';

const run = provePlatform('f5');

const devicesOf = (job) =>
  run
    .replay(run.jobs[job].artifacts)
    .nodes.map(({ name }) => name)
    .sort();

test.each([
  ['make', 'two devices at one address', ['edge.lb.test', 'edge.lb.test:8443']],
  ['list', 'the devices that it read', ['east.lb.test', 'edge.lb.test', 'edge.lb.test:8443']],
  ['change', 'devices that it left unchanged or only checked', ['edge.lb.test', 'spare.lb.test', 'west.lb.test']],
  ['delete', 'a device that had nothing to remove', ['edge.lb.test', 'edge.lb.test:8443', 'old.lb.test']],
])('the %s job counts %s', (job, _, devices) => {
  expect(devicesOf(job)).toEqual(devices);
});

test('the address that refuses the login was tried, and its results name it', () => {
  const tried = Object.values(run.jobs)
    .flatMap(({ results }) => results)
    .filter(({ res }) => res.invocation?.module_args.provider?.server === 'locked.lb.test');
  expect(tried.map(({ res }) => res.changed)).toEqual(expect.arrayContaining([true, false]));
});
