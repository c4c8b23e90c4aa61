// Starting a worker and compiling jq take longer than a small scan, so one that is no longer needed waits a moment for
// the next. It does not keep the process alive.
import type { Worker } from 'node:worker_threads';
import { onDemand, packagePath } from '../../base/package.js';

const KEPT_MS = 2000;
const threads = onDemand<typeof import('node:worker_threads')>('node:worker_threads');

let kept: { readonly worker: Worker; readonly timer: NodeJS.Timeout } | undefined;

export function startWorker(): Worker {
  // The caller's Node options, such as --input-type or a loader, are not meant for the worker.
  return new (threads().Worker)(packagePath('dist/awx/jq/worker.js'), {
    env: {},
    execArgv: [],
    stdout: true,
    stderr: true,
    resourceLimits: { maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 8 },
  });
}

/** Takes over a worker that is ready and has answered every call. */
export function keepWorker(worker: Worker): void {
  endKeptWorker();
  worker.removeAllListeners('message').removeAllListeners('error').on('error', endKeptWorker).unref();
  kept = { worker, timer: setTimeout(endKeptWorker, KEPT_MS).unref() };
}

export function takeKeptWorker(): Worker | undefined {
  if (!kept) return undefined;
  const { worker, timer } = kept;
  kept = undefined;
  clearTimeout(timer);
  worker.off('error', endKeptWorker).ref();
  return worker;
}

function endKeptWorker(): void {
  const worker = takeKeptWorker();
  // An error in a worker that nobody uses must not end the caller's program.
  void worker?.on('error', () => {}).terminate();
}
