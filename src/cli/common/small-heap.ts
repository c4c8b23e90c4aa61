// On a machine with memory to spare, V8 lets a process grow to several times what it holds. Only the command changes
// that, since it owns its process. A program that uses the library keeps its own settings.
import { afterReading } from '../../base/bytes-read.js';
import { onDemand } from '../../base/package.js';

const v8 = onDemand<typeof import('node:v8')>('node:v8');

/** Once a flag is changed, Node has to compile its own modules anew. That would slow a small scan, which gains nothing. */
const BYTES_OF_SMALL_PROJECT = 600_000;

/** Node 24 would give 128 MB to short-lived objects. Without that, a scan takes a third less memory and no more time. */
export function keepYoungGenerationSmall(): void {
  v8().setFlagsFromString('--semi-space-growth-factor=1');
}

export function keepItSmallForLargeProjects(): void {
  afterReading(BYTES_OF_SMALL_PROJECT, keepYoungGenerationSmall);
}

/** For a command that streams much data and keeps little of it. It costs about a tenth more time. */
export function collectGarbageEarly(): void {
  v8().setFlagsFromString('--heap-growing-percent=50');
}
