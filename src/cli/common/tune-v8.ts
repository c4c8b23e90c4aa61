// V8's defaults suit a server that runs for days. Only the command changes them, since it owns its process. A program
// that uses the library keeps its own settings.
import { afterReading } from '../../base/bytes-read.js';
import { onDemand } from '../../base/package.js';

const v8 = onDemand<typeof import('node:v8')>('node:v8');

/** Once a flag is changed, Node has to compile its own modules anew. That would slow a small scan, which gains nothing. */
const BYTES_OF_SMALL_PROJECT = 600_000;

export function tuneV8(): void {
  // Node 24 would give 128 MB to short-lived objects. Without that, a scan takes a third less memory and no more time.
  v8().setFlagsFromString('--semi-space-growth-factor=1');
  // From Node 24, Maglev makes code that is nearly as quick as TurboFan's. TurboFan would keep a second core busy for
  // most of a scan, so it gets only the functions that run thirty times as often as it would ask for.
  if (parseInt(process.versions.node) >= 24) v8().setFlagsFromString('--invocation-count-for-turbofan=100000');
}

export function tuneV8ForLargeProjects(): void {
  afterReading(BYTES_OF_SMALL_PROJECT, tuneV8);
}

/** For a command that streams much data and keeps little of it. It costs about a tenth more time. */
export function collectGarbageEarly(): void {
  v8().setFlagsFromString('--heap-growing-percent=50');
}
