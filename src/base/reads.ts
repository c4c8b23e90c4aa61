// Every reader of the user's files tells this module what it looks at. So one place can keep an output from replacing
// an input, and a batch can tell whether a result still stands.
import { noteSize } from './bytes-read.js';

/**
 * How a path was used: a file's `content`, its `start` to tell its kind, a folder's `listing`, only what `kind` of
 * thing it is, or as a place of `data`, which is an input even if the run needed nothing of it. `remote` is a git
 * server's answer, and has no path.
 */
export type Access = 'content' | 'start' | 'listing' | 'kind' | 'data' | 'remote';

type Observer = (access: Access, path: string) => void;

let observer: Observer | undefined;

/** Call this before the path is read. */
export function noteRead(access: Access, path: string): void {
  observer?.(access, path);
  noteSize();
}

/** There is one observer for the process, so only a command or a batch's worker may set it, and never the library. */
export function observeReads(next: Observer | undefined): void {
  observer = next;
}
