import { basename, dirname, extname, join } from 'node:path';
import { cachedFor } from '../base/maps.js';
import { upwards } from '../base/paths.js';
import type { Files } from '../source/files.js';

const EXTENSIONS = ['.yml', '.yaml', '.json'];
const MAIN_FILES = [...EXTENSIONS, ''].map((extension) => `main${extension}`);

/** The file that a role loads from one of its folders: `main`, or the one that `tasks_from` and its kin name. */
export function roleFile(files: Files, role: string, folder: string, name?: string): string | undefined {
  if (!files.list(role).has(folder)) return undefined;
  const parent = files.resolve(role, folder);
  const names = name === undefined ? MAIN_FILES : ['', ...EXTENSIONS].map((extension) => `./${name}${extension}`);
  const found = names.find((each) => files.isFile(files.resolve(parent, each)));
  return found && files.resolve(parent, found);
}

/** The files of `defaults` or `vars` in loading order. `main` may also be a folder of files. */
export function roleVariableFiles(files: Files, role: string, folder: 'defaults' | 'vars'): string[] {
  const single = roleFile(files, role, folder);
  return single ? [single] : filesUnder(files, join(role, folder, 'main'));
}

/** The YAML files in a folder and its subfolders, as Ansible collects them: no hidden files or backups. */
export function filesUnder(files: Files, folder: string): string[] {
  const isHidden = (name: string): boolean => name.startsWith('.') || name.endsWith('~');
  return files
    .under(folder, isHidden)
    .filter((path) => !isHidden(basename(path)) && ['', ...EXTENSIONS].includes(extname(path)) && files.isFile(path));
}

export const isRoleFolder = cachedFor((files: Files, folder: string): boolean => {
  const entries = files.list(folder);
  const has = (part: string): boolean => roleFile(files, folder, part) !== undefined;
  if (has('tasks') || has('meta') || has('defaults') || has('handlers')) return true;
  return basename(dirname(folder)) === 'roles' && ['tasks', 'handlers', 'vars', 'defaults'].some((p) => entries.has(p));
});

/** The role whose `tasks` or `handlers` folder holds a file. */
export function roleAround(files: Files, path: string, top?: string): { role: string; folder: string } | undefined {
  for (const folder of upwards(dirname(path), top)) {
    const name = basename(folder);
    if ((name === 'tasks' || name === 'handlers') && isRoleFolder(files, dirname(folder))) {
      return { role: dirname(folder), folder };
    }
  }
  return undefined;
}

/** The folder name that ansible-galaxy gives a role from a URL or a `source,version,name` string. */
export function roleNameFromSource(source: string): string {
  const [location = '', , name] = source.split(',');
  if (name || !/:\/\/|@/.test(location)) return (name ?? location).trim();
  return (location.replace(/\/+$/, '').split(/[/:]/).at(-1) ?? '').replace(/\.(git|tar\.gz)$/, '');
}
