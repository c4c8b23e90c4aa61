// No endpoint lists the nodes that a job stored, but the filters of the list of jobs reach them, so a guess can be tried.
import { isObject } from '../../base/json.js';
import { isWithheld, type ControllerClient } from './client.js';
import { numberIn, objectsIn } from './fields.js';
import { PAGE_SIZE } from './pages.js';

type Filter = readonly (readonly [key: string, value: string])[];

const ROWS = 'job_indirect_host_audits';

/** AWX's web server takes a request line of 8 KB, and a proxy before it may take less. */
const LONGEST_QUERY = 4000;
/** Each name in a request costs the database a join. */
const MOST_NAMES = 12;
/** The names to ask for one by one, where a controller does not take several in a request. */
const MOST_SINGLE_NAMES = 3;

/** A name that no query gives. */
const NO_SUCH_NAME = 'playgraph: no node has this name';

const textOf = (filter: Filter): string => new URLSearchParams(filter as [string, string][]).toString();

/** Asks what jobs stored. Each answer is undefined if the controller refuses the filter that it takes. */
export class StoredRows {
  readonly #refused = new Set<string>();
  #isHeeded: Promise<boolean> | undefined;

  constructor(private readonly client: ControllerClient) {}

  async withRows(ids: readonly number[]): Promise<Set<number> | undefined> {
    // A server that passed over a filter which it does not know would seem to confirm every guess.
    this.#isHeeded ??= this.#matching(ids.slice(0, 1), [[`${ROWS}__name`, NO_SUCH_NAME]]).then(
      (found) => found?.size === 0,
    );
    return (await this.#isHeeded) ? this.#matching(ids, [[`${ROWS}__isnull`, 'false']]) : undefined;
  }

  /** Those whose events the controller has not run the queries on. */
  uncounted(ids: readonly number[]): Promise<Set<number> | undefined> {
    return this.#matching(ids, [['event_queries_processed', 'false']]);
  }

  /** Those whose list of installed collections holds a text, such as a name or a version. */
  thatSaw(ids: readonly number[], text: string): Promise<Set<number> | undefined> {
    return this.#matching(ids, [['installed_collections__contains', text]]);
  }

  existing(ids: readonly number[]): Promise<Set<number> | undefined> {
    return this.#matching(ids, []);
  }

  /**
   * Asks for as many of the names as a few requests take, the first ones first. `missing` is one that was not stored,
   * or null if that is known only of the names together.
   */
  async findNames(id: number, names: readonly string[]): Promise<{ asked: number; missing?: string | null }> {
    // Plain filters must all hold for one row, while each filter in a chain may find a row of its own.
    const chain = names.slice(0, MOST_NAMES).map((name) => [`chain__${ROWS}__name`, name] as const);
    while (chain.length > 0 && textOf(chain).length > LONGEST_QUERY) chain.pop();
    const together = chain.length > 1 ? await this.#holds(id, chain) : undefined;
    if (together) return { asked: chain.length };
    const single = names.slice(0, MOST_SINGLE_NAMES);
    for (const [index, name] of single.entries()) {
      const isStored = await this.#holds(id, [[`${ROWS}__name`, name]]);
      if (isStored === undefined) return { asked: index };
      if (!isStored) return { asked: index + 1, missing: name };
    }
    return together === false ? { asked: chain.length, missing: null } : { asked: single.length };
  }

  /** Whether a job has a row with none of these names. It is also undefined if they do not fit in a request. */
  async hasOtherName(id: number, names: readonly string[]): Promise<boolean | undefined> {
    // Python and PostgreSQL both read the pattern, and both take punctuation after a backslash as itself.
    const literals = names.map((name) => name.replace(/[\\^$.|?*+()[\]{}]/g, '\\$&'));
    const filter: Filter = [[`${ROWS}__name__regex`, `^(?!(${literals.join('|')})$)`]];
    return textOf(filter).length > LONGEST_QUERY ? undefined : this.#holds(id, filter);
  }

  async #holds(id: number, filter: Filter): Promise<boolean | undefined> {
    return (await this.#matching([id], filter))?.has(id);
  }

  async #matching(ids: readonly number[], filter: Filter): Promise<Set<number> | undefined> {
    const found = new Set<number>();
    const kind = filter[0]?.[0] ?? '';
    for (let start = 0; start < ids.length; start += PAGE_SIZE) {
      if (this.#refused.has(kind)) return undefined;
      const some = ids.slice(start, start + PAGE_SIZE);
      const query: Filter = [
        [some.length > 1 ? 'id__in' : 'id', some.join()],
        ...filter,
        ['page_size', `${PAGE_SIZE}`],
      ];
      const path = `jobs/?${textOf(query)}`;
      const reply = await this.client.send(path);
      if (reply.status === 400 || reply.status === 414 || isWithheld(reply)) {
        // A firewall may refuse one name, but a controller's own refusal, which is JSON, holds for every job.
        if (isObject(reply.body)) this.#refused.add(kind);
        return undefined;
      }
      for (const job of objectsIn(this.client.objectIn(path, reply).results)) found.add(numberIn(job, 'id') ?? 0);
    }
    return found;
  }
}
