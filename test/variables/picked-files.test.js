import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderOf, scanFiles, scanFolder } from '../support/index.js';
import { pickedIn, PICKING } from '../support/picked-files.js';

test.each(PICKING)('$title', async ({ files, pickedOn }) => {
  for (const ansibleCore of ['2.18', '2.19'])
    expect(pickedIn(await scanFiles(files, { inventories: ['inv'], ansibleCore }))).toEqual(pickedOn(ansibleCore));
});

const PICK = 'include_tasks: "pick_{{ item }}.yml"';
const PICKED = { 'pick_a.yml': '- ping:', 'pick_b.yml': '- ping:', 'pick_c.yml': '- ping:' };
const ANY = ['a?', 'b?', 'c?'];

test.each([
  ['a list that only a run can tell', '"{{ asked }}"', `- ${PICK}`, ANY],
  ['one of two lists', `"{{ ['a'] if v == 1 else ['b'] }}"`, `- ${PICK}`, ['a?', 'b?']],
  ['an inner loop that only a run can tell', '[a]', `- {${PICK}, loop: "{{ asked }}"}`, ANY],
  ['an inner loop over its own variable', '[[a]]', `- {${PICK}, loop: "{{ item }}"}`, ANY],
  [
    'a fact that another loop has set',
    '[a]',
    '- {set_fact: {f: "{{ item }}"}, loop: [b]}\n- include_tasks: "pick_{{ f }}.yml"',
    ANY,
  ],
])('%s gives no certain call', async (_, loop, each, expected) => {
  const site = `- hosts: all\n  vars: {v: 1}\n  tasks: [{set_fact: {v: 2}, when: x}, {include_tasks: each.yml, loop: ${loop}}]`;
  expect(pickedIn(await scanFiles({ ...PICKED, 'site.yml': site, 'each.yml': each }))).toEqual(expected);
});

const OF_HOST = {
  ...PICKED,
  'site.yml': '- {hosts: web, tasks: [include_tasks: "pick_{{ v }}.yml"]}',
  'inv/hosts': '[web]\nh v=a',
};

test.each([
  ['inventory_ignore_patterns', { 'ansible.cfg': '[inventory]\nignore_patterns = ^ho' }],
  ['a TOML file', { 'inv/z.toml': '[web.hosts.h]\nv = "b"' }],
])("%s leaves an inventory's values open", async (_, files) => {
  expect(pickedIn(await scanFiles({ ...OF_HOST, ...files }, { inventories: ['inv'] }))).toEqual(ANY);
});

test('links to folders are followed in an inventory, and a cycle of them ends', async () => {
  const root = folderOf({ ...OF_HOST, 'shared/more': '[web]\nh v=b' });
  symlinkSync('../shared', join(root, 'inv/z'));
  symlinkSync('../inv', join(root, 'shared/back'));
  expect(pickedIn(await scanFolder(root, { inventories: ['inv'] }))).toEqual(['b']);
});
