// The shipped query of community.libvirt.virt, on real runs against libvirt's test driver.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Jq } from '../../src/awx/jq/run.js';
import { NodeTable } from '../../src/awx/node-table.js';
import { shippedQuery } from '../../src/queries/shipped/shipped-query.js';
import { PACKAGE, runJob } from '../support/ansible.js';
import { copyOf, fixture, readJson } from '../support/index.js';
import { count } from '../support/shipped.js';

const jq = new Jq();
afterAll(() => jq[Symbol.asyncDispose]());

const NAMED = {
  list: ['libvirt:db', 'libvirt:web'],
  'list the running': ['libvirt:web'],
  info: ['libvirt:db', 'libvirt:web'],
  'XML in a loop': ['libvirt:db'],
  define: ['libvirt:new'],
  'check a change': ['libvirt:web'],
};
const ASKED_FOR = { start: ['libvirt:db'], uuid: ['libvirt:web'], undefine: ['libvirt:db'] };

test.each([
  [false, NAMED],
  [true, { ...NAMED, ...ASKED_FOR }],
])('each domain is one node, and an absent one is none (inject_invocation: %s)', async (injects, expected) => {
  const project = copyOf(fixture('libvirt'));
  writeFileSync(join(project, 'ansible.cfg'), `[defaults]\ninject_invocation = ${injects}\n`);
  const { version } = readJson(join(PACKAGE.collections, 'community/libvirt/MANIFEST.json')).collection_info;
  const [table, given] = [new NodeTable(), {}];
  for (const { task, resolved_action: action, res } of runJob(project, PACKAGE).results) {
    const { names, drops } = await count(jq, shippedQuery(action, version).program(), [res], table);
    expect(drops).toEqual([]);
    if (names.length > 0) given[task] = [...(given[task] ?? []), ...names];
  }
  expect(given).toEqual(expected);
  expect(table.size).toBe(3);
});
