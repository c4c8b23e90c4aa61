import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Period } from '../../awx/usage/period.js';
import { causeOf, PlaygraphError } from '../../base/errors.js';
import type { Replay } from '../../coverage/count/counted-job.js';
import type { JobFacts } from '../../coverage/count/node-count.js';
import type { JobCheck } from '../../coverage/count/types.js';

export const JOBS_FOLDER = 'counted-jobs';

/** A job as an earlier run read it. */
export interface StoredJob {
  readonly format: 'playgraph-job';
  readonly version: 1;
  readonly controller: string;
  readonly job: JobFacts;
  /** A digest of all that its replay rests on, beside its events. Null if it is to be read again whatever that is. */
  readonly basis: string | null;
  readonly replay: Replay;
  /** What the controller's filters showed. It is kept because the rows that it rests on expire. */
  readonly check: JobCheck | null;
}

/** The jobs that have been read, as `DAY/ID.json` in the output. */
export class JobStore {
  readonly #folder: string;

  constructor(output: string) {
    this.#folder = join(output, JOBS_FOLDER);
  }

  find({ id, finished }: JobFacts): StoredJob | undefined {
    const stored = this.#read(this.#pathOf(finished, id));
    // Another controller's job may have the same number.
    return stored?.job.finished === finished ? stored : undefined;
  }

  /** The stored jobs of a period that a controller no longer lists. */
  *others(controller: string, { since, until }: Period, listed: ReadonlySet<number>): Generator<StoredJob> {
    for (const day of namesIn(this.#folder).filter((name) => name >= since && name <= until))
      for (const name of namesIn(join(this.#folder, day))) {
        const isUnlisted = /^\d+\.json$/.test(name) && !listed.has(parseInt(name));
        const stored = isUnlisted ? this.#read(join(this.#folder, day, name)) : undefined;
        if (stored?.controller === controller) yield stored;
      }
  }

  /** A file appears by a rename, so a run that is stopped keeps the jobs that it has read. */
  put(stored: StoredJob): void {
    const path = this.#pathOf(stored.job.finished, stored.job.id);
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(`${path}.${process.pid}~`, `${JSON.stringify(stored)}\n`);
      renameSync(`${path}.${process.pid}~`, path);
    } catch (error) {
      throw new PlaygraphError(`Can't write ${path}: ${causeOf(error)}. Choose another place.`);
    }
  }

  #pathOf(finished: string, id: number): string {
    return join(this.#folder, finished.slice(0, 10), `${id}.json`);
  }

  /** A job whose file is missing or damaged is read from the controller again. */
  #read(path: string): StoredJob | undefined {
    try {
      const stored = JSON.parse(readFileSync(path, 'utf8')) as StoredJob;
      const isWhole = stored.job.id > 0 && Array.isArray(stored.replay.now.nodes);
      return stored.format === 'playgraph-job' && stored.version === 1 && isWhole ? stored : undefined;
    } catch {
      return undefined;
    }
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
