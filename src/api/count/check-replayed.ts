import type { ControllerClient } from '../../awx/controller/client.js';
import type { ControllerJob } from '../../awx/controller/read-job.js';
import type { JsonObject } from '../../base/json.js';
import { checkContextOf, JobChecks, type JobToCheck } from '../../coverage/count/check-jobs.js';
import { outcomeOf, unreadIn } from '../../coverage/count/counted-job.js';
import type { JobCheck } from '../../coverage/count/types.js';
import type { JobQueries } from '../../coverage/job-queries.js';
import type { ReplayedJob } from '../../coverage/replay/losses.js';

export interface ReplayedFromController {
  readonly job: ControllerJob;
  readonly replayed: ReplayedJob;
  readonly queries: JobQueries;
}

/** The check of `controller --count`, for the jobs of `replay --job`. */
export async function checkReplayed(
  jobs: readonly ReplayedFromController[],
  client: ControllerClient,
  switches: JsonObject,
): Promise<Map<ReplayedJob, JobCheck>> {
  const toCheck = new Map(
    jobs.map(({ job: { id, finished, hasAllEvents }, replayed, queries }): [ReplayedJob, JobToCheck] => [
      replayed,
      {
        id,
        finished,
        now: outcomeOf(replayed),
        written: queries.writtenCollection(),
        unread: hasAllEvents ? unreadIn(replayed) : [{ what: 'events', message: '' }],
      },
    ]),
  );
  const checks = new JobChecks([...toCheck.values()], checkContextOf(client, switches));
  const found = new Map<ReplayedJob, JobCheck>();
  for (const [replayed, job] of toCheck) found.set(replayed, await checks.ask(job));
  return found;
}
