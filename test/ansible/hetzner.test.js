// hetzner.hcloud and community.hrobot against a small server of ours, which numbers each kind from 1.
import { expect, test } from 'vitest';
import { counted, expected, provePlatform } from '../support/platforms.js';

const run = provePlatform('hetzner');
const nodesOf = (job) => counted(run.replay(run.jobs[job].artifacts).nodes);

test('creating counts all that is new, and nothing from check mode or a failure', () => {
  const thereBefore = /hetzner:(server:1|dedicated-server:\d)$/;
  expect(nodesOf('make')).toEqual(expected(run.held).filter((node) => !thereBefore.test(node)));
});

test('listing counts all but the vSwitch, which no module lists, and both collections agree on the storage box', () => {
  expect(nodesOf('list')).toEqual(expected(run.held).filter((node) => !node.startsWith('switch')));
});

test('changing counts what the results or the arguments name by id', () => {
  expect(nodesOf('change')).toEqual([
    'bare_metal hetzner:dedicated-server:1',
    'bare_metal hetzner:dedicated-server:2',
    'file_storage hetzner:storage-box:1',
    'virtual_machine hetzner:server:1',
    'virtual_machine hetzner:server:2',
    'virtual_machine hetzner:server:3',
  ]);
});

test('of four removals, only the one by id counts', () => {
  expect(run.held.length - run.left.length).toBe(4);
  expect(nodesOf('delete')).toEqual(['firewall hetzner:firewall:1']);
});
