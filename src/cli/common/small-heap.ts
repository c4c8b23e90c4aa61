// On a machine with memory to spare, V8 lets a process grow to several times what it holds. Only the command changes
// that, since it owns its process. A program that uses the library keeps its own settings.
import { setFlagsFromString } from 'node:v8';

/** Node 24 would give 128 MB to short-lived objects. Without that, a scan takes a third less memory and no more time. */
export function keepYoungGenerationSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
}

/** For a command that streams much data and keeps little of it. It costs about a tenth more time. */
export function collectGarbageEarly(): void {
  setFlagsFromString('--heap-growing-percent=50');
}
