import { PlaygraphError } from '../../base/errors.js';
import { isObject, type JsonObject } from '../../base/json.js';
import { isWithheld, type ControllerClient } from './client.js';
import { numberIn, textIn } from './fields.js';
import { requireSameHost } from './transport.js';

export interface Page {
  /** The length of the whole list. */
  readonly total: number;
  readonly items: readonly JsonObject[];
}

export const PAGE_SIZE = 200;

/** From one key. */
const MOST_RESTARTS = 5;

/** The controller does not take one of a list's filters. */
export class FilterRefusal extends PlaygraphError {}

interface Listing {
  readonly filter?: Readonly<Record<string, string>>;
  /** The number to order by. */
  readonly key?: string;
  /** Whether a list that is missing or forbidden is taken as empty. */
  readonly isOptional?: boolean;
}

/**
 * Each item of a list, once. Pages are cut by position, so an item that is added or deleted meanwhile shifts the rest.
 * When the list's length changes, it is therefore asked for again from the last key that was seen.
 */
export async function* pagesOf(
  client: ControllerClient,
  path: string,
  { filter, key = 'id', isOptional = false }: Listing = {},
): AsyncGenerator<Page> {
  const from = (last?: number): string =>
    new URLSearchParams({
      ...filter,
      order_by: key,
      page_size: `${PAGE_SIZE}`,
      ...(last !== undefined && { [`${key}__gte`]: `${last}` }),
    }).toString();
  let query = from();
  let total: number | undefined;
  /** The list's length since it was last asked for from a key. */
  let length: number | undefined;
  let last: number | undefined;
  let [restarts, restartedAt] = [0, last];
  let recent: unknown[] = [];
  for (;;) {
    const reply = await client.send(`${path}?${query}`);
    if (isOptional && total === undefined && isWithheld(reply)) return;
    if (filter && total === undefined && [400, 403].includes(reply.status))
      throw new FilterRefusal(client.explain(path, reply));
    // A page past the end is a 404.
    const page: JsonObject | undefined =
      length !== undefined && reply.status === 404 ? undefined : client.objectIn(path, reply);
    if (!page || (length !== undefined && page.count !== length)) {
      restarts = last === restartedAt ? restarts + 1 : 0;
      if (restarts > MOST_RESTARTS)
        throw new PlaygraphError(`The list ${path} of ${client.host} changes with every page. Try again later.`);
      [query, length, restartedAt] = [from(last), undefined, last];
      continue;
    }
    if (!Array.isArray(page.results) || typeof page.count !== 'number')
      throw new PlaygraphError(`${client.host} did not return a list for ${path}. Check --host.`);
    const next = textIn(page, 'next') && requireSameHost(client.root, textIn(page, 'next'), 'A link to the next page');
    const seen = new Set(recent);
    const items = page.results.filter(isObject).filter(({ id }) => !seen.has(id));
    if (next && items.length === 0 && length !== undefined)
      throw new PlaygraphError(`${client.host} gives the same page of ${path} again and again. Check its proxy.`);
    recent = [...recent, ...items.map(({ id }) => id)].slice(-2 * PAGE_SIZE);
    total ??= page.count;
    length = page.count;
    last = numberIn(items.at(-1), key) ?? last;
    yield { total, items };
    if (!next) return;
    // Behind a proxy the link's path may lack the prefix.
    query = next.search.slice(1);
  }
}

/** What `keep` makes of each item. A list's whole replies are many times the size of what is needed. */
export async function listOfAll<T>(pages: AsyncIterable<Page>, keep: (item: JsonObject) => T): Promise<T[]> {
  const all: T[] = [];
  for await (const { items } of pages) all.push(...items.map(keep));
  return all;
}
