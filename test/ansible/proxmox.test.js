// community.proxmox against a small cluster of ours. The jobs reach it through different members.
import { expect, test } from 'vitest';
import { counted, expected, provePlatform } from '../support/platforms.js';

const run = provePlatform('proxmox');
const nodesOf = (job) => counted(run.replay(run.jobs[job].artifacts).nodes);

test('creating counts the clones, and neither templates nor what failed', () => {
  expect(nodesOf('make')).toEqual([
    'container proxmox:102',
    'container proxmox:120',
    'file_storage proxmox:storage:isos',
    'subnet proxmox:subnet:lab-10.0.0.0-24',
    'virtual_machine proxmox:100',
    'virtual_machine proxmox:101',
    'virtual_machine proxmox:110',
    'vpc proxmox:vnet:apps',
  ]);
});

test('listing counts all that the cluster holds', () => {
  expect(nodesOf('list')).toEqual(expected(run.held));
});

test('a disk, a NIC or a snapshot counts its guest, unless only a name is given for the snapshot', () => {
  expect(nodesOf('change')).toEqual([
    'container proxmox:102',
    'hypervisor proxmox:node:pve1',
    'hypervisor proxmox:node:pve2',
    'virtual_machine proxmox:100',
    'virtual_machine proxmox:101',
    'virtual_machine proxmox:110',
    'virtual_machine proxmox:200',
  ]);
});

test('removing counts what went and the machine that was left running, and nothing that never was', () => {
  const gone = expected(run.held).filter((node) => !expected(run.left).includes(node));
  expect(gone).toHaveLength(4);
  expect(nodesOf('delete')).toEqual([...gone, 'virtual_machine proxmox:100'].sort());
});
