import type { ControllerJob } from '../../awx/controller/read-job.js';
import type { EventBatch } from '../../awx/events/read.js';
import { problem, type Diagnostic } from '../../base/diagnostics.js';
import type { JobCheck } from '../../coverage/count/types.js';
import type { ReplayedJob } from '../../coverage/replay/losses.js';
import type { ProjectSettings } from '../../project/settings.js';
import { warnIgnored } from '../check-options.js';
import type { ReplayedFromController } from '../count/check-replayed.js';
import type { ControllerJobOptions } from '../options.js';

/** A controller's job, ready to be read. */
export interface JobToRead extends ControllerJob {
  events(): AsyncIterable<EventBatch>;
}

/** Holds replays against the rows that the controller stored. */
type Check = (jobs: readonly ReplayedFromController[]) => Promise<Map<ReplayedJob, JobCheck>>;

/** Runs work with the jobs of `--job`. Without any, no controller is asked. */
export async function withControllerJobs<T>(
  options: ControllerJobOptions,
  { warn, progress }: ProjectSettings,
  diagnostics: Diagnostic[],
  work: (jobs: readonly JobToRead[], check?: Check) => Promise<T>,
): Promise<T> {
  if (!options.job?.length) {
    warnIgnored(options, ['host'], 'without --job', warn);
    return work([]);
  }
  const [{ withController }, { readControllerJob, readJobEvents }, { countingOn, readSwitches }] = await Promise.all([
    import('../../awx/controller/client.js'),
    import('../../awx/controller/read-job.js'),
    import('../../awx/controller/counting.js'),
  ]);
  return withController(options.host ?? undefined, warn, async (client) => {
    const jobs: JobToRead[] = [];
    for (const id of new Set(options.job))
      jobs.push({
        ...(await readControllerJob(client, id, diagnostics)),
        events: () => readJobEvents(client, id, progress),
      });
    const switches = await readSwitches(client);
    const { state, because } = countingOn(switches);
    if (state === 'off')
      diagnostics.push({
        ...problem(
          'warning',
          'counting-off',
          null,
          `Counting is switched off, so the controller stores no node. ${because}`,
        ),
        file: client.host,
      });
    return work(jobs, async (replayed) =>
      (await import('../count/check-replayed.js')).checkReplayed(replayed, client, switches),
    );
  });
}
