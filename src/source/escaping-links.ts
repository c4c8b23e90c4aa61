import { lstatSync, readdirSync, readlinkSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, parse, sep } from 'node:path';
import { isWithin } from '../base/paths.js';

/** The system gives up on a path after about this many symlinks. */
const MOST_LINKS = 64;

// A name need not be UTF-8, so paths are kept here as Latin-1, which has one character for each byte.
const bytesOf = (path: string): Buffer => Buffer.from(path, 'latin1');

/**
 * Removes the symlinks that lead out of a temporary copy, and lists them. Afterwards no reader can leave the copy by a
 * path within it, be it ours, ansible-galaxy or ansible-lint.
 */
export function cutEscapingLinks(folder: string): string[] {
  const root = realpathSync.native(folder, 'latin1');
  const escaping = linksUnder(root).filter((link) => leadsOutside(root, link));
  for (const link of escaping) unlinkSync(bytesOf(link));
  return escaping.map((link) => folder + bytesOf(link.slice(root.length)).toString());
}

function linksUnder(folder: string): string[] {
  return readdirSync(bytesOf(folder), { withFileTypes: true, encoding: 'buffer' }).flatMap((entry) => {
    const path = join(folder, entry.name.toString('latin1'));
    if (entry.isSymbolicLink()) return path;
    return entry.isDirectory() ? linksUnder(path) : [];
  });
}

/**
 * Follows a link one name at a time, as the system does. A link whose target is missing, or that only passes through
 * the outside, counts too: what lies there can change.
 */
function leadsOutside(root: string, link: string): boolean {
  let [here, followed] = [dirname(link), 0];
  const names = [basename(link)];
  for (let name = names.pop(); name !== undefined; name = names.pop()) {
    const next = join(here, name);
    if (!isWithin(root, next) && !isWithin(next, root)) return true;
    const target = targetOf(next);
    if (target === null) return true;
    if (target === undefined) {
      here = next;
      continue;
    }
    // A loop leads nowhere, and its reader says so.
    if (++followed > MOST_LINKS) return false;
    if (isAbsolute(target)) here = parse(target).root;
    names.push(
      ...target
        .slice(parse(target).root.length)
        .split(sep === '/' ? sep : /[/\\]/)
        .reverse(),
    );
  }
  return !isWithin(root, here);
}

/** Undefined for what is no symlink. Null where that can't be told, as for a path too long to ask about. */
function targetOf(path: string): string | null | undefined {
  try {
    return lstatSync(bytesOf(path)).isSymbolicLink() ? readlinkSync(bytesOf(path), 'latin1') : undefined;
  } catch (error) {
    return /^ENO(ENT|TDIR)$/.test((error as NodeJS.ErrnoException).code ?? '') ? undefined : null;
  }
}
