import { problem, type Problem } from '../../base/diagnostics.js';
import type { JobEvent } from './event.js';

/** Saved pages may overlap and a log may repeat an event. Both may hold fewer than the job has. */
export class Pages {
  readonly #ids = new Set<unknown>();
  seen = 0;
  total = 0;

  isNew({ awx }: JobEvent): boolean {
    if (!awx) return true;
    if (awx.id !== undefined && this.#ids.has(awx.id)) return false;
    this.#ids.add(awx.id);
    [this.seen, this.total] = [this.seen + 1, Math.max(this.total, awx.total)];
    return true;
  }

  get shortfall(): Problem | undefined {
    const message = `Only ${this.seen} of its ${this.total} events were given, so nodes may be missing. Save every page, or export the whole job.`;
    return this.seen < this.total ? problem('warning', 'events-missing', null, message) : undefined;
  }
}
