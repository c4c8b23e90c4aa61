import { Scratch } from '../base/scratch-folders.js';
import { summariseFleet } from '../coverage/fleet-summary.js';
import type { Fleet, SourceOutcome } from '../coverage/fleet.js';
import { fleetReportOf } from '../report/fleet.js';
import { readList, type ListedSource } from '../source/source-list.js';
import {
  DEFAULT_TIMEOUT,
  digestOfOptions,
  OF_THE_RUN,
  requireOutputs,
  requireUsable,
  runBatch,
  shardFilter,
  writeSummary,
  type RunOptions,
} from './batch/run.js';
import { Workers } from './batch/workers.js';
import { givenIn, warnIgnored } from './check-options.js';
import { settingsOf, type SampleOptions, type SourceOptions, type TagOptions } from './options.js';

export interface BatchOptions extends ResultOptions, RunOptions {}

/** The options that decide what a source's folder holds. */
export interface ResultOptions extends SourceOptions, TagOptions, Pick<SampleOptions, 'context' | 'multiTask'> {
  /** Also write each source's samples, as `ftdata.jsonl`. */
  readonly dataset?: boolean;
}

/** Scans each source of a list into a folder, and gives the summary. Sources that an earlier run finished are kept. */
export async function batch(list: string, output: string, options: BatchOptions = {}): Promise<Fleet> {
  const { warn, progress } = settingsOf('batch', options);
  const { timeout = DEFAULT_TIMEOUT, shard, merge } = options;
  const shared: ResultOptions = Object.fromEntries(givenIn(options).filter(([key]) => !OF_THE_RUN.includes(key)));
  const isMine = shardFilter(shard);
  if (merge) {
    requireOutputs(merge, { ...shared, timeout: options.timeout }, warn);
  } else {
    if (!shared.dataset) warnIgnored(shared, ['context', 'multiTask'], 'without --dataset', warn);
    else warnIgnored(shared, ['tags', 'skipTags'], 'on the samples of --dataset', warn);
    await requireUsable(shared, warn);
  }

  const scratch = new Scratch();
  try {
    const entries = (await readList(list, await scratch.folder())).filter(({ name }) => isMine(name));
    const [workers, digest] = [new Workers(Number(timeout)), digestOfOptions(shared)];
    const scan = (entry: ListedSource, folder: string): Promise<SourceOutcome> =>
      workers.scan({ entry, options: shared, folder }, (message) => warn(`${entry.name}: ${message}`));
    const metadataOf = await runBatch({ entries, optionsOf: () => digest, scan }, output, options, progress);
    const fleet = summariseFleet(entries, metadataOf, shard ?? null);
    await writeSummary(output, fleet, fleetReportOf(fleet));
    return fleet;
  } finally {
    scratch.remove();
  }
}
