import { problem } from '../base/diagnostics.js';
import type { Calls } from '../calls/calls.js';
import { PLATFORM_RELEASE } from '../catalog/core-release.js';
import type { Resolution } from '../catalog/resolve-module.js';
import type { Task } from '../content/task.js';
import { Judge } from '../queries/judge/judge.js';
import { judgeModules, type Judgement, type Judgements, type Use } from './module-status.js';
import { judgeTask } from './task-status.js';
import type { Verdict } from './types.js';

/**
 * Warns of each task that has another status on the platform's default release. The two differ only in the name that
 * events carry and in `invocation`, so the tasks are judged again, but not followed again.
 */
export async function warnOfPlatformRelease(
  { project, jq, settings }: Judge,
  calls: Calls,
  newest: Judgements,
  testOnly: ReadonlyMap<Task, unknown>,
): Promise<void> {
  const { workspace, catalog } = project;
  const older = new Map<Resolution, Use>();
  for (const [resolution, { facts, collections, verdict }] of newest) {
    const { routedPlugin, reportedAs } = resolution;
    if (routedPlugin !== undefined || facts?.readsInvocation || verdict.reason === 'no-invocation')
      older.set(resolution, { resolution: { ...resolution, reportedAs: routedPlugin ?? reportedAs }, collections });
  }
  const judged = await judgeModules(new Judge(project, jq, { ...settings, release: PLATFORM_RELEASE }), older.values());
  const warn = (path: string, line: number | null, what: string, { status, detail }: Verdict): void => {
    const message = `On ansible-core 2.${PLATFORM_RELEASE}, the default in Ansible Automation Platform, this ${what} is ${status}. ${detail ? `${detail} ` : ''}Give the release that you run with --ansible-core.`;
    workspace.diagnostics.add(path, problem('warning', 'release-differs', line, message));
  };
  const unused = new Map(older);
  calls.loads.forEach((loads, task) => {
    for (const load of testOnly.has(task) ? [] : loads) {
      if (!task.actionKeyword && !older.has(load.resolution)) continue;
      const now = newest.get(load.resolution) as Judgement;
      const then = judged.get(older.get(load.resolution)?.resolution ?? load.resolution) ?? now;
      unused.delete(load.resolution);
      const verdict = judgeTask(task, load, then, PLATFORM_RELEASE, workspace);
      if (verdict.status !== judgeTask(task, load, now, catalog.core.release, workspace).status)
        warn(task.path, task.line, 'task', verdict);
    }
  });
  // A collection's own modules are judged whether or not a task uses them.
  for (const [own, { resolution }] of unused) {
    const { verdict } = judged.get(resolution) as Judgement;
    if (own.path && verdict.status !== newest.get(own)?.verdict.status) warn(own.path, null, 'module', verdict);
  }
}
