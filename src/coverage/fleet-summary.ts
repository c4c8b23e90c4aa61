import { groupBy, remember } from '../base/maps.js';
import { compareText } from '../base/order.js';
import type { Calls } from '../calls/calls.js';
import type { Project } from '../project/open.js';
import type { ListedSource } from '../source/source-list.js';
import type { Fleet, FleetSource, SourceFigures, SourceMetadata } from './fleet.js';
import { verdict } from './module-status.js';
import { totalOf } from './summary.js';
import { judgeTask } from './task-status.js';
import type { Coverage } from './types.js';

/** Adds up the sources. Each one's metadata is asked for in turn, and only a row of it is kept. */
export function summariseFleet<Entry extends ListedSource>(
  entries: readonly Entry[],
  metadataOf: (entry: Entry) => SourceMetadata,
  shard: string | null,
): Fleet {
  const objects = new Map<string, number>();
  const modules = new Map<string, { fqcn: string; repositories: number; tasks: number }>();
  const sources = entries.map((entry): FleetSource => {
    const metadata = metadataOf(entry);
    const row = { name: entry.name, folder: `results/${entry.folder}`, location: entry.location };
    if (metadata.status === 'failed')
      return {
        ...row,
        commit: null,
        status: 'failed',
        cause: metadata.cause,
        summary: null,
        objects: null,
        errors: null,
      };
    const { commit, summary, errors, accepted, assumed } = metadata;
    for (const [kind, amount] of Object.entries(metadata.objects)) objects.set(kind, (objects.get(kind) ?? 0) + amount);
    for (const { fqcn, tasks } of metadata.wanted) {
      const module = remember(modules, fqcn, () => ({ fqcn, repositories: 0, tasks: 0 }));
      module.repositories++;
      module.tasks += tasks;
    }
    return {
      ...row,
      commit,
      status: 'ok',
      cause: null,
      summary,
      objects: metadata.objects,
      errors,
      ...(accepted && { accepted }),
      ...(assumed && { assumed }),
    };
  });
  const failed = sources.filter(({ status }) => status === 'failed').length;
  return {
    format: 'playgraph-batch',
    version: 1,
    shard,
    totals: {
      sources: sources.length,
      ok: sources.length - failed,
      failed,
      ...totalOf(sources.flatMap(({ summary }) => summary ?? [])),
      objects: Object.fromEntries(objects),
    },
    sources,
    modules: [...modules.values()].sort(
      (a, b) => b.repositories - a.repositories || b.tasks - a.tasks || compareText(a.fqcn, b.fqcn),
    ),
  };
}

export function acceptedTasksOf({ tasks }: Coverage): Pick<SourceFigures, 'accepted'> {
  const rows = tasks.flatMap(({ file, line, name, status, accepted }) =>
    accepted === undefined ? [] : { file, line, name, status, accepted },
  );
  return rows.length > 0 ? { accepted: rows } : {};
}

export function assumedCollectionsOf({ collections }: Coverage): Pick<SourceFigures, 'assumed'> {
  const versions = collections.filter(({ assumed }) => assumed).map(({ name, version }) => [name, version] as const);
  return versions.length > 0 ? { assumed: Object.fromEntries(versions) } : {};
}

/**
 * A task counts only if a query would cover it: not with `no_log`, say, or a module that no key can match. Nor does one
 * that the config accepts as a gap.
 */
export function wantedQueries(
  { workspace, catalog }: Project,
  calls: Calls,
  { tasks }: Coverage,
): SourceFigures['wanted'] {
  const withQuery = { verdict: verdict('covered', null, null) };
  const isFree = new Set(
    [...calls.loads.keys()]
      .filter((task) =>
        calls
          .loadsOf(task)
          .every((load) => judgeTask(task, load, withQuery, catalog.core.release, workspace).status === 'covered'),
      )
      .map(({ id }) => id),
  );
  const waiting = tasks.filter(
    ({ id, status, reason, reportedAs, accepted }) =>
      status === 'uncovered' &&
      accepted === undefined &&
      reason !== 'local-module' &&
      reportedAs?.split('.').length === 3 &&
      isFree.has(id),
  );
  return Array.from(
    groupBy(waiting, ({ module }) => module ?? ''),
    ([fqcn, rows]) => ({ fqcn, tasks: rows.length }),
  );
}
