import { setFlagsFromString } from 'node:v8';

/**
 * On a machine with memory to spare, V8 lets a process that streams much data grow to many times what it holds. This
 * halves the peak of a long count, for a tenth more time. Only the command does it, since it owns its process.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=50');
}
