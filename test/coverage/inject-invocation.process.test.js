import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { replay } from '../../src/index.js';
import { coverIn, eventsOf, gitIn, namesStored } from '../support/cover.js';
import { collection, folderOf, play, scanFolder } from '../support/index.js';

const MODULE = 'community.general.redfish_command';
const TASK = play(`${MODULE}: {baseuri: bmc1.example.org, category: Systems, command: PowerOn}`);
const GENERAL = collection('community.general', { version: '14.0.1', modules: ['redfish_command'] });
const project = (files) => folderOf({ 'site.yml': TASK, ...GENERAL, ...files });
const inject = (folder, options) => coverIn(folder, { injectInvocation: true, ...options });
const reasons = async (folder, options) =>
  (await scanFolder(folder, options)).coverage.tasks.map((task) => task.reason ?? task.status);
const read = (folder, path) => readFileSync(join(folder, path), 'utf8');

test('a device counts up to ansible-core 2.20, and is no-invocation after', async () => {
  const folder = project();
  expect(await reasons(folder)).toEqual(['no-invocation']);
  expect((await coverIn(folder)).left[0].reason).toContain('cover --inject-invocation');
  expect(await reasons(folder, { ansibleCore: '2.20' })).toEqual(['no-query']);
  await coverIn(folder, { ansibleCore: '2.20' });
  expect(await reasons(folder, { ansibleCore: '2.20' })).toEqual(['covered']);
  expect(await reasons(folder)).toEqual(['no-invocation']);
  const result = {
    changed: true,
    msg: 'Action was successful',
    session: {},
    invocation: { module_args: { baseuri: 'BMC1.example.org' } },
  };
  expect(await namesStored(folder, eventsOf([MODULE, result]), { ansibleCore: '2.20' })).toEqual(['bmc1.example.org']);
});

test.each([
  ['[defaults]\nforks = 5\n', '[defaults]\ninject_invocation = True\nforks = 5\n'],
  ['[defaults]\r\ninject_invocation: no ; why\r\n', '[defaults]\r\ninject_invocation: True ; why\r\n'],
  ['[defaults]\ninject_invocation = yes\n', '[defaults]\ninject_invocation = yes\n'],
  ['[ssh_connection]\npipelining = 1', '[ssh_connection]\npipelining = 1\n\n[defaults]\ninject_invocation = True\n'],
])('the setting goes into %j', async (before, after) => {
  const folder = project({ 'ansible.cfg': before });
  const [planned, report] = [await inject(folder, { dryRun: true }), await inject(folder)];
  expect(read(folder, 'ansible.cfg')).toBe(after);
  expect([report.before.covered, planned.after.covered, report.after.covered]).toEqual([0, 1, 1]);
  expect((await inject(folder)).files).toEqual([]);
});

test('one ansible.cfg gets both the setting and the path', async () => {
  const folder = project({ 'ansible.cfg': '[defaults]\n', 'plays/site.yml': TASK });
  const { files, notes } = await inject(folder, { collectionsPaths: [join(folder, 'collections')] });
  expect(files.filter(({ path }) => path === 'ansible.cfg')).toHaveLength(1);
  expect(read(folder, 'ansible.cfg')).toMatch(/inject_invocation = True\ncollections_path = .*\.\/collections\n/);
  expect(notes.join()).toContain('the controller stores them');
});

test.each([
  [{}, 'group_vars/all.yml', '---\nansible_inject_invocation: true\n'],
  [{ 'group_vars/all.yaml': 'a: 1' }, 'group_vars/all.yaml', 'a: 1\nansible_inject_invocation: true\n'],
  [{ 'group_vars/all': 'a: 1\r\n' }, 'group_vars/all', 'a: 1\r\nansible_inject_invocation: true\r\n'],
  [{ 'group_vars/all/main.yml': 'a: 1' }, 'group_vars/all/playgraph.yml', '---\nansible_inject_invocation: true\n'],
])('without an ansible.cfg, and with %j, it is a variable', async (files, path, text) => {
  const folder = project(files);
  expect((await inject(folder)).after.covered).toBe(1);
  expect([read(folder, path), existsSync(join(folder, 'ansible.cfg'))]).toEqual([text, false]);
  expect((await inject(folder)).files).toEqual([]);
});

test.each([
  { 'group_vars/all.yml': '$ANSIBLE_VAULT;1.1;AES256\n3132\n' },
  { 'group_vars/all.json': '{"a": 1}' },
  { 'group_vars/all.yml': 'a: 1\n...\n' },
  { 'group_vars/all.yml': 'ansible_inject_invocation: false\n' },
  { 'group_vars/all.yml': 'a: 1\n', '.gitignore': 'group_vars\n' },
])('it is refused, with nothing written, for %j', async (files) => {
  const folder = project(files);
  gitIn(folder)('init', '-q');
  await expect(inject(folder)).rejects.toThrow(/can't add a line to group_vars\/all/);
  expect(existsSync(join(folder, 'collections/ansible_collections/playgraph'))).toBe(false);
});

test('it is refused with --into', async () => {
  await expect(inject(project(), { into: folderOf() })).rejects.toThrow('refused with --into');
});

test("replay goes by whether the job's results have the arguments", async () => {
  const folder = project();
  await inject(folder);
  const told = async (more) => {
    const job = join(
      folderOf({ 'job.jsonl': eventsOf([MODULE, { changed: true, session: {}, ...more }]) }),
      'job.jsonl',
    );
    const { nodes, losses, diagnostics } = await replay(job, { project: folder, isolated: true });
    return { nodes: nodes.length, losses: losses.map(({ reason }) => reason), diagnostics };
  };
  expect(await told({ invocation: { module_args: { baseuri: 'bmc1' } } })).toEqual({
    nodes: 1,
    losses: [],
    diagnostics: [],
  });
  expect(await told({})).toMatchObject({ nodes: 0, losses: ['no-invocation'] });
});

test("a device that has no query yet is said to have another status on the platform's release", async () => {
  const differing = async (options) =>
    (await scanFolder(project(), options)).coverage.diagnostics.filter(({ code }) => code === 'release-differs');
  expect(await differing()).toMatchObject([{ line: 3, message: expect.stringContaining('this task is uncovered') }]);
  expect(await differing({ ansibleCore: '2.22' })).toEqual([]);
});

const snapshots = (...selectors) =>
  folderOf({
    'site.yml': play(...selectors.map((each) => `community.vmware.vmware_guest_snapshot: {${each}, state: present}`)),
    ...collection('community.vmware', { version: '6.0.0', modules: ['vmware_guest_snapshot'] }),
  });

test('the setting is not advised for tasks that it would not get counted', async () => {
  const folder = snapshots('name: web');
  const [{ reason }] = (await coverIn(folder)).left;
  expect(reason).toContain('only if the task selects it with `moid` alone');
  expect(reason).not.toContain('--inject-invocation');
  const [planned, report] = [await inject(folder, { dryRun: true }), await inject(folder)];
  for (const { after, notes } of [planned, report]) {
    expect(after.covered).toBe(0);
    expect(notes.join()).toContain('vmware_guest_snapshot counts none of its tasks');
  }
  expect(await reasons(folder)).toEqual(['result-unnamed']);
});

test("the advice says how many of a module's tasks the setting would leave", async () => {
  const folder = snapshots('name: web', 'moid: vm-1', 'moid: vm-2');
  expect((await coverIn(folder)).left[0].reason).toMatch(/--inject-invocation\. That would leave 1 of its tasks/);
  const [planned, report] = [await inject(folder, { dryRun: true }), await inject(folder)];
  expect([planned.after.covered, report.after.covered]).toEqual([2, 2]);
  expect(report.notes.join()).not.toContain('counts none');
  expect(await reasons(folder)).toEqual(['result-unnamed', 'covered', 'covered']);
});
