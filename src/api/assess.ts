// The steps after `follow`: judge the modules and tasks, plan what `cover` would write, and report.
import { Jq } from '../awx/jq/run.js';
import { planCover, type Assessment, type PlanRequest } from '../coverage/cover/plan.js';
import { predictCover } from '../coverage/cover/predict.js';
import { coverageOf } from '../coverage/coverage.js';
import { judgeCalls, usesOf } from '../coverage/judge-calls.js';
import { Expectations } from '../coverage/need.js';
import type { Coverage } from '../coverage/types.js';
import { Prober } from '../queries/probe/prober.js';
import { writtenPlace } from '../queries/written/place.js';
import type { Followed } from './follow.js';

/** What `cover` is given beside the options of a scan. */
export type CoverRequest = Partial<Omit<PlanRequest, 'uses' | 'place'>> & { readonly into?: string };

/** Gives each task its status. The result has no `afterCover`, so it is for outputs that do not show the plan. */
export async function assess({ project, selected, selection }: Followed): Promise<Coverage> {
  await using jq = new Jq();
  const tools = { project, jq, prober: new Prober(project, jq) };
  const judged = await judgeCalls(tools, new Expectations(project), selected, selection);
  return coverageOf(project, judged, selection);
}

/** Gives each task its status, plans the missing queries, and predicts the statuses that they would give. */
export async function assessAndPlan(
  { project, calls, selected, selection }: Followed,
  { into, results = new Map(), ...request }: CoverRequest = {},
): Promise<Assessment> {
  await using jq = new Jq();
  const tools = { project, jq, prober: new Prober(project, jq) };
  const expectations = new Expectations(project);
  const place = await writtenPlace(project.loader, into);
  // Neither step rests on the other, so one goes on while jq works for the other.
  const [judged, plan] = await Promise.all([
    judgeCalls(tools, expectations, selected, selection),
    // `cover` knows no tags, so its plan is for every task.
    planCover(tools, expectations, { ...request, uses: usesOf(calls), place, results }),
  ]);
  const afterCover = predictCover(tools, selected, plan, judged.rows, judged.verdictOf);
  return { coverage: coverageOf(project, judged, selection, afterCover), plan, place };
}
