import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { fixture, folderOf, play, readJson } from '../support/index.js';
import { errorsOf, FAILS_LATER, filesOf, STRUCTURES } from '../support/structures.js';

/** For each structure, the releases whose loader refused it, by test/ansible/loading.py. */
const RECORDED = readJson(fixture('refused-by-release.json'));
const findingsOf = async (files, options) => (await check(folderOf(files), { isolated: true, ...options })).findings;

test.each([14, 15, 16, 17, 18, 19, 20, 21, 22])('the errors on 2.%i are what its loader refused', async (minor) => {
  const findings = await findingsOf(filesOf(STRUCTURES), { ansibleCore: `2.${minor}`, only: ['invalid-content'] });
  const errors = errorsOf(STRUCTURES, { findings });
  const names = STRUCTURES.map(([name]) => name);
  expect(names.filter((_, index) => errors[index])).toEqual(
    names.filter((name) => RECORDED[name].includes(minor) || name === FAILS_LATER),
  );
});

test('a refusal stands at its key, with what to do', async () => {
  const text = '- hosts: all\n  sudo: true\n  tasks:\n    - include_tasks: a.yml\n      become: true\n';
  expect(await findingsOf({ 'site.yml': text, 'a.yml': '- ping:' })).toMatchObject([
    { line: 2, message: 'Ansible refuses sudo on a play. Use become.' },
    { line: 5, message: expect.stringContaining('Put it under apply') },
  ]);
});

test('ansible.cfg can make a warning of a keyword on a task, but not on a block', async () => {
  const findings = await findingsOf({
    'ansible.cfg': '[defaults]\ninvalid_task_attribute_failed = False',
    'site.yml': play('{ping: , static: true}', '{block: [ping: ], register: a}'),
  });
  expect(findings.map(({ severity }) => severity)).toEqual(['warning', 'error']);
});

test('a file that nothing loads may be meant for handlers', async () => {
  expect(await findingsOf({ 'tasks/restart.yml': '- {ping: , listen: a}' })).toEqual([]);
});

test('a role may be named by role', async () => {
  const files = { 'site.yml': play('include_role: {role: web}'), 'roles/web/tasks/main.yml': '- ping:' };
  expect(await findingsOf(files)).toEqual([]);
});

test("a collection's meta/main.yml is no role's", async () => {
  const files = { 'galaxy.yml': '{namespace: acme, name: a, version: 1.0.0}', 'meta/main.yml': 'requires_ansible: a' };
  expect(await findingsOf({ ...files, 'playbooks/site.yml': play('ping:') })).toEqual([]);
});
