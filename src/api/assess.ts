// The steps after `follow`: judge the modules and tasks, and report.
import { Jq } from '../awx/jq/run.js';
import { splitFqcn } from '../catalog/plugins.js';
import { isCorePrefix } from '../catalog/resolve-module.js';
import { coverageOf } from '../coverage/coverage.js';
import { judgeCalls, usesOf } from '../coverage/judge-calls.js';
import type { Coverage } from '../coverage/types.js';
import type { JudgeSettings } from '../queries/judge/judge.js';
import { writtenPlace } from '../queries/written/place.js';
import type { Followed } from './follow.js';
import { judgeOf } from './judge-of.js';

/** Gives each task its status. The result has no `afterCover`, so it is for outputs that do not show the plan. */
export async function assess(followed: Followed, events?: JudgeSettings['events']): Promise<Coverage> {
  const { project, selected, selection } = followed;
  await using jq = new Jq();
  const { judge, testOnly } = judgeOf(followed, jq, { events });
  const judged = await judgeCalls(judge, selected, selection, testOnly);
  return coverageOf(project, judged, selection);
}

/** The same, with what `cover` would give. With `advises`, it also finds the modules that `generate` would draft. */
export async function assessAndForecast(
  followed: Followed,
  advises = false,
): Promise<{ readonly coverage: Coverage; readonly draftable: readonly string[] }> {
  const { project, calls } = followed;
  const place = await writtenPlace(project.loader, undefined);
  // Only the modules of collections get queries, so a project without any need not load the code that chooses them.
  const mayGetQueries =
    place.queries.size > 0 ||
    project.catalog.sourceCollection !== undefined ||
    usesOf(calls).some(({ resolution: { module } }) => module !== null && !isCorePrefix(splitFqcn(module)[0]));
  if (!mayGetQueries) return { coverage: await assess(followed), draftable: [] };
  const { assessAndPlan } = await import('./assess-and-plan.js');
  return assessAndPlan(followed, { advises, place });
}
