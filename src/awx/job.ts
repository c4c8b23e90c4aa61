import { groupBy } from '../base/maps.js';
import { syntaxDrop, type Drop } from './drop-records.js';
import type { Jq, JqOutcome } from './jq/run.js';
import { NodeTable } from './node-table.js';

/** One event's result as JSON text, with the query that AWX runs on it. */
export interface MatchedEvent {
  readonly action: string;
  readonly program: string;
  readonly input: string;
}

/** Is told, event by event, what AWX did not store. */
type Observer<Event> = (event: Event, drops: readonly Drop[], outcome: JqOutcome | undefined) => void;

/** Runs the queries on one job's events and counts the nodes. It holds one batch of events at a time. */
export class Job<Event extends MatchedEvent> {
  readonly table = new NodeTable();
  #batch: Event[] = [];

  constructor(
    private readonly jq: Jq,
    private readonly observe: Observer<Event>,
  ) {}

  add(event: Event): void {
    this.#batch.push(event);
  }

  /** Runs jq on what is queued, once for each query, and counts in the events' order: the first record names a row. */
  async flush(): Promise<void> {
    const batch = this.#batch;
    this.#batch = [];
    const runs = new Map(
      await Promise.all(
        [...groupBy(batch, ({ program }) => program)].map(async ([program, events]) => {
          const error = await this.jq.compile(program);
          const inputs = events.map(({ input }) => input);
          return [program, error ? syntaxDrop(error.message) : (await this.jq.run(program, inputs)).reverse()] as const;
        }),
      ),
    );
    for (const event of batch) {
      const run = runs.get(event.program);
      const outcome = Array.isArray(run) ? run.pop() : undefined;
      const drops = outcome ? this.table.add(event.action, outcome) : [run as Drop];
      this.observe(event, drops, outcome);
    }
  }
}
