import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { oracle, PACKAGED, PYTHON, RELEASE } from '../support/ansible.js';
import { coverageOf, must, ROOT } from '../support/index.js';

test("every module name and redirect in Debian's collections resolves as in ansible-core", async () => {
  const answers = oracle('names.py', [PACKAGED]);
  const names = Object.keys(answers);
  const { tasks } = await coverageOf(
    { 'tasks/main.yml': names.map((name) => `- ${name}:\n`).join('') },
    { collectionsPaths: [PACKAGED], ansibleCore: RELEASE, exempt: [] },
  );
  const agrees = (task, { failure, module, reportedAs }) => {
    if (failure) return task.status === 'unknown' && (task.reason === 'module-removed') === (failure === 'removed');
    // Ansible runs includes and `meta` itself, and gives them no resolved_action.
    if (reportedAs === null) return task.module === `ansible.builtin.${task.action.split('.').at(-1)}`;
    // An action plugin is the module too, unless the module's own redirect leads nowhere.
    const isDeadEnd = module === null && task.status === 'unknown' && task.module !== task.action;
    return task.reportedAs === reportedAs && (isDeadEnd || task.module === (module ?? reportedAs));
  };
  expect(names.length).toBeGreaterThan(15_000);
  expect(tasks).toHaveLength(names.length);
  const differences = tasks.filter((task, index) => !agrees(task, answers[names[index]]));
  expect(
    differences.map((t) => `${t.action}: ${t.module} ${t.reportedAs} ${t.reason} ${JSON.stringify(answers[t.action])}`),
  ).toEqual([]);
});

test('the name table is what its command prints', () => {
  expect(must(PYTHON, [join(ROOT, 'bin/core-table.py')])).toBe(
    readFileSync(join(ROOT, 'src/catalog/core-table.json'), 'utf8'),
  );
});
