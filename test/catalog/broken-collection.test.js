// Ansible loads nothing of a collection whose meta/runtime.yml it can't read.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check, generate } from '../../src/index.js';
import { QUERIES } from '../support/cover.js';
import { collection, coverageOf, folderOf, play, queryFile, schemaErrors } from '../support/index.js';

const HOME = 'collections/ansible_collections/acme/cloud';
const UNQUOTED = '---\nrequires_ansible: >=2.15\n';
const project = (runtime, site = play('acme.cloud.vm:')) => ({
  'site.yml': site,
  ...collection('acme.cloud', { files: { 'meta/runtime.yml': runtime, [QUERIES]: queryFile(['acme.cloud.vm']) } }),
});

test.each([
  [UNQUOTED, '2.22', ':2. This is not valid YAML'],
  ['- a\n', '2.22', ':1. This file must be a mapping.'],
  ['a: 1\nb: !x y\n', '2.18', ':2. A value that starts with ! is a tag'],
])('%j on ansible-core %s is named with its line', async (runtime, ansibleCore, cause) => {
  const coverage = await coverageOf(project(runtime), { ansibleCore });
  const named = expect.stringContaining(`${HOME}/meta/runtime.yml${cause}`);
  expect(coverage.tasks).toMatchObject([{ status: 'unknown', reason: 'collection-broken', detail: named }]);
  expect(schemaErrors('coverage', coverage)).toEqual([]);
  const { findings } = await check(folderOf(project(runtime)), { isolated: true, ansibleCore });
  expect(findings.filter(({ rule }) => rule === 'unresolved-module')).toMatchObject([{ message: named }]);
});

test('a release that reads the file as text finds the module', async () => {
  const { tasks } = await coverageOf(project('b: !x y\n'), { ansibleCore: '2.19' });
  expect(tasks[0].reportedAs).toBe('acme.cloud.vm');
});

test('a short name is blamed on the collection only if that has the module', async () => {
  const site = '- {hosts: all, collections: [acme.cloud], tasks: [{vm: }, {ping: }, {nothing: }]}';
  const { tasks } = await coverageOf(project(UNQUOTED, site));
  expect(Object.fromEntries(tasks.map(({ action, reason }) => [action, reason]))).toEqual({
    vm: 'collection-broken',
    ping: null,
    nothing: 'module-missing',
  });
});

test("the collection's maintainer is told of the file, and not of missing modules", async () => {
  const home = join(folderOf(project(UNQUOTED)), HOME);
  await expect(generate(home, { isolated: true })).rejects.toThrow('because of meta/runtime.yml:2.');
  const { findings } = await check(home, { isolated: true, only: ['queries'] });
  expect(findings.filter(({ severity }) => severity === 'error').map(({ rule }) => rule)).toEqual(['listing-fails']);
});
