import { mkdirSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { causeOf, PlaygraphError } from './errors.js';
import { requireInputsSafe } from './output-guard.js';
import { Scratch } from './scratch-folders.js';

/** Text, whole or in pieces that need not fit in memory together. */
export type Pieces = string | Iterable<string>;

/**
 * Writes a file atomically, so that an earlier one stays whole if this fails, and gives the number of pieces. This is
 * not left to write-file-atomic, which takes the short write of a full disk for a success.
 */
export async function writeWhole(path: string, text: Pieces | Buffer): Promise<number> {
  const pieces = (typeof text === 'string' || Buffer.isBuffer(text) ? [text] : text)[Symbol.iterator]();
  // The first piece may take long to make, and a signal must not wait for that.
  const first = pieces.next();
  requireInputsSafe();
  using scratch = new Scratch();
  try {
    return await scratch.waitFor(() => write(path, first, pieces, scratch));
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? cannotWrite(path, error) : error;
  }
}

async function write(
  path: string,
  first: IteratorResult<string | Buffer>,
  rest: Iterator<string | Buffer>,
  scratch: Scratch,
): Promise<number> {
  const { open, rename } = await import('node:fs/promises');
  const earlier = statSync(path, { throwIfNoEntry: false });
  const target = earlier?.isFile() ? realpathSync(path) : path;
  // A device or a pipe must be written to, never replaced.
  const isReplaced = earlier?.isFile() !== false;
  const partial = isReplaced ? partialBeside(target, scratch) : path;
  const file = await open(partial, 'w');
  let written = 0;
  try {
    for (let piece = first; !piece.done; piece = rest.next(), written++) await file.writeFile(piece.value);
    if (earlier?.isFile()) {
      // Only root may keep another's file theirs, and some file systems have no permissions.
      await file.chown(earlier.uid, earlier.gid).catch(() => {});
      await file.chmod(earlier.mode).catch(() => {});
    }
    if (isReplaced) await file.sync();
  } finally {
    await file.close();
  }
  if (isReplaced) await rename(partial, target);
  return written;
}

/** A killed process leaves this file behind, so it has a name that neither Ansible nor a scan reads, and git ignores it. */
function partialBeside(target: string, scratch: Scratch): string {
  const folder = scratch.folderIn(dirname(target));
  writeFileSync(join(folder, '.gitignore'), '*');
  return join(folder, '.partial~');
}

/** Makes a folder if need be, and gives its real path. */
export function makeFolder(path: string): string {
  try {
    mkdirSync(path, { recursive: true });
    return realpathSync(path);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

function cannotWrite(path: string, error: unknown): PlaygraphError {
  return new PlaygraphError(`Can't write ${path}: ${causeOf(error)}. Choose another place.`);
}
