import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, PlaygraphError } from './errors.js';
import { removeAfterExit } from './janitor.js';

/** Temporary folders that are removed when the work ends, or the process does, by a signal too. */
export class Scratch {
  readonly #folders: string[] = [];
  readonly #janitors: (() => void)[] = [];

  /** @param lent A folder to make them in, which its owner removes. They then outlive this process. */
  constructor(private readonly lent?: string) {}

  get isUsed(): boolean {
    return this.#folders.length > 0;
  }

  async folder(given?: string): Promise<string> {
    if (this.lent !== undefined) return this.folderIn(this.lent);
    const parent = given ?? (await import('node:os')).tmpdir();
    let folder: string;
    try {
      mkdirSync(parent, { recursive: true });
      folder = this.folderIn(parent);
    } catch (error) {
      throw new PlaygraphError(`Can't make a temporary folder in ${parent}: ${causeOf(error)}.`);
    }
    this.#janitors.push(await removeAfterExit(folder));
    return folder;
  }

  /** The same for use within `waitFor`, in a folder that must exist, and with the system's own errors. */
  folderIn(parent: string): string {
    const folder = realpathSync(mkdtempSync(join(parent, 'playgraph-')));
    this.#folders.push(folder);
    return folder;
  }

  /**
   * Runs work that only waits, for a child process or the disk. A signal then aborts it and removes the folders before
   * the process ends. Work that computes must not run here, since the signal would wait for it.
   */
  async waitFor<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const { onExit } = await import('signal-exit');
    const stop = new AbortController();
    const forget = onExit(() => {
      stop.abort();
      this.remove();
    });
    try {
      return await work(stop.signal);
    } finally {
      // A signal that has just come is lost if its handler goes first.
      await new Promise(setImmediate);
      forget();
    }
  }

  remove(): void {
    for (const folder of this.#folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    for (const callOff of this.#janitors.splice(0)) callOff();
  }
}
