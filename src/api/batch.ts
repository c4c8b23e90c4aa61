import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { makeFolder, writeWhole } from '../base/atomic-write.js';
import { PlaygraphError } from '../base/errors.js';
import { compareText } from '../base/order.js';
import type { Progress, Warn } from '../base/progress.js';
import { Scratch } from '../base/scratch-folders.js';
import { summariseFleet } from '../coverage/fleet-summary.js';
import type { Fleet, SourceMetadata, SourceOutcome } from '../coverage/fleet.js';
import { withProject } from '../project/open.js';
import { renderFleetHtml, renderFleetMarkdown } from '../report/fleet.js';
import { renderJson } from '../report/json.js';
import { digestOf, readList, type ListedSource } from '../source/source-list.js';
import { Results } from './batch/results-folder.js';
import { runSource } from './batch/spawn-worker.js';
import { givenIn, warnIgnored } from './check-options.js';
import { settingsOf, type SampleOptions, type SourceOptions, type TagOptions } from './options.js';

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
  const { warn, progress } = settingsOf('batch', options);
  const { jobs = availableParallelism(), timeout = DEFAULT_TIMEOUT, shard, merge } = options;
  const shared = resultOptionsOf(options);
  const isMine = shardFilter(shard);
  if (merge) requireOutputs(merge, { ...shared, timeout: options.timeout }, warn);
  else await requireUsable(shared, warn);

  const scratch = new Scratch();
  try {
    const entries = (await readList(list, await scratch.folder())).filter(isMine);
    const results = new Results(makeFolder(output));
    const shards = merge?.map((folder) => new Results(folder));
    const settings = digestOf(Object.entries(shared).sort(([a], [b]) => compareText(a, b)));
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

    const scan = async (entry: ListedSource): Promise<SourceMetadata> => {
      const earlier = results.find(entry);
      if (earlier?.status === 'ok' && earlier.digests.options === settings) return (results.clean(entry), earlier);
      const relay: Warn = (message) => warn(`${entry.name}: ${message}`);
      return results.put(entry, async (folder) =>
        entry.error
          ? missing(entry)
          : describe(entry, await runSource({ entry, options: shared, folder }, Number(timeout), relay)),
      );
    };
    const take = async (entry: ListedSource): Promise<SourceMetadata> => {
      const found = [...(shards ?? []), results].flatMap((from) => {
        const metadata = from.find(entry);
        return metadata ? { from, metadata } : [];
      });
      const best = found.find(({ metadata }) => metadata.status === 'ok') ?? found[0];
      if (best?.from === results) return best.metadata;
      return results.put(entry, (folder) => (best?.from.copyTo(entry, folder), best?.metadata ?? missing(entry)));
    };
    // Another run may replace a folder later, so the summary is made of what this one saw.
    const done = new Map<ListedSource, SourceMetadata>();
    const work = async (entry: ListedSource): Promise<unknown> =>
      done.set(entry, await results.locked(entry, () => (shards ? take : scan)(entry)));
    await inParallel(entries, Math.ceil(Number(jobs)), work, progress);

    const fleet = summariseFleet(entries, (entry) => done.get(entry) ?? missing(entry), shard ?? null);
    await writeWhole(join(output, 'report.html'), renderFleetHtml(fleet));
    await writeWhole(join(output, 'report.md'), renderFleetMarkdown(fleet));
    await writeWhole(join(output, 'summary.json'), renderJson(fleet));
    return fleet;
  } finally {
    scratch.remove();
  }
}

function resultOptionsOf(options: BatchOptions): ResultOptions {
  const ofTheRun = ['jobs', 'timeout', 'shard', 'merge', 'onProgress', 'onWarning'];
  return Object.fromEntries(givenIn(options).filter(([key]) => !ofTheRun.includes(key)));
}

function requireOutputs(folders: readonly string[], unused: object, warn: Warn): void {
  warnIgnored(unused, Object.keys(unused), 'with --merge, which scans nothing', warn);
  for (const folder of folders) {
    if (!existsSync(join(folder, 'results')) && !existsSync(join(folder, 'summary.json')))
      throw new PlaygraphError(`--merge ${folder} is not the output of a batch. Check the path.`);
  }
}

/** An option that can't be used would fail every source alike, so it is tried once on no source. */
async function requireUsable(shared: ResultOptions, warn: Warn): Promise<void> {
  if (!shared.dataset) warnIgnored(shared, ['context', 'multiTask'], 'without --dataset', warn);
  else warnIgnored(shared, ['tags', 'skipTags'], 'on the samples of --dataset', warn);
  const settings = settingsOf('batch', { ...shared, from: undefined, install: false, onWarning: () => {} });
  const said = await withProject({ text: '' }, settings, 'collections', ({ workspace }) =>
    workspace.diagnostics.sorted(),
  );
  for (const { file, message } of said) if (file === '.') warn(message);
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
  progress: Progress,
): Promise<void> {
  const running = new Set<string>();
  let done = 0;
  const show = (): void => {
    const bar = '#'.repeat(Math.floor((BAR * done) / entries.length)).padEnd(BAR, '-');
    progress(`[${bar}] ${done}/${entries.length} ${[...running].join(', ')}`);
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
export interface ResultOptions extends SourceOptions, TagOptions, Pick<SampleOptions, 'context' | 'multiTask'> {
  /** Also write each source's samples, as `ftdata.jsonl`. */
  readonly dataset?: boolean;
}
