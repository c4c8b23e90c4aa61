import type { JsonObject } from '../../base/json.js';
import type { JobEvent } from '../events/event.js';
import type { ControllerClient } from './client.js';
import { numberIn } from './fields.js';
import type { FinishedJob } from './finished-jobs.js';
import { FilterRefusal, pagesOf } from './pages.js';
import { eventOf } from './read-job.js';

type Filter = Readonly<Record<string, string>>;

/** The events that may hold a module's result, and the two that show whether a run began and ended. */
const WITH_RESULTS = {
  event__in: [
    ...['ok', 'failed', 'unreachable', 'async_poll', 'async_ok', 'async_failed'].map((how) => `runner_on_${how}`),
    ...['ok', 'failed', 'skipped'].map((how) => `runner_item_on_${how}`),
    ...['runner_retry', 'playbook_on_start', 'playbook_on_stats'],
  ].join(),
};

/**
 * AWX keeps `event_data` as the text that `json.dumps` gives. This filter says what to leave out, so a controller that
 * spelled that text otherwise would only send more.
 */
const WITHOUT_BUILTINS = { not__event_data__contains: '"resolved_action": "ansible.builtin.' };

/** AWX gives up on a job whose events are not all saved within this time. */
const SETTLED_AFTER_MS = 3 * 86_400_000;

/** Asks a controller for only those events of a job that bear on its count. */
export class CountableEvents {
  readonly #refused = new Set<Filter>();

  constructor(private readonly client: ControllerClient) {}

  /** Whether the controller may still be saving the job's events, which it does in no fixed order. */
  async areUnsaved({ id, finished }: FinishedJob): Promise<boolean> {
    if (Date.now() - Date.parse(finished) > SETTLED_AFTER_MS) return false;
    return (await this.client.get(`jobs/${id}/`)).event_processing_finished === false;
  }

  async hasAny({ id }: FinishedJob): Promise<boolean> {
    return numberIn(await this.client.get(`jobs/${id}/job_events/?page_size=1`), 'count') !== 0;
  }

  /** @param withBuiltins Whether a query has a key in `ansible.builtin`. */
  async *of({ id }: FinishedJob, withBuiltins: boolean): AsyncGenerator<JobEvent[]> {
    const eventsIn = (items: readonly JsonObject[]): JobEvent[] => items.map((item) => eventOf(item, id, 0));
    let recap: number | undefined;
    let hasResults = false;
    const used = withBuiltins ? [WITH_RESULTS] : [WITH_RESULTS, WITHOUT_BUILTINS];
    for await (const items of this.#pages(id, used)) {
      const stats = items.find(({ event }) => event === 'playbook_on_stats');
      recap ??= numberIn(stats, 'counter');
      // Without a filter the lines after the recap come here, and they must not be given twice.
      const kept = items.filter((item) => recap === undefined || (numberIn(item, 'counter') ?? 0) <= recap);
      hasResults ||= kept.some(({ event }) => typeof event === 'string' && event.startsWith('runner_'));
      yield eventsIn(kept);
    }
    if (recap === undefined || !hasResults) return;
    // The failure of the callback that gathers the queries shows only in the lines after the recap.
    for await (const items of this.#pages(id, [], { counter__gte: `${recap + 1}` })) yield eventsIn(items);
  }

  /** Each filter only saves work, so the last one is dropped for as long as the controller refuses the request. */
  async *#pages(id: number, wanted: readonly Filter[], always: Filter = {}): AsyncGenerator<readonly JsonObject[]> {
    for (;;) {
      const used = wanted.filter((each) => !this.#refused.has(each));
      const filter = Object.assign({}, always, ...used) as Filter;
      try {
        for await (const { items } of pagesOf(this.client, `jobs/${id}/job_events/`, { key: 'counter', filter }))
          yield items;
        return;
      } catch (error) {
        const last = used.at(-1);
        if (!(error instanceof FilterRefusal) || !last) throw error;
        this.#refused.add(last);
      }
    }
  }
}
