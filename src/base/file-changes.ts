import { existsSync, lstatSync, readFileSync, realpathSync, rmdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { makeFolder, writeWhole } from './atomic-write.js';
import { causeOf, PlaygraphError } from './errors.js';
import { isWithin, upwards } from './paths.js';
import { noteRead } from './reads.js';

/** A file as it is and as it is to be. Undefined stands for no file. */
export interface FileChange {
  readonly path: string;
  readonly before: Buffer | undefined;
  readonly after: Buffer | undefined;
  /** Whether it is a new symlink, whose target `after` holds. */
  readonly isLink?: boolean;
}

export function bytesAt(path: string): Buffer | undefined {
  noteRead('content', path);
  try {
    return readFileSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new PlaygraphError(`Can't read ${path}: ${causeOf(error)}. Fix that first.`);
  }
}

export const isLink = (path: string): boolean =>
  existsSync(dirname(path) + '/.') && (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false);

export const areSameBytes = (a: Buffer | undefined, b: Buffer | undefined): boolean => (a && b ? a.equals(b) : a === b);

/** Nothing if the file is as it should be. */
export function changeTo(path: string, after: Buffer | undefined): FileChange[] {
  const before = bytesAt(path);
  return areSameBytes(before, after) ? [] : [{ path, before, after }];
}

/** Where a write to this path would land once links are followed. Undefined if one of them leads nowhere. */
export function destinationOf(path: string): string | undefined {
  const present = [...upwards(path)].find((each) => existsSync(each) || isLink(each)) ?? path;
  return existsSync(present) ? join(realpathSync(present), relative(present, path)) : undefined;
}

/** Whether a write to this path would follow a link out of the folder, or one that leads nowhere. */
export function leadsOutOf(folder: string, path: string): boolean {
  const destination = destinationOf(path);
  return destination === undefined || !isWithin(realpathSync(folder), destination);
}

/** Writes first and removes last, with the folders below `top` that this empties. */
export async function applyChanges(changes: readonly FileChange[], top: string): Promise<void> {
  for (const { path, after, isLink } of changes) {
    if (!after) continue;
    makeFolder(dirname(path));
    if (isLink) makeLink(path, after.toString());
    else await writeWhole(path, after);
  }
  const removed = changes.filter(({ after }) => !after);
  for (const { path } of removed) rmSync(path);
  for (const { path } of removed) removeIfEmpty(dirname(path), top);
}

/** Removes a folder and those above it, below `top`, for as long as they are empty. */
export function removeIfEmpty(folder: string, top: string): void {
  try {
    for (const each of upwards(folder)) if (each !== top && isWithin(top, each)) rmdirSync(each);
  } catch {
    // The folder holds more.
  }
}

function makeLink(path: string, target: string): void {
  try {
    symlinkSync(target, path, 'dir');
  } catch (error) {
    throw new PlaygraphError(
      `Can't make the link ${path}: ${causeOf(error)}. Add an ansible.cfg to the project, and run cover again.`,
    );
  }
}
