import { problem, type Diagnostic } from '../../base/diagnostics.js';
import { PlaygraphError } from '../../base/errors.js';
import type { JsonObject } from '../../base/json.js';
import type { Progress } from '../../base/progress.js';
import { redact } from '../../base/redact.js';
import type { JobEvent } from '../events/event.js';
import type { EventBatch } from '../events/read.js';
import type { ControllerClient } from './client.js';
import { numberIn, objectAt, textIn } from './fields.js';
import { pagesOf } from './pages.js';
import { unlessRefusal } from './transport.js';

/** A job that has ended, as far as its events need to be understood. */
export interface ControllerJob {
  readonly id: number;
  readonly playbook: string;
  readonly finished: string;
  readonly hasAllEvents: boolean;
  /** Its project's repository, without any password. Empty when the login can't see it. */
  readonly url: string;
  readonly revision: string;
  readonly image: string;
}

/** Problems that leave the events readable go to `diagnostics`. */
export async function readControllerJob(
  client: ControllerClient,
  id: number,
  diagnostics: Diagnostic[],
): Promise<ControllerJob> {
  const job = await client.get(`jobs/${id}/`);
  if (/^(new|pending|waiting|running)$/.test(textIn(job, 'status')))
    throw new PlaygraphError(
      `Job ${id} is still ${textIn(job, 'status')}, and is counted when it ends. Try again then.`,
    );
  if (job.event_processing_finished === false) {
    const message = 'The controller has not stored all its events yet, so nodes may be missing. Try again later.';
    diagnostics.push({ ...problem('warning', 'events-missing', null, message), file: `job ${id}` });
  }
  const path = `projects/${numberIn(job, 'project')}/`;
  const project = job.project ? await client.getIfShown(path).catch(unlessRefusal(undefined)) : undefined;
  return {
    id,
    playbook: textIn(job, 'playbook'),
    finished: textIn(job, 'finished'),
    hasAllEvents: job.event_processing_finished !== false,
    url: project?.scm_type === 'git' ? redact(textIn(project, 'scm_url')) : '',
    revision: textIn(job, 'scm_revision'),
    image: textIn(objectAt(job, 'summary_fields', 'execution_environment'), 'image'),
  };
}

/** Streams a job's events, in the order in which they happened. */
export async function* readJobEvents(
  client: ControllerClient,
  id: number,
  progress: Progress,
): AsyncGenerator<EventBatch> {
  let seen = 0;
  // By default they are ordered by their line in the output, which has ties.
  for await (const { total, items } of pagesOf(client, `jobs/${id}/job_events/`, { key: 'counter' })) {
    if (total === 0)
      throw new PlaygraphError(`Job ${id} has no events: it never started, or they were cleaned up. Give another job.`);
    progress(`Reading job ${id}: ${(seen += items.length)} of ${total} events`);
    const events = items.map((item) => eventOf(item, id, total));
    yield { origin: `job ${id}`, events, hasEnded: true };
  }
}

/** Each event of a list comes once, so nobody needs to remember their ids. */
export function eventOf(item: JsonObject, job: number, total: number): JobEvent {
  return {
    event: textIn(item, 'event'),
    data: objectAt(item, 'event_data') ?? {},
    stdout: textIn(item, 'stdout'),
    run: undefined,
    awx: { job, id: undefined, total },
  };
}
