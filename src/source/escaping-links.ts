import { readdirSync, readlinkSync, realpathSync, unlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isWithin } from '../base/paths.js';

/** Removes the symlinks that lead out of a temporary copy, so that no later step can follow one, and lists them. */
export function cutEscapingLinks(root: string): string[] {
  const escaping = linksUnder(root).filter((link) => !isWithin(root, destinationOf(link)));
  for (const link of escaping) unlinkSync(link);
  return escaping;
}

function linksUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => {
      if (entry.isSymbolicLink()) return join(folder, entry.name);
      // A name that is not UTF-8 can't be opened by its decoded form, here or later.
      return entry.isDirectory() && !entry.name.includes('\uFFFD') ? linksUnder(join(folder, entry.name)) : [];
    })
    .filter((path) => !path.includes('\uFFFD'));
}

function destinationOf(link: string): string {
  try {
    return realpathSync.native(link);
  } catch {
    return resolve(dirname(link), readlinkSync(link));
  }
}
