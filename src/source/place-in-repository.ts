import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isWithin, posixRelative, upwards } from '../base/paths.js';
import type { Source } from './open.js';

/**
 * The way from the top of a source's repository to the folder that its reported paths start from. A clone or an archive
 * is its own repository. Where there is none, the working directory stands for it, if the source lies there.
 */
export function placeInRepository({ root, boundary }: Pick<Source, 'root' | 'boundary'>): string {
  if (boundary !== undefined) return posixRelative(boundary, root);
  const cwd = realpathSync(process.cwd());
  const [own, current] = [topAbove(root), topAbove(cwd)];
  // The findings of a submodule that is checked from its parent are uploaded to the parent.
  if (current !== undefined && submodulesOf(current).some((path) => isWithin(path, root)))
    return posixRelative(current, root);
  return posixRelative(own ?? (isWithin(cwd, root) ? cwd : root), root);
}

/** git is not asked, since it refuses a checkout that another user owns, as in many CI containers. */
function topAbove(folder: string): string | undefined {
  return [...upwards(folder)].find((above) => existsSync(join(above, '.git')));
}

function submodulesOf(top: string): string[] {
  const list = join(top, '.gitmodules');
  const text = existsSync(list) ? readFileSync(list, 'utf8') : '';
  return Array.from(text.matchAll(/^\s*path\s*=\s*(.*\S)/gm), ([, path = '']) => resolve(top, path));
}
