import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, PlaygraphError } from './errors.js';

/** Temporary folders that are removed when the work ends, or the process does, by a signal too. */
export class Scratch {
  readonly #folders: string[] = [];
  #stop: AbortController | undefined;
  #forget: (() => void) | undefined;

  /** Aborted on removal, so that a child process does not go on writing. */
  get signal(): AbortSignal {
    return (this.#stop ??= new AbortController()).signal;
  }

  get isUsed(): boolean {
    return this.#folders.length > 0;
  }

  async folder(given?: string): Promise<string> {
    const parent = given ?? (await import('node:os')).tmpdir();
    try {
      mkdirSync(parent, { recursive: true });
      return await this.folderIn(parent);
    } catch (error) {
      throw new PlaygraphError(`Can't make a temporary folder in ${parent}: ${causeOf(error)}.`);
    }
  }

  /** The same in a folder that must exist, with the system's own errors. */
  async folderIn(parent: string): Promise<string> {
    const { onExit } = await import('signal-exit');
    this.#forget ??= onExit(() => this.remove());
    const folder = realpathSync(mkdtempSync(join(parent, 'playgraph-')));
    this.#folders.push(folder);
    return folder;
  }

  remove(): void {
    this.#stop?.abort();
    for (const folder of this.#folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    this.#forget?.();
  }
}
