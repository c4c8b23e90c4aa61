import { expect, test } from 'vitest';
import { CORES, runJob } from '../support/ansible.js';
import { byName, collection, fixture, folderOf, play, scanFolder } from '../support/index.js';

const isCall = ({ module }) => /^ansible\.builtin\.(include|import)_/.test(module);

const MODULE = 'from ansible.module_utils.basic import AnsibleModule\nAnsibleModule({"name": {}}).exit_json()';
const DOCS = 'DOCUMENTATION = "options: {name: {}}"\n';
const RECORD = '{name: .name, canonical_facts: {id: .name}, facts: {device_type: "vpc"}}';
const releases = {
  'site.yml': play(
    '{name: plain, acme.cloud.vm: {name: a}}',
    '{name: templated, action: "{{ maker }} name=a", vars: {maker: acme.cloud.vm}}',
  ),
  ...collection('acme.cloud', {
    files: {
      'plugins/modules/vm.py': DOCS + MODULE,
      'extensions/audit/event_query.yml': `acme.cloud.vm: {query: '.invocation.module_args | values | ${RECORD}'}`,
    },
  }),
};
const on = (...cases) => CORES.flatMap((core) => cases.map((each) => [core.release, each, core]));

test.each(on('', 'inject_invocation = true'))(
  'on %s with "%s", exactly the covered tasks give a node',
  async (ansibleCore, setting, core) => {
    const project = folderOf({ ...releases, 'ansible.cfg': `[defaults]\n${setting}` });
    const { tasks } = (await scanFolder(project, { ansibleCore })).coverage;
    expect(tasks.map(({ name, reportedAs, status }) => [name, reportedAs, status === 'covered'])).toEqual(
      runJob(project, core)
        .results.slice(1)
        .map(({ task, resolved_action: action = null, res }) => [task, action, action !== null && 'invocation' in res]),
    );
  },
);

test.each(on('estate', 'search-order', 'inheritance'))(
  'a real run on %s of %s agrees with the scan',
  async (ansibleCore, name, core) => {
    const { results } = runJob(fixture(name), core);
    const { coverage } = await scanFolder(fixture(name), { from: 'site.yml', ansibleCore });
    const rows = byName(coverage.tasks.filter((task) => !isCall(task)));
    const ran = results.filter(({ task_action }) => !task_action.includes('include_'));
    const nameOf = ({ task }) => task.replace(/^.* : /, '');

    expect(new Set(ran.map(nameOf))).toEqual(new Set(Object.keys(rows)));
    for (const result of ran) {
      const row = rows[nameOf(result)];
      expect([row.name, row.reportedAs]).toEqual([row.name, result.resolved_action ?? null]);
      if (row.query) expect([row.name, row.reason === 'no-log']).toEqual([row.name, 'censored' in result.res]);
    }
  },
);
