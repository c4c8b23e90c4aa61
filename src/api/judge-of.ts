import type { Jq } from '../awx/jq/run.js';
import { findInstallations } from '../coverage/find-installations.js';
import { testOnlyTasks } from '../coverage/test-only.js';
import { Judge, type JudgeSettings } from '../queries/judge/judge.js';
import type { Followed } from './follow.js';

/** A judge that knows which installations a project's jobs reach, with the tasks that no job runs. */
export function judgeOf(
  { project, calls }: Followed,
  jq: Jq,
  settings: Pick<JudgeSettings, 'events' | 'injectsInvocation'> = {},
): { judge: Judge; testOnly: ReturnType<typeof testOnlyTasks> } {
  const testOnly = testOnlyTasks(project, calls);
  const installations = findInstallations(calls, testOnly, settings.events);
  return { judge: new Judge(project, jq, { ...settings, installations }), testOnly };
}
