import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { makeFolder } from '../../base/atomic-write.js';
import { PlaygraphError } from '../../base/errors.js';
import { compareText } from '../../base/order.js';
import type { Progress, Warn } from '../../base/progress.js';
import type { SourceMetadata, SourceOutcome } from '../../coverage/fleet.js';
import { openProject } from '../../project/open.js';
import { givenIn } from '../../project/options/row.js';
import { warnOfIdleCache } from '../../project/pulls.js';
import type { ProjectSettings } from '../../project/settings.js';
import { digestOf, type ListedSource } from '../../source/source-list.js';
import { warnIgnored } from '../check-options.js';
import { settingsOf, type SourceOptions } from '../options.js';
import type { Inputs } from './inputs.js';
import { Results } from './results-folder.js';
import { requireRoomForSummary } from './summary-files.js';

export interface RunOptions {
  /** How many sources to scan at once. By default one for each core. */
  readonly jobs?: number;
  /** Seconds for each source. By default 600. */
  readonly timeout?: number;
  /** `I/N`: scan only part I of N, counted from 1. */
  readonly shard?: string;
  /** Scan nothing, but join these outputs of shards with what the output itself holds. */
  readonly merge?: readonly string[];
}

/** What to scan, and how. */
export interface BatchWork<Entry extends ListedSource> {
  readonly entries: readonly Entry[];
  /** A digest of all that decides a source's result, apart from its content. */
  optionsOf(entry: Entry): string;
  /** Whether the source and all else that an earlier scan read are still as they were. */
  isUnchanged(entry: Entry, inputs: Inputs, commit: string | null): Promise<boolean>;
  scan(entry: Entry, folder: string): Promise<SourceOutcome>;
  /** Is called once a source has its result. */
  onDone?(entry: Entry): void;
}

export const DEFAULT_TIMEOUT = 600;
const BAR = 20;

/** Gives each source a result in the output: an earlier run's, a merged shard's or a new one. */
export async function runBatch<Entry extends ListedSource>(
  work: BatchWork<Entry>,
  output: string,
  { jobs = availableParallelism(), merge }: RunOptions,
  progress: Progress,
): Promise<(entry: Entry) => SourceMetadata> {
  const results = new Results(makeFolder(output));
  requireRoomForSummary(output);
  const shards = merge?.map((folder) => new Results(folder));
  const describe = (entry: Entry, outcome: SourceOutcome): SourceMetadata => ({
    format: 'playgraph-source',
    version: 1,
    name: entry.name,
    location: entry.location,
    ref: entry.ref ?? null,
    license: entry.license ?? null,
    ...outcome,
    digests: { source: entry.identity, options: work.optionsOf(entry) },
  });
  const missing = (entry: Entry): SourceMetadata =>
    describe(entry, {
      status: 'failed',
      cause: entry.error ?? 'None of the merged folders has a result for it. Run its shard, and merge again.',
    });

  const scan = async (entry: Entry): Promise<SourceMetadata> => {
    const earlier = entry.error ? undefined : results.find(entry);
    if (earlier?.status === 'ok' && earlier.digests.options === work.optionsOf(entry)) {
      const inputs = results.inputsOf(entry);
      if (inputs && (await work.isUnchanged(entry, inputs, earlier.commit))) return (results.clean(entry), earlier);
    }
    return results.put(entry, async (folder) =>
      entry.error ? missing(entry) : describe(entry, await work.scan(entry, folder)),
    );
  };
  const take = async (entry: Entry): Promise<SourceMetadata> => {
    const found = [...(shards ?? []), results].flatMap((from) => {
      const metadata = from.find(entry);
      return metadata ? { from, metadata } : [];
    });
    const best = found.find(({ metadata }) => metadata.status === 'ok') ?? found[0];
    if (best?.from === results) return best.metadata;
    return results.put(entry, (folder) => (best?.from.copyTo(entry, folder), best?.metadata ?? missing(entry)));
  };
  // Another run may replace a folder later, so the summary is made of what this one saw.
  const done = new Map<Entry, SourceMetadata>();
  const settle = async (entry: Entry): Promise<void> => {
    done.set(entry, await results.locked(entry, () => (shards ? take : scan)(entry)));
    work.onDone?.(entry);
  };
  await inParallel(work.entries, Math.ceil(Number(jobs)), settle, progress);
  return (entry) => done.get(entry) ?? missing(entry);
}

export function digestOfOptions(options: object): string {
  return digestOf(givenIn(options).sort(([a], [b]) => compareText(a, b)));
}

export function requireOutputs(folders: readonly string[], unused: object, warn: Warn): void {
  warnIgnored(unused, Object.keys(unused), 'with --merge, which scans nothing', warn);
  for (const folder of folders) {
    if (!existsSync(join(folder, 'results')) && !existsSync(join(folder, 'summary.json')))
      throw new PlaygraphError(`--merge ${folder} is not the output of a batch. Check the path.`);
  }
}

/**
 * An option that can't be used would fail every source alike, so it is tried once on no source. That also pulls the
 * images which all sources share, and leaves their digests in `pulls`.
 */
export async function requireUsable(shared: SourceOptions, run: ProjectSettings, pullsMore = false): Promise<void> {
  const { warn, progress, pulls, cacheFlags } = run;
  const own = settingsOf('batch', { ...shared, from: undefined, install: false, onWarning: () => {} });
  const settings = { ...own, pulls, progress };
  using project = await openProject({ text: '' }, settings, 'collections');
  if (!pullsMore) warnOfIdleCache({ collectionsPaths: own.collectionsPaths, cacheFlags, warn }, project.config);
  for (const { file, message } of project.workspace.diagnostics.sorted()) if (file === '.') warn(message);
}

/** A source's shard follows from its name, so it stays when the list is reordered or grows. */
export function shardFilter(shard: string | undefined): (name: string) => boolean {
  const [, index = 0, total = 0] = /^(\d+)\/(\d+)$/.exec(shard ?? '1/1')?.map(Number) ?? [];
  if (index < 1 || index > total)
    throw new PlaygraphError(`--shard ${shard} is not a valid shard. Give I/N, with I from 1 to N.`);
  return (name) => parseInt(digestOf(name).slice(0, 12), 16) % total === index - 1;
}

async function inParallel<Entry extends ListedSource>(
  entries: readonly Entry[],
  jobs: number,
  work: (entry: Entry) => Promise<unknown>,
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
