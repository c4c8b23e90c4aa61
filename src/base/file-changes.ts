import { existsSync, readFileSync, realpathSync, rmdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { makeFolder, writeWhole } from './atomic-write.js';
import { causeOf, PlaygraphError } from './errors.js';
import { isWithin, upwards } from './paths.js';

/** A file as it is and as it is to be. Undefined stands for no file. */
export interface FileChange {
  readonly path: string;
  readonly before: Buffer | undefined;
  readonly after: Buffer | undefined;
}

export function bytesAt(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new PlaygraphError(`Can't read ${path}: ${causeOf(error)}. Mend that first.`);
  }
}

/** Nothing if the file is as it should be. */
export function changeTo(path: string, after: Buffer | undefined): FileChange[] {
  const before = bytesAt(path);
  return (before && after ? before.equals(after) : before === after) ? [] : [{ path, before, after }];
}

/** Whether a write to this path would follow a link out of the folder. */
export function leadsOutOf(folder: string, path: string): boolean {
  const existing = [...upwards(path)].find((each) => existsSync(each)) ?? path;
  return !isWithin(realpathSync(folder), realpathSync(existing));
}

/** Writes first and removes last, with the folders that this empties. */
export async function applyChanges(changes: readonly FileChange[]): Promise<void> {
  for (const { path, after } of changes) {
    if (!after) continue;
    makeFolder(dirname(path));
    await writeWhole(path, after);
  }
  for (const { path } of changes.filter(({ after }) => !after)) {
    rmSync(path);
    try {
      for (const folder of [...upwards(dirname(path))].slice(0, 4)) rmdirSync(folder);
    } catch {
      // The folder holds more.
    }
  }
}
