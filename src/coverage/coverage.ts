import { embeddedFileOf } from '../awx/choose-query-file.js';
import { digestOfQueries } from '../awx/query-file.js';
import { groupBy, remember } from '../base/maps.js';
import { compareText } from '../base/order.js';
import type { CollectionUse } from '../calls/calls.js';
import type { TagSelection } from '../calls/tags/select.js';
import { listedAs } from '../catalog/built-in/read.js';
import type { Need } from '../catalog/modules/need/judge.js';
import { splitFqcn } from '../catalog/plugins.js';
import type { Resolution } from '../catalog/resolve-module.js';
import type { Project } from '../project/open.js';
import type { Workspace } from '../source/workspace.js';
import { hasExternalQueries } from './external-queries.js';
import type { JudgedCalls } from './judge-calls.js';
import type { Judgement } from './module-status.js';
import { playbookRows } from './playbook-rows.js';
import { STATUS_REVISION } from './revisions.js';
import { summarise } from './summary.js';
import { isWorse } from './task-status.js';
import type { AfterCover, CollectionRow, Coverage, ModuleRow, PlaybookRow, TaskRow, Verdict } from './types.js';
import { checkRequirements, isNamed } from './unmet-requirements.js';
import { collectionsUsed } from './used-collections.js';

/** The result of a scan: the judged tasks, and their totals by module, playbook and collection. */
export function coverageOf(
  project: Project,
  judged: JudgedCalls,
  selection: TagSelection | undefined,
  afterCover?: AfterCover,
): Coverage {
  const { workspace, catalog, declared, isWhole } = project;
  const { calls, rows, loads } = judged;
  const byFile = groupBy(rows.values(), ({ file }) => file);
  const tasks = [...byFile.keys()].sort().flatMap((file) => byFile.get(file)?.sort((a, b) => a.line - b.line) ?? []);
  const collections = collectionsUsed(project, calls, loads);
  checkRequirements(project, collections);
  for (const { name } of declared.filter(isNamed))
    remember(collections, name, () => ({ found: catalog.rootScope.collections.get(name) }));
  let playbooks: PlaybookRow[] | undefined;
  return {
    format: 'playgraph-coverage',
    version: 1,
    source: { ...workspace.source.info, collection: isWhole ? (catalog.sourceCollection?.name ?? null) : null },
    statusRevision: STATUS_REVISION,
    ansibleCore: `2.${catalog.core.release}`,
    ...(selection && { tags: { ...selection.request, idle: selection.idle.map(({ tag }) => tag) } }),
    ...(hasExternalQueries(project) && { hasExternalQueries: true }),
    summary: summarise(tasks),
    ...(afterCover && { afterCover }),
    tasks,
    modules: moduleRows(judged),
    // Text, Markdown and CSV do not show these rows, and each takes a search of all that its playbook reaches.
    get playbooks() {
      return (playbooks ??= playbookRows(workspace, calls, selection, rows));
    },
    collections: collectionRows(workspace, collections),
    diagnostics: workspace.diagnostics.sorted(),
  };
}

/** A module that playbooks see in different versions gets the worst of its verdicts. */
function moduleRows({ judgements, loads, rows, own }: JudgedCalls): ModuleRow[] {
  const modules = new Map<string, { judgement: Judgement; tasks: number }>();
  const note = (resolution: Resolution, tasks: number): void => {
    if (resolution.module === null) return;
    const judgement = judgements.get(resolution) as Judgement;
    const row = remember(modules, resolution.module, () => ({ judgement, tasks: 0 }));
    row.tasks += tasks;
    if (isWorse(judgement.verdict, row.judgement.verdict)) row.judgement = judgement;
  };
  const counts = new Map<Resolution, number>();
  loads.forEach(({ resolution }) => counts.set(resolution, (counts.get(resolution) ?? 0) + 1));
  counts.forEach((tasks, resolution) => note(resolution, tasks));
  for (const { resolution } of own) note(resolution, 0);
  const needing = new Set(own.map(({ resolution }) => resolution.module));
  const exempt = new Map<string | null, TaskRow>();
  rows.forEach((row) => {
    if (row.status !== 'exempt') needing.add(row.module);
    else if (!exempt.has(row.module)) exempt.set(row.module, row);
  });
  // A module lacks no query if none of its tasks needs one, as when each works on the inventory host.
  const verdictOf = (fqcn: string, verdict: Verdict): Verdict => {
    const lacksQuery = verdict.query === null && (verdict.status === 'uncovered' || verdict.status === 'blocked');
    const row = lacksQuery && !needing.has(fqcn) ? exempt.get(fqcn) : undefined;
    return row ? { status: 'exempt', reason: row.reason, detail: row.detail, query: null } : verdict;
  };
  return [...modules]
    .map(([fqcn, { judgement, tasks }]) => {
      const { verdict, need, facts, collections } = judgement;
      const { deviceTypes = [], naming } = facts ?? {};
      const [collection] = splitFqcn(fqcn);
      const assumed = collections.get(collection)?.isAssumed ? { assumed: true as const } : {};
      return {
        fqcn,
        collection,
        tasks,
        deviceTypes,
        ...(naming && { naming }),
        ...verdictOf(fqcn, verdict),
        ...assumed,
        need: need as Need,
      };
    })
    .sort((a, b) => compareText(a.fqcn, b.fqcn));
}

function collectionRows({ files }: Workspace, collections: ReadonlyMap<string, CollectionUse>): CollectionRow[] {
  return [...collections]
    .map(([name, { found }]) => {
      const path = found && embeddedFileOf(found.path);
      const ofFile = path && files.isFile(path) ? digestOfQueries(files.read(path).text ?? '') : undefined;
      const queryDigest = found?.isAssumed ? listedAs(name)?.queryDigest : ofFile;
      return {
        name,
        version: found?.version ?? null,
        installed: found !== undefined && !found.isAssumed,
        ...(found?.isAssumed && { assumed: true as const }),
        ...(queryDigest && { queryDigest }),
      };
    })
    .sort((a, b) => compareText(a.name, b.name));
}
