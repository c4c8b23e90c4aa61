import type { Unit } from '../calls/call.js';
import type { Calls } from '../calls/calls.js';
import { testToolOf, type TestTool } from '../catalog/test-content.js';
import { tasksOf } from '../content/playbook.js';
import type { Task } from '../content/task.js';
import type { Project } from '../project/open.js';
import { verdict } from './module-status.js';
import type { Verdict } from './types.js';

/**
 * The tasks that only Molecule or `ansible-test` runs. A role of the project is not among them even if only its own
 * scenario calls it, since it is there for others to run. Nor is a playbook that the user or a job starts with.
 */
export function testOnlyTasks({ workspace, isWhole, discovered }: Project, calls: Calls): Map<Task, TestTool> {
  const units: Unit[] = [...calls.playbooks, ...calls.roles, ...calls.taskFiles];
  const tests = isWhole ? units.filter(({ path }) => testToolOf(workspace, path)) : [];
  if (tests.length === 0) return new Map();

  const isTest = ({ path }: Unit): boolean => testToolOf(workspace, path) !== null;
  const inSource = new Set([...discovered.playbooks, ...discovered.roles, ...discovered.taskFiles]);
  const real = new Set(
    [...calls.starts, ...units.filter(({ path }) => inSource.has(path))].filter((unit) => !isTest(unit)),
  );
  for (const unit of real)
    for (const { target, possible } of calls.writtenIn(unit))
      if (!possible || !isTest(target as Unit)) real.add(target as Unit);

  const tools = new Map(tests.map((unit) => [unit, testToolOf(workspace, unit.path) as TestTool]));
  for (const [unit, tool] of tools)
    for (const { target } of calls.writtenIn(unit)) if (!tools.has(target as Unit)) tools.set(target as Unit, tool);
  return new Map(
    [...tools].flatMap(([unit, tool]) =>
      unit.type === 'role' || real.has(unit) ? [] : tasksOf(unit).map((task) => [task, tool] as const),
    ),
  );
}

export function onlyRunBy(tool: TestTool, { query }: Verdict): Verdict {
  return verdict('exempt', 'test-only', `Only ${tool} runs this task, so no job does.`, query);
}
