import { workerData } from 'node:worker_threads';
import { Files } from './files.js';
import type { ReadAheadJob, ReadBatch } from './read-ahead.js';

const BATCH = 64;
/** What waits to be parsed is held in memory, so only this many characters are read ahead. */
const MOST_TEXT = 2 ** 26;

const { paths, limits, port } = workerData as ReadAheadJob;
const files = new Files(limits);
for (let start = 0, total = 0; start < paths.length && total < MOST_TEXT; start += BATCH) {
  const batch: ReadBatch = paths.slice(start, start + BATCH).map((path) => [path, files.read(path)]);
  for (const [, { text = '' }] of batch) total += text.length;
  port.postMessage(batch);
}
