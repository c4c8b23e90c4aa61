// Where a result holds its task's arguments on ansible-core 2.22. The values and their order are those of real runs.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { coverIn, QUERIES } from '../support/cover.js';
import { collection, folderOf, play, queryFile, scanFolder } from '../support/index.js';

const NAME = 'ansible_inject_invocation';
const VM = 'acme.cloud.vm: {}';
const withValue = (value, task = VM) => `{${task}, vars: {${NAME}: ${value}}}`;
const SETTING = { 'ansible.cfg': '[defaults]\ninject_invocation = true' };
const forAll = (text) => ({ 'group_vars/all.yml': text });
const query = queryFile(['acme.cloud.vm']).replace('.vm |', '.invocation.module_args |').replaceAll('.id', '.name');
const CLOUD = collection('acme.cloud', { modules: ['vm'], files: { [QUERIES]: query } });

async function outcomesOf(files, options) {
  const { tasks } = (await scanFolder(folderOf({ 'site.yml': play(VM), ...CLOUD, ...files }), options)).coverage;
  return tasks.filter(({ status }) => status !== 'exempt').map(({ status, reason }) => reason ?? status);
}

test.each([
  [SETTING, 'covered'],
  [forAll(`${NAME}: true`), 'covered'],
  [forAll(`"${NAME}": 'Y' # for the count`), 'covered'],
  [{ 'group_vars/all/main': `${NAME}: yes` }, 'covered'],
  [{ hosts: `[web]\na\n[all:vars]\n${NAME}=True` }, 'result-varies'],
  [forAll(`{color: '#fff;', ${NAME}:\r\n  true}`), 'covered'],
  [{}, 'no-invocation'],
  [forAll(`# ${NAME}: true`), 'no-invocation'],
  [forAll(`a: 1 # ${NAME}: true`), 'no-invocation'],
  [forAll(`old_${NAME}: true`), 'no-invocation'],
  [forAll(`${NAME}: 10`), 'no-invocation'],
  [forAll(`${NAME}: "{{ true }}"`), 'no-invocation'],
  [{ hosts: `[web]\na\n[all:vars]\n;${NAME}=True` }, 'no-invocation'],
  [{ 'group_vars/web.yml': `${NAME}: true` }, 'result-varies'],
  [{ 'other/group_vars/all.yml': `${NAME}: true`, 'other/site.yml': play('ping:') }, 'result-varies'],
  [{ ...SETTING, ...forAll(`${NAME}: false`) }, 'result-varies'],
  [{ ...forAll(`${NAME}: true`), 'host_vars/a.yml': `${NAME}: false` }, 'result-varies'],
])('with %j the task is %s', async (files, outcome) => {
  expect(await outcomesOf(files)).toEqual([outcome]);
});

test.each([
  ['false', SETTING, 'no-invocation'],
  ['true', forAll(`${NAME}: false`), 'covered'],
])('the extra variable %s goes before all else', async (value, files, outcome) => {
  expect(await outcomesOf(files, { extraVars: [`${NAME}=${value}`] })).toEqual([outcome]);
});

test.each([
  ['tests/inventory', { 'tests/inventory': `[web]\na\n[all:vars]\n${NAME}=True` }],
  ['hosts', { hosts: 'a', ...forAll(`${NAME}: true`) }],
])('the variables of %s count only if it is named as the inventory', async (inventory, files) => {
  const below = { ...files, 'site.yml': '', 'playbooks/site.yml': play(VM) };
  const collectionsPaths = [join(folderOf(CLOUD), 'collections')];
  expect(await outcomesOf(below, { collectionsPaths })).toEqual(['result-varies']);
  expect(await outcomesOf(below, { collectionsPaths, inventories: [inventory] })).toEqual(['covered']);
});

test("a task's own variable holds for that task alone", async () => {
  expect(await outcomesOf({ 'site.yml': play(withValue(true), VM) })).toEqual(['covered', 'result-varies']);
  const files = { ...SETTING, 'site.yml': play(withValue(false), VM) };
  expect(await outcomesOf(files)).toEqual(['result-varies', 'covered']);
  expect(await outcomesOf(files, { ansibleCore: '2.20' })).toEqual(['covered', 'covered']);
});

test('a role needs it from each play that calls it, but not from a test', async () => {
  const calling = (vars) => `- {hosts: all, roles: [r], vars: {${vars}}}`;
  const files = { 'roles/r/tasks/main.yml': `- ${VM}`, 'site.yml': calling(`${NAME}: true`) };
  const molecule = { 'molecule/default/molecule.yml': '{}', 'molecule/default/converge.yml': calling('') };
  const collectionsPaths = [join(folderOf(CLOUD), 'collections')];
  expect(await outcomesOf({ ...files, ...molecule }, { collectionsPaths })).toEqual(['covered']);
  expect(await outcomesOf({ ...files, 'other.yml': calling('') })).toEqual(['result-varies']);
});

test('cover does not promise a task for which the variable is off', async () => {
  const power = 'community.general.redfish_command: {baseuri: bmc, category: Systems, command: PowerOn}';
  const project = folderOf({
    ...SETTING,
    'site.yml': play(withValue(false, power), `{${power}}`),
    ...collection('community.general', { modules: ['redfish_command'], version: '12.0.0' }),
  });
  const { afterCover } = (await scanFolder(project)).coverage;
  await coverIn(project);
  const { summary } = (await scanFolder(project)).coverage;
  expect([summary.covered, summary.unknown, afterCover.summary]).toEqual([1, 1, summary]);
});
