import { remember } from '../../base/maps.js';
import { jobKeyOf, type JobEvent } from './event.js';

/** Memory must not follow the input, so beyond this many waiting events the gaps before them are given up. */
const MOST_WAITING = 50_000;

interface Queue {
  next: number;
  readonly waiting: Map<number, JobEvent>;
}

/**
 * Puts each AWX job's events in the order in which they happened. Several workers log them, and a search gives the
 * newest first, but a row takes its name and facts from its first record.
 */
export class EventOrder {
  readonly #jobs = new Map<string, Queue>();
  #waiting = 0;

  /** The events whose turn has come. */
  add(events: readonly JobEvent[]): JobEvent[] {
    const ready: JobEvent[] = [];
    for (const event of events) {
      const counter = event.awx?.counter;
      if (counter === undefined) {
        ready.push(event);
        continue;
      }
      const queue = remember(this.#jobs, jobKeyOf('', event), (): Queue => ({ next: 1, waiting: new Map() }));
      this.#waiting -= queue.waiting.size;
      if (counter < queue.next) ready.push(event);
      else remember(queue.waiting, counter, () => event);
      for (let due; (due = queue.waiting.get(queue.next)); queue.waiting.delete(queue.next++)) ready.push(due);
      this.#waiting += queue.waiting.size;
    }
    return this.#waiting > MOST_WAITING ? ready.concat(this.drain()) : ready;
  }

  /** The events that still wait for an earlier one. */
  drain(): JobEvent[] {
    this.#waiting = 0;
    return [...this.#jobs.values()].flatMap((queue) => {
      const sorted = [...queue.waiting].sort(([a], [b]) => a - b);
      queue.next = (sorted.at(-1)?.[0] ?? queue.next - 1) + 1;
      queue.waiting.clear();
      return sorted.map(([, event]) => event);
    });
  }
}
