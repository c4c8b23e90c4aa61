import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import './disposal.js';
import { causeOf, PlaygraphError } from './errors.js';
import { removeAfterExit } from './janitor.js';
import { onDemand } from './package.js';

const NAME = 'playgraph.scratch-';
const os = onDemand<typeof import('node:os')>('node:os');

/** Whether a path is a scratch folder or lies in one. */
export function isScratch(path: string): boolean {
  return path.includes(NAME);
}

/** Temporary folders that are removed at the end of a `using` block, or when the process ends, also by a signal. */
export class Scratch {
  readonly #folders: string[] = [];
  readonly #janitors: (() => void)[] = [];

  /** @param lent A folder to make them in, which its owner removes. They then outlive this process. */
  constructor(private readonly lent?: string) {}

  get isUsed(): boolean {
    return this.#folders.length > 0;
  }

  async folder(given?: string): Promise<string> {
    if (this.lent !== undefined) return this.#make(join(this.lent, NAME));
    const parent = given ?? os().tmpdir();
    let folder: string;
    try {
      mkdirSync(parent, { recursive: true });
      folder = this.#make(join(parent, NAME));
    } catch (error) {
      throw new PlaygraphError(`Can't make a temporary folder in ${parent}: ${causeOf(error)}.`);
    }
    this.#janitors.push(await removeAfterExit(folder));
    return folder;
  }

  /**
   * A hidden folder among the user's files, in a folder that must exist, and with the system's own errors. Its name
   * says which process owns it, so that one which a killed process left is removed by the next write there.
   */
  folderIn(parent: string): string {
    const prefix = `.${NAME}${os().hostname().replace(/\W/g, '_')}-`;
    removeAbandoned(parent, prefix);
    return this.#make(join(parent, `${prefix}${process.pid}-`));
  }

  #make(prefix: string): string {
    const folder = realpathSync(mkdtempSync(prefix));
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

  [Symbol.dispose](): void {
    this.remove();
  }

  remove(): void {
    for (const folder of this.#folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    for (const callOff of this.#janitors.splice(0)) callOff();
  }
}

function removeAbandoned(parent: string, prefix: string): void {
  try {
    for (const name of readdirSync(parent)) {
      if (name.startsWith(prefix) && hasEnded(parseInt(name.slice(prefix.length), 10)))
        rmSync(join(parent, name), { recursive: true, force: true });
    }
  } catch {
    // A folder that can't be removed does no harm, since nothing reads it.
  }
}

function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}
