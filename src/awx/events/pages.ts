import type { JobEvent } from './parse.js';

/** Saved pages may overlap, and may be fewer than the job has. */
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
}
