import { dirname } from 'node:path';
import { upwards } from '../base/paths.js';
import type { TaskLoad } from '../calls/calls.js';
import type { NoLog } from '../calls/walk-context.js';
import { resolvesActionKeyword, type Release } from '../catalog/core-release.js';
import type { PluginScope } from '../catalog/plugin-scope.js';
import { testToolOf } from '../catalog/test-content.js';
import type { Task } from '../content/task.js';
import { isTemplate } from '../jinja/template.js';
import { mergeInWords } from '../report/sentences/choices.js';
import type { Workspace } from '../source/workspace.js';
import { asText } from '../yaml/values.js';
import { byArguments } from './by-arguments.js';
import { mayGiveNodes, verdict, type ModuleStatus } from './module-status.js';
import type { Status, TaskVerdict, Verdict } from './types.js';

export function reportedAsOf(task: Task, { resolution }: TaskLoad, release: Release): string | null {
  return task.actionKeyword && !resolvesActionKeyword(release, isTemplate(task.action)) ? null : resolution.reportedAs;
}

const BEST_TO_WORST: readonly Status[] = ['exempt', 'covered', 'blocked', 'uncovered', 'unknown'];
export const isWorse = (a: Verdict, b: Verdict): boolean =>
  a.status !== b.status && BEST_TO_WORST.indexOf(a.status) > BEST_TO_WORST.indexOf(b.status);

/** A task that is reached in several ways has the worst of their verdicts. */
export function worstLoadOf(
  task: Task,
  loads: readonly TaskLoad[],
  judge: (load: TaskLoad) => ModuleStatus,
  release: Release,
  workspace: Workspace,
): { load: TaskLoad; verdict: TaskVerdict } {
  const only = loads.length === 1 ? loads[0] : undefined;
  if (only) return { load: only, verdict: judgeTask(task, only, judge(only), release, workspace) };
  let worst: { load: TaskLoad; verdict: TaskVerdict } | undefined;
  let isEverCovered = false;
  for (const load of loads) {
    const own = judgeTask(task, load, judge(load), release, workspace);
    isEverCovered ||= own.status === 'covered';
    if (!worst || isWorse(own, worst.verdict)) worst = { load, verdict: own };
  }
  const { load, verdict: own } = worst as NonNullable<typeof worst>;
  if (!isEverCovered || !load.caller || !load.argumentSets || own.status === 'covered') return { load, verdict: own };
  const caller = `${workspace.label(load.caller.path)}:${load.caller.line}`;
  return {
    load,
    verdict: {
      ...own,
      detail: `${own.detail} This applies when ${caller} calls the task; with another caller, the task is covered.`,
    },
  };
}

/** What a task's arguments, and the way that it is written and called, make of its module's verdict. */
export function judgeTask(
  task: Task,
  load: TaskLoad,
  { verdict: moduleVerdict, effects, merge }: ModuleStatus,
  release: Release,
  workspace: Workspace,
): TaskVerdict {
  const { query } = moduleVerdict;
  if (task.refusal) return verdict('unknown', 'invalid-task', `Ansible refuses this task: ${task.refusal}.`, query);
  const ofModule = byArguments(task, load, moduleVerdict, effects);
  if (!mayGiveNodes(ofModule) && ofModule.reason !== 'result-varies') return ofModule;
  if (reportedAsOf(task, load, release) === null) {
    const [until, how] = isTemplate(task.action) ? ['2.19', 'a templated '] : ['2.16', ''];
    const detail = `Before ansible-core ${until}, the job events of a task written with ${how}${task.actionKeyword} name no module.`;
    return verdict('blocked', 'action-keyword', detail, query);
  }
  // No job runs a test's play, so its keywords do not count against the role that it calls.
  const isOfTest =
    typeof load.noLog?.setBy === 'object' &&
    testToolOf(workspace, load.noLog.setBy.path) &&
    !testToolOf(workspace, task.path);
  const noLog = isOfTest ? undefined : load.noLog;
  if (noLog?.value === true)
    return verdict('blocked', 'no-log', `no_log (${placeOf(noLog, workspace)}) censors the result.`, query);
  const detached = isDetached(task);
  if (detached === true)
    return verdict('blocked', 'fire-and-forget', 'With poll: 0 the result holds only the id of the async job.', query);
  if (ofModule.reason === 'query-unproven') return ofModule;
  if (noLog?.value === 'templated') {
    return verdict(
      'unknown',
      'templated-keyword',
      `no_log (${placeOf(noLog, workspace)}) depends on a variable.`,
      query,
    );
  }
  if (detached)
    return verdict(
      'unknown',
      'templated-keyword',
      'Whether the task waits for its result depends on a variable.',
      query,
    );
  if (load.checkMode && !/_(info|facts)$/.test(load.resolution.module ?? ''))
    return verdict(
      'unknown',
      'result-varies',
      'In check mode a result can name only a resource that exists already.',
      query,
    );
  return merge && ofModule.status === 'covered'
    ? verdict('blocked', 'nodes-merge', mergeInWords(merge), query)
    : ofModule;
}

function placeOf({ setBy }: NoLog, workspace: Workspace): string {
  return typeof setBy === 'string' ? setBy : `${workspace.label(setBy.path)}:${setBy.line}`;
}

function isDetached({ data }: Task): boolean | 'templated' {
  const [limit, poll] = [data.get('async'), data.get('poll')];
  const mayRunAsync = isTemplate(limit) || Number(asText(limit)) > 0;
  const mayNotPoll = isTemplate(poll) || Number(asText(poll)) <= 0;
  if (!mayRunAsync || !mayNotPoll) return false;
  // A templated time limit with poll: 0 is written to detach; nobody means it to come out as zero.
  return isTemplate(poll) ? 'templated' : true;
}

/** Explains a missing collection that the project carries where the task's playbook can't see it. */
export function strayCollection(workspace: Workspace, rootScope: PluginScope, name: string): string | undefined {
  const found = rootScope.collections.get(name);
  if (!found || !workspace.contains(found.path)) return undefined;
  return `${name} is in the root's collections folder, which Ansible searches only for a playbook beside it. Set collections_path in ansible.cfg.`;
}

/** Explains a missing module that a `library` above the task does have, though nothing is known to load it. */
export function strayLibrary(workspace: Workspace, rootScope: PluginScope, { path, action }: Task): string | undefined {
  if (action === null || !workspace.contains(path)) return undefined;
  for (const folder of upwards(dirname(path), workspace.source.home)) {
    const scope = rootScope.withPluginsOf(folder);
    const file = scope.localPlugin('modules', action) ?? scope.localPlugin('action', action);
    if (file)
      return `${workspace.label(file)} provides this module, but no playbook that loads that folder is known to reach the task.`;
  }
  return undefined;
}
