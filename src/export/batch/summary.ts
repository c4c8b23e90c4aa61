import type { Fleet, FleetSource } from '../../coverage/fleet.js';
import { totalOf } from '../../coverage/summary.js';
import { remember } from '../../source/maps.js';
import { compareText } from '../../source/order.js';
import type { Entry, Metadata } from './types.js';

/** Adds up the sources. Each one's metadata is asked for in turn, and only a row of it is kept. */
export function summariseFleet(
  entries: readonly Entry[],
  metadataOf: (entry: Entry) => Metadata,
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
    const { commit, summary, errors } = metadata;
    for (const [kind, amount] of Object.entries(metadata.objects)) objects.set(kind, (objects.get(kind) ?? 0) + amount);
    for (const { fqcn, tasks } of metadata.wanted) {
      const module = remember(modules, fqcn, () => ({ fqcn, repositories: 0, tasks: 0 }));
      module.repositories++;
      module.tasks += tasks;
    }
    return { ...row, commit, status: 'ok', cause: null, summary, objects: metadata.objects, errors };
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
