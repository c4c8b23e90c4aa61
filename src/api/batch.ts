import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { makeFolder, writeWhole } from '../base/atomic-write.js';
import { PlaygraphError } from '../base/errors.js';
import { compareText } from '../base/order.js';
import { Scratch } from '../base/scratch-folders.js';
import { summariseFleet } from '../coverage/fleet-summary.js';
import type { Fleet, SourceMetadata, SourceOutcome } from '../coverage/fleet.js';
import { withProject } from '../project/open.js';
import { renderFleetHtml, renderFleetMarkdown } from '../report/fleet.js';
import { renderJson } from '../report/json.js';
import { digestOf, readList, type ListedSource } from '../source/source-list.js';
import { Results } from './batch/results-folder.js';
import { runSource } from './batch/spawn-worker.js';
import { settingsOf, type SampleOptions, type SourceOptions } from './options.js';

export interface BatchOptions extends ResultOptions {
  /** How many sources to scan at once. By default one for each core. */
  readonly jobs?: number;
  /** Seconds for each source. By default 600. */
  readonly timeout?: number;
  /** `I/N`: scan only part I of N, counted from 1. */
  readonly shard?: string;
  /** Scan nothing, but join these outputs of shards with what the output itself holds. */
  readonly merge?: readonly string[];
}

const DEFAULT_TIMEOUT = 600;
const BAR = 20;

/** Scans each source of a list into a folder, and gives the summary. Sources that an earlier run finished are kept. */
export async function batch(list: string, output: string, options: BatchOptions = {}): Promise<Fleet> {
  const { jobs = availableParallelism(), timeout = DEFAULT_TIMEOUT, shard, merge, onProgress, ...shared } = options;
  const isMine = shardFilter(shard);
  for (const folder of merge ?? []) {
    if (!existsSync(join(folder, 'results')) && !existsSync(join(folder, 'summary.json')))
      throw new PlaygraphError(`--merge ${folder} is not the output of a batch. Check the path.`);
  }
  // An option that can't be used would fail every source alike.
  if (!merge)
    await withProject(
      { text: '' },
      settingsOf({ ...shared, from: undefined, install: false }),
      'collections',
      () => {},
    );

  const scratch = new Scratch();
  try {
    const entries = (await readList(list, await scratch.folder())).filter(isMine);
    const results = new Results(makeFolder(output));
    const shards = merge?.map((folder) => new Results(folder));
    const settings = digestOf(
      Object.entries(shared)
        .filter(([, value]) => value !== undefined)
        .sort(([a], [b]) => compareText(a, b)),
    );
    const describe = (entry: ListedSource, outcome: SourceOutcome): SourceMetadata => ({
      format: 'playgraph-source',
      version: 1,
      name: entry.name,
      location: entry.location,
      ref: entry.ref ?? null,
      license: entry.license ?? null,
      ...outcome,
      digests: { source: entry.identity, options: settings },
    });
    const missing = (entry: ListedSource): SourceMetadata =>
      describe(entry, {
        status: 'failed',
        cause: entry.error ?? 'No merged output has it. Run its shard, and merge again.',
      });

    const scan = async (entry: ListedSource): Promise<unknown> => {
      const earlier = results.find(entry);
      if (earlier?.status === 'ok' && earlier.digests.options === settings) return results.clean(entry);
      return results.put(entry, async (folder) =>
        entry.error ? missing(entry) : describe(entry, await runSource({ entry, options: shared, folder }, timeout)),
      );
    };
    const take = async (entry: ListedSource): Promise<unknown> => {
      const found = [...(shards ?? []), results].flatMap((from) => {
        const metadata = from.find(entry);
        return metadata ? { from, metadata } : [];
      });
      const best = found.find(({ metadata }) => metadata.status === 'ok') ?? found[0];
      if (best?.from === results) return;
      return results.put(entry, (folder) => (best?.from.copyTo(entry, folder), best?.metadata ?? missing(entry)));
    };
    await inParallel(entries, jobs, shards ? take : scan, onProgress);

    const fleet = summariseFleet(entries, (entry) => results.find(entry) ?? missing(entry), shard ?? null);
    await writeWhole(join(output, 'report.html'), renderFleetHtml(fleet));
    await writeWhole(join(output, 'report.md'), renderFleetMarkdown(fleet));
    await writeWhole(join(output, 'summary.json'), renderJson(fleet));
    return fleet;
  } finally {
    scratch.remove();
  }
}

/** A source's shard follows from its name, so it stays when the list is reordered or grows. */
function shardFilter(shard: string | undefined): (entry: ListedSource) => boolean {
  const [, index = 0, total = 0] = /^(\d+)\/(\d+)$/.exec(shard ?? '1/1')?.map(Number) ?? [];
  if (index < 1 || index > total)
    throw new PlaygraphError(`--shard ${shard} is no part of a list. Give I/N, with I from 1 to N.`);
  return ({ name }) => parseInt(digestOf(name).slice(0, 12), 16) % total === index - 1;
}

async function inParallel(
  entries: readonly ListedSource[],
  jobs: number,
  work: (entry: ListedSource) => Promise<unknown>,
  onProgress: BatchOptions['onProgress'],
): Promise<void> {
  const running = new Set<string>();
  let done = 0;
  const show = (): void => {
    const bar = '#'.repeat(Math.floor((BAR * done) / entries.length)).padEnd(BAR, '-');
    onProgress?.(`[${bar}] ${done}/${entries.length} ${[...running].join(', ')}`);
  };
  // It is an ES module only, which the command's bundle can't require.
  const limit = (await import('p-limit')).default(jobs);
  const outcomes = await Promise.allSettled(
    entries.map((entry) =>
      limit(async () => {
        running.add(entry.name);
        show();
        await work(entry);
        running.delete(entry.name);
        done++;
        show();
      }),
    ),
  );
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}

/** The options that decide what a source's folder holds. */
export interface ResultOptions extends SourceOptions, Pick<SampleOptions, 'context' | 'multiTask'> {
  /** Also write each source's samples, as `ftdata.jsonl`. */
  readonly dataset?: boolean;
}
