// The steps after `follow`: judge the modules and tasks, plan what `cover` would write, and report.
import { Jq } from '../awx/jq/run.js';
import { planCover, type Assessment, type PlanRequest } from '../coverage/cover/plan.js';
import { predictCover } from '../coverage/cover/predict.js';
import { coverageOf } from '../coverage/coverage.js';
import { draftableModules } from '../coverage/draftable.js';
import { judgeCalls, usesOf } from '../coverage/judge-calls.js';
import type { Coverage } from '../coverage/types.js';
import { Judge, type JudgeSettings } from '../queries/judge/judge.js';
import { writtenPlace } from '../queries/written/place.js';
import type { Followed } from './follow.js';

/** What `cover` is given beside the options of a scan. */
export type CoverRequest = Partial<Omit<PlanRequest, 'uses' | 'place'>> &
  Pick<JudgeSettings, 'events'> & {
    readonly into?: string;
    /** Whether a report will advise `generate`, and so has to know what that would draft. */
    readonly advises?: boolean;
  };

/** Gives each task its status. The result has no `afterCover`, so it is for outputs that do not show the plan. */
export async function assess(
  { project, selected, selection }: Followed,
  events?: JudgeSettings['events'],
): Promise<Coverage> {
  await using jq = new Jq();
  const judged = await judgeCalls(new Judge(project, jq, { events }), selected, selection);
  return coverageOf(project, judged, selection);
}

/** Gives each task its status, plans the missing queries, and predicts the statuses that they would give. */
export async function assessAndPlan(
  { project, calls, selected, selection }: Followed,
  { into, events, advises, ...request }: CoverRequest = {},
): Promise<Assessment & { readonly draftable: readonly string[] }> {
  await using jq = new Jq();
  const judge = new Judge(project, jq, { events });
  const place = await writtenPlace(project.loader, into);
  // Neither step rests on the other, so one goes on while jq works for the other.
  const [judged, plan] = await Promise.all([
    judgeCalls(judge, selected, selection),
    // `cover` knows no tags, so its plan is for every task.
    planCover(judge, { ...request, uses: usesOf(calls), place }),
  ]);
  const afterCover = predictCover(judge, selected, plan, judged.rows, judged.verdictOf);
  const coverage = coverageOf(project, judged, selection, afterCover);
  return { coverage, plan, place, draftable: advises ? await draftableModules(judge, coverage) : [] };
}
