import { basename, isAbsolute, parse } from 'node:path';
import { cachedFor, remember } from '../base/maps.js';
import { posixRelative } from '../base/paths.js';
import { textSearch } from '../base/wildcard-index.js';
import { HOLE, type Pattern } from '../base/wildcards.js';
import type { Files } from '../source/files.js';
import type { Workspace } from '../source/workspace.js';
import { filesUnder } from './role-layout.js';

/** The existing paths under a folder that fit a pattern. A hole is one name, but a leading one may also be the folder. */
export function expand(workspace: Workspace, folder: string, pattern: Pattern): readonly string[] {
  // `/tmp/{{ name }}.yml` means a file of the machine that runs the job, not of this one.
  if (isAbsolute(pattern) && !workspace.holds(pattern)) return [];
  const { files } = workspace;
  return remember(expansionsIn(files, folder), pattern, () => pathsFitting(files, folder, pattern));
}

/**
 * The files that fit a pattern when a hole holds folders too. Only a `tasks` or `handlers` folder is searched so, since
 * from any other that would take in the whole project.
 */
export function expandIntoFolders(workspace: Workspace, folder: string, pattern: Pattern): readonly string[] {
  if (isAbsolute(pattern) && !workspace.holds(pattern)) return [];
  const fixed = pattern.lastIndexOf('/', pattern.indexOf(HOLE)) + 1;
  const root = workspace.files.resolve(folder, pattern.slice(0, fixed) || '.');
  const isOfTasks = /(^|\/)(tasks|handlers)(\/|$)/.test(posixRelative(workspace.source.home, root));
  return isOfTasks && workspace.permits(root) ? nestedIn(workspace.files, root)(pattern.slice(fixed)) : [];
}

const nestedIn = cachedFor((files: Files, root: string) => {
  const nested = filesUnder(files, root).filter((path) => posixRelative(root, path).includes('/'));
  return textSearch(nested, (path) => [posixRelative(root, path)]);
});

const expansionsIn = cachedFor<Files, string, Map<Pattern, string[]>>(() => new Map());

const namesIn = cachedFor((files: Files, folder: string) => {
  const visible = files.names(folder).filter((name) => !name.startsWith('.'));
  return textSearch(visible, (name) => [name]);
});

function pathsFitting(files: Files, folder: string, pattern: Pattern): string[] {
  let paths = [isAbsolute(pattern) ? parse(folder).root : folder];
  for (const [index, part] of pattern.split('/').entries()) {
    paths = paths.flatMap((path) => {
      if (!part.includes(HOLE)) return files.kind(files.resolve(path, part)) ? files.resolve(path, part) : [];
      const names = namesIn(files, path)(part);
      return [
        ...(index === 0 && part === HOLE && pattern !== HOLE ? [path] : []),
        ...names.map((name) => files.resolve(path, name)),
      ];
    });
  }
  return paths;
}

/** Fills in the variables whose value Ansible takes from the content's place. */
export function withKnownFolders(target: string, playbookFolder: string, role: string | undefined): string {
  if (!target.includes('{{')) return target;
  const known = new Map([
    ['playbook_dir', playbookFolder],
    ['role_path', role],
    ['role_name', role && basename(role)],
  ]);
  return target.replace(/\{\{\s*(\w+)\s*\}\}/g, (whole, name: string) => known.get(name) ?? whole);
}
