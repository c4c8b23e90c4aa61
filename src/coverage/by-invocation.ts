// A variable may turn `invocation` on for some tasks only, or off for some:
//
//   - acme.net.pool: {name: web}
//     vars: {ansible_inject_invocation: false}
import { playOf, type CallPath } from '../calls/call-paths.js';
import type { Calls } from '../calls/calls.js';
import type { Candidate } from '../calls/flow/candidates.js';
import { alwaysHasInvocation } from '../catalog/core-release.js';
import { testToolOf } from '../catalog/test-content.js';
import type { Task } from '../content/task.js';
import { INJECT_VARIABLE, injectValuesIn } from '../project/invocation.js';
import type { Judge } from '../queries/judge/judge.js';
import { asBoolean } from '../yaml/values.js';
import { verdict, type ModuleStatus } from './module-status.js';
import type { TaskVerdict } from './types.js';

type Weigh = (task: Task, ofModule: ModuleStatus, found: TaskVerdict) => TaskVerdict;

const DOUBT = `The query reads the task's arguments, which a result holds only where ${INJECT_VARIABLE} is true. That may not be so for this task. Write true, and no template, in group_vars/all beside the playbook, or name the inventory that sets it with -i.`;

/** Takes `covered` back from a task whose query reads `invocation`, unless its result is sure to have that. */
export async function byInvocation(judge: Judge, calls: Calls, modules: Iterable<ModuleStatus>): Promise<Weigh> {
  const { project, settings } = judge;
  const { workspace, catalog, variables } = project;
  const mayMatter = !alwaysHasInvocation(catalog.core.release) && [...modules].some(readsInvocation);
  if (!mayMatter || injectValuesIn(project).length === 0) return (_task, _module, found) => found;

  const { MOST_PATHS_TO_USE, ReachingDefinitions } = await import('../calls/flow/reaching-definitions.js');
  const reaching = new ReachingDefinitions(calls, variables);
  const isOnByDefault = settings.injectsInvocation === true || catalog.rootScope.settings.injectsInvocation;
  // A job gets its inventory from the controller, so one that only lies in the project may not be it.
  const isLoaded = (weakest: Candidate | undefined): boolean =>
    weakest?.isSure === true && (variables.hosts.isInventoryNamed || !weakest.variable.kind.startsWith('inventory'));
  const isOn = (callPath: CallPath): boolean => {
    const candidates = reaching.at(callPath, INJECT_VARIABLE);
    // Content that no play reaches is taken to run in one that has the variable.
    const isSet = isOnByDefault || isLoaded(candidates.at(-1)) || !playOf(callPath);
    return isSet && candidates.every(({ variable }) => asBoolean(variable.value));
  };
  const isOfTest = ([start]: CallPath): boolean => start !== undefined && testToolOf(workspace, start.path) !== null;
  return (task, ofModule, found) => {
    if (found.status !== 'covered' || !readsInvocation(ofModule)) return found;
    const isSure = reaching.callers.pathsTo(task, MOST_PATHS_TO_USE).every((each) => isOfTest(each) || isOn(each));
    return isSure ? found : verdict('unknown', 'result-varies', DOUBT, found.query);
  };
}

const readsInvocation = ({ verdict: { status }, facts }: ModuleStatus): boolean =>
  status === 'covered' && facts?.readsInvocation === true;
