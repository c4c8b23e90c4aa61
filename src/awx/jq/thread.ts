import type { Worker } from 'node:worker_threads';
import { onDemand, packagePath } from '../../base/package.js';
import type { Reply, Request } from './worker.js';

interface Pending {
  readonly request: Request;
  readonly answer: (reply: Reply | undefined) => void;
  readonly fail: (error: unknown) => void;
}

const BASE_TIME_MS = 5000;
const CHARACTERS_PER_MS = 200;

/**
 * The real jq, in a worker that can be ended: a call is synchronous, and may never return. Calls are sent without
 * waiting for earlier ones, so that it works while this thread does.
 */
export class JqThread {
  /** The first is the one that jq is at. */
  readonly #pending: Pending[] = [];
  #worker: Worker | undefined;
  #isReady = false;
  #timer: NodeJS.Timeout | undefined;

  /** Gives undefined when the program hit a limit. */
  call(request: Request): Promise<Reply | undefined> {
    return new Promise((answer, fail) => {
      (this.#worker ??= this.#start()).postMessage(request);
      if (this.#pending.push({ request, answer, fail }) === 1) this.#watch();
    });
  }

  async close(): Promise<void> {
    const worker = this.#worker;
    [this.#worker, this.#isReady] = [undefined, false];
    clearTimeout(this.#timer);
    await worker?.terminate();
  }

  #start(): Worker {
    // The caller's Node options, such as --input-type or a loader, are not meant for the worker.
    const options = {
      env: {},
      execArgv: [],
      stdout: true,
      stderr: true,
      resourceLimits: { maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 8 },
    };
    const worker = new (threads().Worker)(packagePath('dist/awx/jq/worker.js'), options);
    worker.on('message', (reply: Reply | 'ready') => {
      if (worker !== this.#worker) return;
      if (reply !== 'ready' && reply.crashed) return this.#giveUp();
      if (reply === 'ready') this.#isReady = true;
      else this.#pending.shift()?.answer(reply);
      this.#watch();
    });
    worker.on('error', (error) => {
      if (worker !== this.#worker) return;
      if (this.#isReady) return this.#giveUp();
      void this.close();
      for (const { fail } of this.#pending.splice(0)) fail(error);
    });
    return worker;
  }

  #watch(): void {
    clearTimeout(this.#timer);
    const [first] = this.#pending;
    if (!first || !this.#isReady) return;
    const time = BASE_TIME_MS + Math.ceil(first.request.input.length / CHARACTERS_PER_MS);
    // If this thread was busy all that time, the reply may be waiting.
    this.#timer = setTimeout(() => setImmediate(() => this.#pending[0] === first && this.#giveUp()), time);
  }

  /** The calls behind the one that failed go to a new worker. */
  #giveUp(): void {
    void this.close();
    this.#pending.shift()?.answer(undefined);
    for (const { request } of this.#pending) (this.#worker ??= this.#start()).postMessage(request);
  }
}

const threads = onDemand<typeof import('node:worker_threads')>('node:worker_threads');
