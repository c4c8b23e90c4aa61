// A rough sum of what has been read, by which the command tells a large project from a small one while it reads.

const BYTES_OF_SMALL_FILE = 2000;

let bytesLeft = Infinity;
let onMuch: (() => void) | undefined;

/** `noteRead` counts each path as a small file, so only the reader of a large one needs to call this. */
export function noteSize(bytes = BYTES_OF_SMALL_FILE): void {
  if ((bytesLeft -= bytes) > 0) return;
  bytesLeft = Infinity;
  onMuch?.();
}

export function afterReading(bytes: number, then: () => void): void {
  [bytesLeft, onMuch] = [bytes, then];
}
