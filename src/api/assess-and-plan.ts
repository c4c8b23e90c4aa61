// Judges the modules and tasks, and plans what `cover` would write for them.
import { Jq } from '../awx/jq/run.js';
import type { PlannedCover } from '../coverage/count/after-cover.js';
import { planCover, type Assessment, type PlanRequest } from '../coverage/cover/plan.js';
import { predictCover } from '../coverage/cover/predict.js';
import { usesToCover } from '../coverage/cover/uses.js';
import { coverageOf } from '../coverage/coverage.js';
import { draftableModules } from '../coverage/draftable.js';
import { judgeCalls } from '../coverage/judge-calls.js';
import type { JudgeSettings } from '../queries/judge/judge.js';
import { writtenPlace } from '../queries/written/place.js';
import type { Followed } from './follow.js';
import { judgeOf } from './judge-of.js';

/** What `cover` is given beside the options of a scan. */
export type CoverRequest = Partial<Omit<PlanRequest, 'uses' | 'onHosts'>> &
  Pick<JudgeSettings, 'events' | 'injectsInvocation'> & {
    readonly into?: string;
    /** Whether a report will advise `generate`, and so has to know what that would draft. */
    readonly advises?: boolean;
  };

/** Gives each task its status, plans the missing queries, and predicts the statuses that they would give. */
export async function assessAndPlan(
  followed: Followed,
  { into, events, injectsInvocation, advises, ...request }: CoverRequest = {},
): Promise<Assessment & { readonly draftable: readonly string[] }> {
  const { project, calls, selected, selection } = followed;
  await using jq = new Jq();
  const { judge, testOnly } = judgeOf(followed, jq, { events, injectsInvocation });
  const place = request.place ?? (await writtenPlace(project.loader, into));
  // Neither step rests on the other, so one goes on while jq works for the other.
  const [judged, plan] = await Promise.all([
    judgeCalls(judge, selected, selection, testOnly),
    // `cover` knows no tags, so its plan is for every task.
    planCover(judge, { ...request, ...usesToCover(calls, testOnly), place }),
  ]);
  const afterCover = await predictCover(judge, judged, plan);
  const coverage = coverageOf(project, judged, selection, afterCover);
  return { coverage, plan, place, draftable: advises ? await draftableModules(judge, coverage) : [] };
}

/** The plan that `cover` would write, with every query's text and without the tasks' statuses. */
export async function planOnly(followed: Followed, jq: Jq): Promise<PlannedCover> {
  const { project, calls } = followed;
  const { judge, testOnly } = judgeOf(followed, jq);
  const place = await writtenPlace(project.loader, undefined);
  return { judge, place, plan: await planCover(judge, { ...usesToCover(calls, testOnly), place, writes: true }) };
}
