import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { BUILTIN_RULES } from '../../src/rules/builtin.js';
import { collection, folderOf, ROOT } from '../support/index.js';

const sections = readFileSync(join(ROOT, 'docs/rules.md'), 'utf8').split(/^### /m).slice(1);
const examples = sections.map((text) => [
  text.split('\n')[0],
  ...[...text.matchAll(/```yaml\n([^]*?)```/g)].map((match) => match[1]),
]);

const docs =
  "RETURN = 'vm: {type: dict, contains: {id: {type: str}, state: {type: str}, serial: {type: str, returned: sometimes}}}'";
const cloud = {
  'plugins/modules/vm.py': docs,
  'plugins/modules/vm_info.py': docs,
  'plugins/modules/jails.py': "module.exit_json(host='a', jails=[dict(id=str(each)) for each in jails])",
  'meta/runtime.yml':
    'plugin_routing: {modules: {old_vm: {redirect: acme.cloud.vm, deprecation: {}}}}\naction_groups: {all: [vm]}',
  'roles/network/tasks/main.yml': '- vm:',
};

async function findingsOf(id, example) {
  const parts = ['site.yml', ...example.split(/^# (\S+)\n/m)];
  const files = Object.fromEntries(
    parts.flatMap((name, index) => (index % 2 === 0 && parts[index + 1] ? [[name, parts[index + 1]]] : [])),
  );
  const around = id.startsWith('query-')
    ? { 'galaxy.yml': '{namespace: acme, name: cloud, version: 1.0.0}', ...cloud }
    : collection('acme.cloud', { files: cloud });
  return (await check(folderOf({ ...around, ...files }), { isolated: true, only: [id] })).findings;
}

test('every rule has a section', () => {
  expect(examples.map(([id]) => id).sort()).toEqual(BUILTIN_RULES.map(({ id }) => id).sort());
});

// A stale version needs a history, which test/rules/stale-version.process.test.js makes.
test.each(examples.filter(([, bad]) => bad !== undefined))(
  '%s finds its bad example and passes its good one',
  async (id, bad, good) => {
    const found = await findingsOf(id, bad);
    expect(found.map(({ rule }) => rule)).toEqual([id]);
    expect(found[0].message).not.toContain('The rule failed');
    expect(await findingsOf(id, good)).toEqual([]);
  },
);
