import { setTimeout } from 'node:timers/promises';
import lockfile from 'proper-lockfile';
import { causeOf, PlaygraphError } from './errors.js';

const STALE_MS = 8000;

/** Runs work while no other process holds the lock at this path. One that was killed holds it for a few seconds more. */
export async function withLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  const settings = { lockfilePath: path, realpath: false, stale: STALE_MS, update: 1000, onCompromised: () => {} };
  let release: (() => Promise<void>) | undefined;
  while (!release) {
    release = await lockfile.lock(path, settings).catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'ELOCKED') return setTimeout(100, undefined);
      throw new PlaygraphError(`Can't write ${path}: ${causeOf(error)}. Choose another place.`);
    });
  }
  try {
    return await work();
  } finally {
    await release().catch(() => {});
  }
}
