import { createWriteStream, mkdirSync, realpathSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { causeOf, PlaygraphError } from './errors.js';
import { Scratch } from './scratch.js';

/** Writes a file atomically: an earlier one stays whole if this fails. */
export async function writeWhole(path: string, text: string | Buffer): Promise<void> {
  try {
    // A device or a pipe must be written to, never replaced.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, text);
    else await (await import('write-file-atomic')).default(path, text);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** The same for lines that may not fit in memory together. Gives their number. */
export async function writeLines(path: string, lines: Iterable<string>): Promise<number> {
  const { pipeline } = await import('node:stream/promises');
  const scratch = new Scratch();
  let written = 0;
  function* counted(): Generator<string> {
    for (const line of lines) yield (written++, line);
  }
  try {
    const partial = join(await scratch.folder(dirname(path)), 'partial');
    await pipeline(counted, createWriteStream(partial));
    renameSync(partial, path);
    return written;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? cannotWrite(path, error) : error;
  } finally {
    scratch.remove();
  }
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
