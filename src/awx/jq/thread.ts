import type { Worker } from 'node:worker_threads';
import { keepWorker, startWorker, takeKeptWorker } from './kept-worker.js';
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
  #isInherited = false;
  #timer: NodeJS.Timeout | undefined;

  /** Gives undefined when the program hit a limit. */
  call(request: Request): Promise<Reply | undefined> {
    return new Promise((answer, fail) => {
      (this.#worker ??= this.#inherit() ?? this.#start()).postMessage(request);
      if (this.#pending.push({ request, answer, fail }) === 1) this.#watch();
    });
  }

  async close(): Promise<void> {
    const isSound = this.#isReady && this.#pending.length === 0;
    const worker = this.#letGo();
    if (worker && isSound) keepWorker(worker);
    else await worker?.terminate();
  }

  #letGo(): Worker | undefined {
    const worker = this.#worker;
    [this.#worker, this.#isReady, this.#isInherited] = [undefined, false, false];
    clearTimeout(this.#timer);
    return worker;
  }

  #inherit(): Worker | undefined {
    const worker = takeKeptWorker();
    this.#isReady = this.#isInherited = worker !== undefined;
    return worker && this.#listenTo(worker);
  }

  #start(): Worker {
    return this.#listenTo(startWorker());
  }

  #listenTo(worker: Worker): Worker {
    worker.on('message', (reply: Reply | 'ready') => {
      if (worker !== this.#worker) return;
      if (reply !== 'ready' && reply.crashed) return this.#afterCrash();
      if (reply === 'ready') this.#isReady = true;
      else this.#pending.shift()?.answer(reply);
      this.#watch();
    });
    worker.on('error', (error) => {
      if (worker !== this.#worker) return;
      if (this.#isReady) return this.#afterCrash();
      void this.#letGo()?.terminate();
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

  /** Earlier work may have used up an inherited worker's memory, so only a new one can show that a call is at fault. */
  #afterCrash(): void {
    if (this.#isInherited) this.#startAgain();
    else this.#giveUp();
  }

  #giveUp(): void {
    this.#pending.shift()?.answer(undefined);
    this.#startAgain();
  }

  /** The calls that still wait go to a new worker. */
  #startAgain(): void {
    void this.#letGo()?.terminate();
    for (const { request } of this.#pending) (this.#worker ??= this.#start()).postMessage(request);
  }
}
