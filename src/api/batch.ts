import { Scratch } from '../base/scratch-folders.js';
import { summariseFleet } from '../coverage/fleet-summary.js';
import type { Fleet, SourceOutcome } from '../coverage/fleet.js';
import { takenBy } from '../project/options/row.js';
import { OF_EACH_SOURCE } from '../project/options/table.js';
import { fleetReportOf } from '../report/fleet.js';
import { readList, type ListedSource } from '../source/source-list.js';
import { CurrentInputs, type Inputs } from './batch/inputs.js';
import { RemoteRefs } from './batch/remote-refs.js';
import {
  DEFAULT_TIMEOUT,
  digestOfOptions,
  requireOutputs,
  requireUsable,
  runBatch,
  shardFilter,
  type RunOptions,
} from './batch/run.js';
import { resultReaderOf, writeSummary } from './batch/summary-files.js';
import { Workers, type ResultOptions } from './batch/workers.js';
import { warnIgnored } from './check-options.js';
import { batchCoverOf } from './cover-command.js';
import { settingsOf } from './options.js';

export interface BatchOptions extends ResultOptions, RunOptions {}

/** Scans each source of a list into a folder, and gives the summary. An earlier run's results are kept while their inputs are the same. */
export async function batch(list: string, output: string, options: BatchOptions = {}): Promise<Fleet> {
  const settings = settingsOf('batch', options);
  const { warn, progress, pulls } = settings;
  const { timeout = DEFAULT_TIMEOUT, shard, merge } = options;
  const shared: ResultOptions = takenBy(OF_EACH_SOURCE, options);
  const isMine = shardFilter(shard);
  if (merge) {
    requireOutputs(merge, { ...shared, timeout: options.timeout }, warn);
  } else {
    if (!shared.dataset) warnIgnored(shared, ['context', 'multiTask'], 'without --dataset', warn);
    else warnIgnored(shared, ['tags', 'skipTags'], 'on the samples of --dataset', warn);
    await requireUsable(shared, settings);
  }

  using scratch = new Scratch();
  const entries = (await readList(list, await scratch.folder())).filter(({ name }) => isMine(name));
  const [workers, digest] = [new Workers(Number(timeout)), digestOfOptions({ ...shared, ...pulls.digests })];
  const [current, refs] = [new CurrentInputs(output, shared), new RemoteRefs(Number(timeout), warn)];
  const isUnchanged = async ({ source, ref }: ListedSource, inputs: Inputs, commit: string | null): Promise<boolean> =>
    current.match(source, inputs) && (commit === null || refs.isAt(source ?? '', ref ?? shared.ref, commit));
  const scan = (entry: ListedSource, folder: string): Promise<SourceOutcome> =>
    workers.scan({ entry, options: shared, folder, pulls, inputs: current.contextOf(entry.source) }, (message) =>
      warn(`${entry.name}: ${message}`),
    );
  const metadataOf = await runBatch({ entries, optionsOf: () => digest, isUnchanged, scan }, output, options, progress);
  const fleet = summariseFleet(entries, metadataOf, shard ?? null);
  const given = new Map(entries.map(({ folder, source }) => [`results/${folder}`, source]));
  const { renderBatchHtml } = await import('../report/html/batch-report.js');
  const page = renderBatchHtml(fleet, resultReaderOf(output), ({ folder }, coverage) =>
    batchCoverOf(given.get(folder), shared, coverage),
  );
  await writeSummary(output, fleet, fleetReportOf(fleet), page);
  return fleet;
}
