// Every reader of the user's files tells this module what it looks at. So one place can keep an output from replacing
// an input, and a batch can tell whether a result still stands.

/**
 * How a path was used: a file's `content`, its `start` to tell its kind, a folder's `listing`, only what `kind` of
 * thing it is, or as a place of `data`, which is an input even if the run needed nothing of it. `remote` is a git
 * server's answer, and has no path.
 */
export type Access = 'content' | 'start' | 'listing' | 'kind' | 'data' | 'remote';

type Observer = (access: Access, path: string) => void;

const BYTES_OF_SMALL_FILE = 2000;

let observer: Observer | undefined;
let bytesLeft = Infinity;
let onMuch: (() => void) | undefined;

/** Call this before the path is read. */
export function noteRead(access: Access, path: string): void {
  observer?.(access, path);
  noteSize(BYTES_OF_SMALL_FILE);
}

/** Adds to the rough sum of what has been read. Only the reader of a large file needs to call it. */
export function noteSize(bytes: number): void {
  if ((bytesLeft -= bytes) > 0) return;
  bytesLeft = Infinity;
  onMuch?.();
}

/** There is one observer for the process, so only a command or a batch's worker may set it, and never the library. */
export function observeReads(next: Observer | undefined): void {
  observer = next;
}

/** Lets the command tell a large project from a small one while it is still being read. */
export function afterReading(bytes: number, then: () => void): void {
  [bytesLeft, onMuch] = [bytes, then];
}
