import type { MessagePort } from 'node:worker_threads';
import type { Text } from '../base/encodings.js';
import type { Limits } from '../base/limits.js';
import { onDemand, packagePath } from '../base/package.js';

export interface ReadAheadJob {
  readonly paths: readonly string[];
  readonly limits: Limits;
  readonly port: MessagePort;
}

export type ReadBatch = [path: string, text: Text][];

const threads = onDemand<typeof import('node:worker_threads')>('node:worker_threads');

/** Reads and decodes files on another thread while this one parses. Nothing ever waits for it. */
export class ReadAhead {
  readonly #port: MessagePort;
  readonly #arrived = new Map<string, Text>();

  constructor(paths: readonly string[], limits: Limits) {
    const { MessageChannel, Worker } = threads();
    const { port1, port2: port } = new MessageChannel();
    const workerData: ReadAheadJob = { paths, limits, port };
    const options = { workerData, transferList: [port], env: {}, execArgv: [] };
    // If it fails, each file is simply read here.
    new Worker(packagePath('dist/source/read-ahead-worker.js'), options).on('error', () => {}).unref();
    this.#port = port1;
  }

  /** A file's text, if it has arrived. */
  take(path: string): Text | undefined {
    while (!this.#arrived.has(path)) {
      const batch = threads().receiveMessageOnPort(this.#port)?.message as ReadBatch | undefined;
      if (!batch) return undefined;
      for (const [each, text] of batch) this.#arrived.set(each, text);
    }
    const text = this.#arrived.get(path);
    this.#arrived.delete(path);
    return text;
  }

  close(): void {
    this.#port.close();
  }
}
