import type { JsonObject } from '../../base/json.js';
import type { ControllerClient } from './client.js';
import { objectAt, textIn } from './fields.js';
import { listOfAll, pagesOf } from './pages.js';

/** The image that an execution environment had at a time, if that is not the one that it has now. */
export type EarlierImage = (environment: unknown, time: number) => string | undefined;

/** A job shows the image that its environment has today, so only the activity stream tells which one it ran in. */
export async function readEarlierImages(
  client: ControllerClient,
  environments: Iterable<JsonObject>,
  since: number,
): Promise<EarlierImage> {
  const edits = new Map<unknown, { time: number; before: string }[]>();
  for (const environment of environments) {
    if (!(Date.parse(textIn(environment, 'modified')) >= since)) continue;
    const path = `execution_environments/${textIn(environment, 'id')}/activity_stream/`;
    const found = await listOfAll(pagesOf(client, path, { isOptional: true }), (entry) => {
      // An edit has the value before and after, and the entry of the creation has only one.
      const change = objectAt(entry, 'changes')?.image;
      const [before] = Array.isArray(change) ? change : [];
      return typeof before === 'string' ? [{ time: Date.parse(textIn(entry, 'timestamp')), before }] : [];
    });
    edits.set(environment.id, found.flat());
  }
  return (environment, time) => edits.get(environment)?.find((edit) => edit.time > time)?.before;
}
