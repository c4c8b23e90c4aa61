import { embeddedFileOf } from '../awx/choose-query-file.js';
import { withJq } from '../awx/jq/run.js';
import { digestOfQueries } from '../awx/query-file.js';
import { problem } from '../base/diagnostics.js';
import { remember } from '../base/maps.js';
import { compareText } from '../base/order.js';
import type { Calls, CollectionUse } from '../calls/calls.js';
import type { TagSelection } from '../calls/tags/select.js';
import type { Catalog } from '../catalog/catalog.js';
import { splitFqcn } from '../catalog/plugins.js';
import type { Resolution } from '../catalog/resolve-module.js';
import { actionOf, nameOf, type Task } from '../content/task.js';
import type { Project } from '../project/open.js';
import { providesModule } from '../project/provided.js';
import type { DraftTools } from '../queries/draft/draft-modules.js';
import { deviceTypesOf } from '../queries/probe/identity.js';
import { Prober } from '../queries/probe/prober.js';
import type { RealResults } from '../queries/real-results.js';
import { writtenPlace, type WrittenPlace } from '../queries/written/place.js';
import type { Workspace } from '../source/workspace.js';
import { bypassOf } from './bypass/bypass.js';
import { planCover, type CoverPlan } from './cover/plan.js';
import { predictCover } from './cover/predict.js';
import { warnOfLostJobs } from './lost-jobs.js';
import { judgeModules, type Judgement, type Judgements, type Use } from './module-status.js';
import { Expectations, type NeedSettings } from './need.js';
import { warnOfPlatformRelease } from './on-platform.js';
import { playbookRows, selectedPlaybookRows } from './playbook-rows.js';
import { summarise } from './summary.js';
import { isWorse, reportedAsOf, strayCollection, strayLibrary, worstLoadOf } from './task-status.js';
import type { CollectionRow, Coverage, ModuleRow, TaskRow, Verdict } from './types.js';
import { checkRequirements, isNamed } from './unmet-requirements.js';
import { noteCollections } from './used-collections.js';

/** What `cover` is given beside the options of a scan. */
export interface CoverRequest {
  readonly into?: string;
  readonly results?: RealResults;
  readonly prune?: boolean;
  readonly rename?: boolean;
  /** Whether to work out which nodes get other names, as only `cover` shows. */
  readonly listsNames?: boolean;
}

export interface Assessment {
  readonly coverage: Coverage;
  readonly plan: CoverPlan;
  readonly place: WrittenPlace;
}

/** Gives each task its status, and plans the missing queries. It needs no call graph, so `scan` never loads one. */
export function assess(
  project: Project,
  all: Calls,
  settings: NeedSettings,
  request: CoverRequest = {},
  selection?: TagSelection,
): Promise<Assessment> {
  const calls = selection?.calls ?? all;
  return withJq(async (jq) => {
    const tools = { project, jq, prober: new Prober(project, jq) };
    const expectations = new Expectations(project, settings);
    const [used, own] = [usesOf([...calls.loads.values()]), project.isWhole ? ownModules(project.catalog) : []];
    const place = await writtenPlace(project.loader, request.into);
    // `cover` knows no tags, so its plan is for every task.
    const planned = selection ? usesOf([...all.loads.values()]) : used;
    const judge = async (): Promise<Judgements> => {
      const judgements = await judgeModules(project.workspace, usesOf([used, own]), tools.prober, expectations);
      if (project.release === undefined) await warnOfPlatformRelease(project, calls, expectations, jq, judgements);
      return judgements;
    };
    // Neither rests on the other, so one goes on while jq works for the other.
    const [judgements, plan] = await Promise.all([
      judge(),
      planCover(tools, expectations, { ...request, uses: planned, place, results: request.results ?? new Map() }),
    ]);
    return { coverage: coverageOf(tools, calls, own, judgements, plan, selection), plan, place };
  });
}

function coverageOf(
  tools: DraftTools,
  calls: Calls,
  own: readonly Use[],
  judgements: Judgements,
  plan: CoverPlan,
  selection: TagSelection | undefined,
): Coverage {
  const { project } = tools;
  const { workspace, catalog, declared, isWhole } = project;
  const { release } = catalog.core;
  const judge = ({ resolution }: Use): Verdict => judgements.get(resolution)?.verdict as Verdict;
  warnOfLostJobs(workspace.diagnostics, calls, judgements);

  const modules = new Map<string, { judgement: Judgement; tasks: number }>();
  const collections = new Map(calls.collections);
  const noted = new Set<Resolution>();
  const note = (use: Use, task?: Task): void => {
    const { module } = use.resolution;
    if (noted.has(use.resolution)) {
      const row = module === null ? undefined : modules.get(module);
      if (row && task) row.tasks++;
      return;
    }
    noted.add(use.resolution);
    noteCollections(collections, use, task);
    if (module === null) return;
    const judgement = judgements.get(use.resolution) as Judgement;
    const row = remember(modules, module, () => ({ judgement, tasks: 0 }));
    if (task) row.tasks++;
    if (isWorse(judgement.verdict, row.judgement.verdict)) row.judgement = judgement;
  };

  const warned = new Set<string>();
  const rowOf = (task: Task): TaskRow => {
    const { load, verdict } = worstLoadOf(task, calls.loadsOf(task), judge, release, workspace);
    note(load, task);
    const isProvided =
      (verdict.reason === 'module-missing' || verdict.reason === 'collection-missing') &&
      providesModule(project.config.provided, task.action ?? '', load.resolution);
    const detail =
      (isProvided &&
        `${verdict.detail} The config says that it exists at run time, but only its files can show a query.`) ||
      (verdict.reason === 'module-missing' && strayLibrary(workspace, catalog.rootScope, task)) ||
      (verdict.reason === 'collection-missing' &&
        strayCollection(workspace, catalog.rootScope, load.resolution.missingCollection ?? '')) ||
      verdict.detail;
    for (const message of load.resolution.deprecations) {
      if (warned.has(message)) continue;
      warned.add(message);
      workspace.diagnostics.add(task.path, problem('info', 'module-deprecated', task.line, message));
    }
    const { id, line } = task;
    const caller = load.caller ? { file: workspace.label(load.caller.path), line: load.caller.line } : null;
    const [module, reportedAs] = [load.resolution.module, reportedAsOf(task, load, release)];
    const bypass = bypassOf(task, module);
    const row: TaskRow = {
      id,
      file: workspace.label(task.path),
      line,
      name: nameOf(task),
      action: actionOf(task),
      module,
      reportedAs,
      redirects: load.resolution.redirects,
      status: verdict.status,
      reason: verdict.reason,
      detail,
      query: verdict.query,
      caller,
    };
    const isPossible = selection?.possible.has(task);
    return bypass || isPossible ? { ...row, ...(bypass && { bypass }), ...(isPossible && { possible: true }) } : row;
  };

  const rows = new Map<Task, TaskRow>();
  for (const task of calls.loads.keys()) rows.set(task, rowOf(task));
  const tasks = [...rows.values()].sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
  for (const use of own) note(use);
  const source = catalog.sourceCollection;
  if (source) collections.set(source.name, { found: source });
  checkRequirements(project, collections);
  for (const { name } of declared.filter(isNamed))
    remember(collections, name, () => ({ found: catalog.rootScope.collections.get(name) }));

  const afterCover = predictCover(tools, calls, plan, rows, judge);
  return {
    format: 'playgraph-coverage',
    version: 1,
    source: { ...workspace.source.info, collection: isWhole ? (source?.name ?? null) : null },
    ansibleCore: `2.${release}`,
    ...(selection && { tags: { ...selection.request, idle: selection.idle.map(({ tag }) => tag) } }),
    summary: summarise(tasks),
    ...(afterCover && { afterCover }),
    tasks,
    modules: moduleRows(modules),
    playbooks: selection ? selectedPlaybookRows(workspace, selection, rows) : playbookRows(workspace, calls, rows),
    collections: collectionRows(workspace, collections),
    diagnostics: workspace.diagnostics.sorted(),
  };
}

/** One use for each resolution. */
function usesOf(lists: readonly (readonly Use[])[]): Use[] {
  const uses = new Map<Resolution, Use>();
  for (const all of lists) for (const use of all) uses.set(use.resolution, use);
  return [...uses.values()];
}

/** The source collection's modules. A file that routing hides is no module of its own. */
function ownModules({ sourceCollection, rootScope }: Catalog): Use[] {
  if (!sourceCollection) return [];
  return sourceCollection.pluginNames('modules').flatMap((name) => {
    const fqcn = `${sourceCollection.name}.${name}`;
    const resolution = rootScope.resolve(fqcn);
    return resolution.module === fqcn && !resolution.failure ? { resolution, collections: rootScope.collections } : [];
  });
}

function moduleRows(modules: ReadonlyMap<string, { judgement: Judgement; tasks: number }>): ModuleRow[] {
  return [...modules]
    .map(([fqcn, { judgement, tasks }]) => {
      const { verdict, need, probe } = judgement;
      const deviceTypes = probe ? deviceTypesOf(probe) : [];
      return { fqcn, collection: splitFqcn(fqcn)[0], tasks, deviceTypes, ...verdict, need };
    })
    .sort((a, b) => compareText(a.fqcn, b.fqcn));
}

function collectionRows({ files }: Workspace, collections: ReadonlyMap<string, CollectionUse>): CollectionRow[] {
  return [...collections]
    .map(([name, { found }]) => {
      const path = found && embeddedFileOf(found.path);
      const queryDigest = path && files.isFile(path) ? digestOfQueries(files.read(path).text ?? '') : undefined;
      return {
        name,
        version: found?.version ?? null,
        installed: found !== undefined,
        ...(queryDigest && { queryDigest }),
      };
    })
    .sort((a, b) => compareText(a.name, b.name));
}
