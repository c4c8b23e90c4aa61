import { redact } from './redact.js';

const BRAND = Symbol.for('playgraph.error');

/** The call or the source can't be used. The message is one line that gives the cause and the remedy. */
export class PlaygraphError extends Error {
  override readonly name = 'PlaygraphError';

  constructor(message: string) {
    super(redact(message));
    Object.defineProperty(this, BRAND, { value: true });
  }
}

// The CommonJS entry has a copy of the class, and `instanceof` must hold for both.
Object.defineProperty(PlaygraphError, Symbol.hasInstance, {
  value(this: unknown, error: unknown): boolean {
    if (this !== PlaygraphError) return Function.prototype[Symbol.hasInstance].call(this, error);
    return error instanceof Error && BRAND in error;
  },
});

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a file is in the way',
  EISDIR: 'it is a folder',
  ELOOP: 'its symlinks form a loop',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than allowed',
  EROFS: 'the file system is read-only',
};

/** Why an operation failed, without the absolute path that Node puts in its own messages. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { code, syscall } = error as NodeJS.ErrnoException;
  return code && syscall ? (SYSTEM_CAUSES[code] ?? code) : error.message;
}
