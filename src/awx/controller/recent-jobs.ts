import type { ControllerClient } from './client.js';
import { numberIn } from './fields.js';
import { PAGE_SIZE, pagesOf } from './pages.js';
import { unlessRefusal } from './transport.js';

export const RECENT_DAYS = 30;

/** A page of jobs costs a controller about as much as this many requests for a count. */
const COUNTS_PER_PAGE = 4;

/**
 * Gives the function that tells how many jobs of a template ended lately. A short list is read whole; for a long one
 * the controller is asked to count.
 */
export async function recentJobCounter(
  client: ControllerClient,
  templates: number,
): Promise<(id: number) => Promise<number | null>> {
  const filter = { finished__gte: new Date(Date.now() - RECENT_DAYS * 86_400_000).toISOString() };
  const ask = async (id: number): Promise<number | null> => {
    const query = new URLSearchParams({ job_template: `${id}`, ...filter, page_size: '1' });
    return numberIn(await client.get(`jobs/?${query.toString()}`), 'count') ?? null;
  };
  const counts = new Map<unknown, number>();
  for await (const { total, items } of pagesOf(client, 'jobs/', { filter })) {
    if (total > PAGE_SIZE * Math.max(1, templates / COUNTS_PER_PAGE)) return (id) => ask(id).catch(unlessRefusal(null));
    for (const { job_template: id } of items) counts.set(id, (counts.get(id) ?? 0) + 1);
  }
  return (id) => Promise.resolve(counts.get(id) ?? 0);
}
