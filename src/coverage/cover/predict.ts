import { compareText } from '../../base/order.js';
import type { TaskLoad } from '../../calls/calls.js';
import { NOT_AT_HAND } from '../../queries/assumed-file.js';
import type { Obstacle } from '../../queries/choose/choice.js';
import type { Judge } from '../../queries/judge/judge.js';
import { effectsOf } from '../../queries/judge/on-arguments.js';
import { shippedUnnamed } from '../../queries/shipped/read-shipped.js';
import { isWrittenName } from '../../queries/written/identify.js';
import { byInvocation } from '../by-invocation.js';
import { byOffer, byTypes } from '../by-offer.js';
import { JobQueries } from '../job-queries.js';
import { usesOf, type JudgedCalls } from '../judge-calls.js';
import { verdict, type ModuleStatus, type Use } from '../module-status.js';
import { summarise } from '../summary.js';
import { worstLoadOf } from '../task-status.js';
import type { AfterCover, TaskRow, Verdict } from '../types.js';
import { byEvidence } from '../unproven-query.js';
import { inJobAfterCover, stopsUntilCover } from './job-obstacles.js';
import { seenFromRoot, type CoverPlan } from './plan.js';

/** What a scan would give once the plan is written. Undefined if that would change no query that a task runs with. */
export async function predictCover(
  judge: Judge,
  { calls, rows, judgementOf }: JudgedCalls,
  plan: CoverPlan,
): Promise<AfterCover | undefined> {
  const { project } = judge;
  if (!plan.isWritable || plan.queries.size + plan.earlier.size === 0) return undefined;
  let fromRoot: JobQueries | undefined;
  const served = new Set<string>();
  let switchesOff = false;
  const byQueries = (
    use: Use,
    seen: Use,
    program: string | undefined,
    left: Obstacle | undefined,
  ): Verdict | Promise<Verdict> => {
    const now = judgementOf(use).verdict;
    const { module, reportedAs } = seen.resolution;
    if (seen !== use && program === undefined) return (fromRoot ??= new JobQueries(judge)).statusOf(seen.resolution);
    const present = judge.queriesOf(use.collections).find(reportedAs)?.program ?? '';
    // A written collection that stops the job now is written anew, though its queries stay.
    const isSame = program === present && !(program && stopsUntilCover(judge, use, now));
    if (module === null || program === undefined || isSame) return now;
    if (program === '') {
      switchesOff = true;
      if (!left || left.code === 'left-out') return verdict('exempt', null, null);
      const gap = shippedUnnamed(module)
        ? verdict('blocked', 'result-unnamed', null)
        : verdict('uncovered', 'no-query', null);
      return byOffer(judge, seen, gap, undefined);
    }
    served.add(module);
    return byTypes(verdict('covered', null, null), program);
  };
  /** Undefined if the module's status stays as it is. */
  const statusAfter = async (use: Use): Promise<ModuleStatus | undefined> => {
    const seen = seenFromRoot(project, use);
    const { resolution, collections } = seen;
    const choice = resolution.failure ? undefined : plan.choices.get(resolution.module ?? '');
    const key = resolution.reportedAs ?? '';
    // Where a written query is taken out, the collection's own applies again, if it has one.
    const isTakenOut = choice !== undefined && Boolean(plan.earlier.get(key)?.program) && !plan.queries.has(key);
    const written = choice?.query && (plan.queries.get(key) ?? choice.query).program;
    const program = isTakenOut ? (choice.context.existing.queries.find(key)?.program ?? '') : written;
    let planned = await byQueries(use, seen, program, choice?.left);
    // A repair gives no more nodes than the collection's own query, which may itself seem to give none.
    const isTheirs = isTakenOut || (choice?.query?.origin === 'repaired' && choice.query.evidence !== 'ran');
    if (isTheirs && program && !program.startsWith(NOT_AT_HAND) && planned !== judgementOf(use).verdict) {
      const ofQuery = await judge.verdictOn(program, resolution, collections);
      planned = byEvidence(judge, resolution, collections, planned, ofQuery);
    }
    const after = inJobAfterCover(judge, seen, planned);
    if (after === judgementOf(use).verdict) return undefined;
    const match = judge.queriesOf(collections).find(resolution.reportedAs);
    const isWritten = !isTakenOut && (program !== undefined || isWrittenName(match?.entry.file.collection ?? ''));
    const text = (program ?? match?.program) || undefined;
    const recorded =
      text === NOT_AT_HAND ? judgementOf(use).effects : choice?.recorded && new Map(choice.recorded.effects);
    const effects = recorded ?? (await effectsOf(judge, text, resolution, collections, isWritten));
    const facts = text === NOT_AT_HAND ? judgementOf(use).facts : { readsInvocation: !!text?.includes('invocation') };
    return { verdict: after, effects, merge: choice?.merge, facts };
  };
  const changed = new Map(
    await Promise.all(usesOf(calls).map(async (use) => [use.resolution, await statusAfter(use)] as const)),
  );
  if (served.size === 0 && !switchesOff) return undefined;
  const after: Parameters<typeof summarise>[0][number][] = [];
  const isChanged = ({ resolution }: TaskLoad): boolean => changed.get(resolution) !== undefined;
  const { workspace, catalog } = project;
  const weigh = await byInvocation(
    judge,
    calls,
    [...changed.values()].filter((each) => each !== undefined),
  );
  calls.eachTask((task, loads) => {
    const row = rows.get(task) as TaskRow;
    if (!loads.some(isChanged) || row.reason === 'test-only') return void after.push(row);
    // A load that does not see its collection now gets the name that events will carry once it does.
    const later = loads.map((load) => {
      const seen = seenFromRoot(project, load);
      return seen === load ? load : { ...load, ...seen };
    });
    const statusOf = (load: TaskLoad): ModuleStatus => {
      const now = loads[later.indexOf(load)] as TaskLoad;
      return changed.get(now.resolution) ?? judgementOf(now);
    };
    const worst = worstLoadOf(task, later, statusOf, catalog.core.release, workspace);
    const { status, unknownArgument } = weigh(task, statusOf(worst.load), worst.verdict);
    after.push({ status, unknownArgument, bypass: row.bypass, accepted: row.accepted });
  });
  return { command: 'playgraph cover', summary: summarise(after), modules: [...served].sort(compareText) };
}
