import { statSync, writeFileSync } from 'node:fs';
import { causeOf, PlaygraphError } from './errors.js';

/** Writes a file atomically: an earlier one stays whole if this fails. */
export async function writeWhole(path: string, text: string | Buffer): Promise<void> {
  try {
    // A device or a pipe must be written to, never replaced.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, text);
    else await (await import('write-file-atomic')).default(path, text);
  } catch (error) {
    throw new PlaygraphError(`Can't write ${path}: ${causeOf(error)}. Choose another place.`);
  }
}
