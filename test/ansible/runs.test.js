import { expect, test } from 'vitest';
import { RELEASE, runJob } from '../support/ansible.js';
import { byName, fixture, scanFolder } from '../support/index.js';

const isCall = ({ module }) => /^ansible\.builtin\.(include|import)_/.test(module);

test.each(['estate', 'search-order', 'inheritance'])('a real run of %s agrees with the scan', async (name) => {
  const { results } = runJob(fixture(name));
  const { coverage } = await scanFolder(fixture(name), { from: 'site.yml', ansibleCore: RELEASE });
  const rows = byName(coverage.tasks.filter((task) => !isCall(task)));
  const ran = results.filter(({ task_action }) => !task_action.startsWith('include_'));
  const nameOf = ({ task }) => task.replace(/^.* : /, '');

  expect(new Set(ran.map(nameOf))).toEqual(new Set(Object.keys(rows)));
  for (const result of ran) {
    const row = rows[nameOf(result)];
    expect([row.name, row.reportedAs]).toEqual([row.name, result.resolved_action ?? null]);
    if (row.query) expect([row.name, row.reason === 'no-log']).toEqual([row.name, 'censored' in result.res]);
  }
});
