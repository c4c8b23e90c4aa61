import { problem } from '../base/diagnostics.js';
import { memoized } from '../base/maps.js';
import type { Calls, TaskLoad } from '../calls/calls.js';
import type { TagSelection } from '../calls/tags/select.js';
import type { TestTool } from '../catalog/test-content.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Resolution } from '../catalog/resolve-module.js';
import { actionOf, nameOf, type Task } from '../content/task.js';
import type { Project } from '../project/open.js';
import { providesModule } from '../project/provided.js';
import type { Judge } from '../queries/judge/judge.js';
import { acceptGaps } from './accept-gaps.js';
import { byInvocation } from './by-invocation.js';
import { mayBypass } from './bypass/modules.js';
import { warnOfLostJobs } from './lost-jobs.js';
import { judgeModules, type Judgement, type Judgements, type Use } from './module-status.js';
import { warnOfPlatformRelease } from './on-platform.js';
import { besideOtherPlaybook } from './out-of-reach.js';
import { reportedAsOf, strayCollection, strayLibrary, worstLoadOf } from './task-status.js';
import { onlyRunBy } from './test-only.js';
import type { Bypass, TaskRow, TaskVerdict, Verdict } from './types.js';

/** The statuses of some calls' modules and tasks. */
export interface JudgedCalls {
  readonly calls: Calls;
  readonly judgements: Judgements;
  readonly judgementOf: (use: Use) => Judgement;
  readonly rows: ReadonlyMap<Task, TaskRow>;
  /** The load that gives each task its status, which is the worst of those that its callers make. */
  readonly loads: ReadonlyMap<Task, TaskLoad>;
  /** The source collection's modules, which are judged whether or not a task uses them. */
  readonly own: readonly Use[];
}

/** Judges each module once, and then each task by its module, its arguments and its keywords. */
export async function judgeCalls(
  judge: Judge,
  calls: Calls,
  selection: TagSelection | undefined,
  testOnly: ReadonlyMap<Task, TestTool>,
): Promise<JudgedCalls> {
  const { project } = judge;
  const { workspace, catalog } = project;
  const own = project.isWhole ? ownModules(catalog) : [];
  const judgements = await judgeModules(judge, usesOf(calls, own));
  if (project.release === undefined) await warnOfPlatformRelease(judge, calls, judgements, testOnly);
  warnOfLostJobs(workspace.diagnostics, calls, judgements);

  const judgementOf = ({ resolution }: Use): Judgement => judgements.get(resolution) as Judgement;
  const bypassing = new Set([...judgements.keys()].filter(({ module }) => mayBypass(module)));
  const { bypassOf } = bypassing.size > 0 ? await import('./bypass/bypass.js') : {};
  const weigh = await byInvocation(judge, calls, judgements.values());
  const [rows, loads] = [new Map<Task, TaskRow>(), new Map<Task, TaskLoad>()];
  const warned = new Set<string>();
  calls.eachTask((task, all) => {
    const { load, verdict: worst } = worstLoadOf(task, all, judgementOf, catalog.core.release, workspace);
    const verdict = weigh(task, judgementOf(load), worst);
    const testTool = testOnly.get(task);
    const bypass = !testTool && bypassing.has(load.resolution) ? bypassOf?.(task, load.resolution.module) : undefined;
    const ofTest = testTool && verdict.status !== 'exempt' ? onlyRunBy(testTool, verdict) : undefined;
    const row = taskRow(project, task, load, ofTest ?? verdict, bypass);
    rows.set(task, selection?.possible.has(task) ? { ...row, possible: true } : row);
    loads.set(task, load);
    if (row.reason === 'inventory-host' && judgementOf(load).verdict.status === 'covered') {
      const message = `${row.module} works on the inventory host here, and its query makes AWX count that device a second time.`;
      workspace.diagnostics.add(task.path, problem('warning', 'counted-twice', task.line, message));
    }
    load.resolution.deprecations.forEach((message) => {
      if (warned.has(message)) return;
      warned.add(message);
      workspace.diagnostics.add(task.path, problem('info', 'module-deprecated', task.line, message));
    });
  });
  acceptGaps(project, calls, rows, selection !== undefined);
  return { calls, judgements, judgementOf, rows, loads, own };
}

/** One use for each resolution that the calls, or the `others`, have. */
export function usesOf(calls: Calls, others: readonly Use[] = []): Use[] {
  const uses = new Map(usesIn(calls));
  for (const use of others) uses.set(use.resolution, use);
  return [...uses.values()];
}

const usesIn = memoized((calls: Calls): ReadonlyMap<Resolution, Use> => {
  const uses = new Map<Resolution, Use>();
  const add = (use: Use): unknown => uses.set(use.resolution, use);
  calls.loads.forEach((loads) => loads.forEach(add));
  return uses;
});

function ownModules({ sourceCollection, rootScope }: Catalog): Use[] {
  const { collections } = rootScope;
  return sourceCollection
    ? rootScope.modulesOf(sourceCollection).map((resolution) => ({ resolution, collections }))
    : [];
}

function taskRow(project: Project, task: Task, load: TaskLoad, verdict: TaskVerdict, bypass?: Bypass): TaskRow {
  const { workspace, catalog } = project;
  const { module, redirects } = load.resolution;
  const {
    detail,
    missingCollection,
    unseenByJob = verdict.unseenByJob,
  } = whyMissing(project, task, load.resolution, verdict);
  const row: { -readonly [Key in keyof TaskRow]: TaskRow[Key] } = {
    id: task.id,
    file: workspace.label(task.path),
    line: task.line,
    name: nameOf(task),
    action: actionOf(task),
    module,
    reportedAs: reportedAsOf(task, load, catalog.core.release),
    redirects,
    status: verdict.status,
    reason: verdict.reason,
    detail,
    query: verdict.query,
    caller: load.caller ? { file: workspace.label(load.caller.path), line: load.caller.line } : null,
  };
  // Spreading these in would take longer than all the rest of a row.
  if (missingCollection) row.missingCollection = missingCollection;
  if (unseenByJob) row.unseenByJob = unseenByJob;
  if (restsOnAssumption(load)) row.assumed = true;
  if (verdict.unknownArgument) row.unknownArgument = verdict.unknownArgument;
  if (bypass) row.bypass = bypass;
  return row;
}

function restsOnAssumption({ resolution: { module, redirects }, collections }: Use): boolean {
  return collections.assumes && [module, ...redirects].some((fqcn) => collections.isAssumed(fqcn));
}

/** What the project's config or folders add to the news that a module or collection was not found. */
function whyMissing(
  project: Project,
  task: Task,
  resolution: Resolution,
  { reason, detail }: Verdict,
): Pick<TaskRow, 'detail' | 'missingCollection' | 'unseenByJob'> {
  const { workspace, catalog, config } = project;
  if (reason !== 'module-missing' && reason !== 'collection-missing') return { detail };
  const missingCollection = reason === 'collection-missing' ? resolution.missingCollection : undefined;
  if (providesModule(config.provided, task.action ?? '', resolution)) {
    const note =
      "The config lists this module under provided:, but without its collection's files playgraph cannot tell whether it has a query.";
    return { detail: `${detail} ${note}`, missingCollection };
  }
  // What the project holds in the wrong folder needs no install.
  const stray = missingCollection
    ? (strayCollection(workspace, catalog.rootScope, missingCollection) ??
      besideOtherPlaybook(project, task.path, missingCollection))
    : strayLibrary(workspace, catalog.rootScope, task);
  return stray ? { detail: stray, unseenByJob: missingCollection ? true : undefined } : { detail, missingCollection };
}
