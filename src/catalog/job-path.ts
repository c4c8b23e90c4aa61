// AWX sets ANSIBLE_COLLECTIONS_PATH for every job, from its own reading of the project's ansible.cfg. So a job may
// lack a folder that a run of ansible-playbook in the same project has.
import { dirname, join, resolve } from 'node:path';
import { unique } from '../base/maps.js';
import { isWithin } from '../base/paths.js';
import type { Workspace } from '../source/workspace.js';
import { expand, PATH_SETTINGS, type Environment } from './ansible-cfg.js';
import { readIni, sectionOf } from './read-ini.js';

/** What AWX always puts at the end of the path. */
export const DEFAULT_PATHS = ['~/.ansible/collections', '/usr/share/ansible/collections'];

/** Why a job does not search a folder. */
export type OutOfReach =
  | { readonly code: 'comment' | 'percent' | 'plural' | 'other-config'; readonly file: string; readonly line: number }
  | { readonly code: 'image-path'; readonly written: string };

export interface UnreachedFolder {
  readonly folder: string;
  readonly cause: OutOfReach;
  /** Whether a run outside AWX searches it. */
  readonly isLocal: boolean;
}

export interface JobPath {
  readonly folders: readonly string[];
  /** The entries that name a place in the job's image, as they are written. */
  readonly inImage: readonly string[];
  readonly unreached: readonly UnreachedFolder[];
}

/**
 * The entries of `collections_path` as AWX reads them, with Python's plain `ConfigParser`. That keeps a comment at the
 * end of a line, and raises on a lone `%`, also in `roles_path`, which is read first. Then this is undefined.
 */
export function entriesForAwx(text: string): string[] | undefined {
  const settings = sectionOf(text, 'defaults', 'whole-lines');
  const filled = (key: string, depth = 0): string | undefined => {
    const parts = (settings.get(key) ?? '').split(/(%%|%\([^)]+\)s|%)/).map((part) => {
      if (!part.startsWith('%')) return part;
      if (part === '%%') return '%';
      const name = part.slice(2, -2).toLowerCase();
      return settings.has(name) && depth < 10 ? filled(name, depth + 1) : undefined;
    });
    return parts.includes(undefined) ? undefined : parts.join('');
  };
  return filled('roles_path') === undefined ? undefined : filled('collections_path')?.split(':').filter(Boolean);
}

/**
 * Sorts the folders that a local run searches, by `configs` and the environment, into those that a job has and those
 * that it lacks. What this machine's own settings give stands in for the job's image.
 */
export function jobPathOf(
  { files, source }: Workspace,
  configs: readonly string[],
  local: readonly string[],
  machine: Environment | undefined,
): JobPath {
  const ofProject = configs.filter((path) => isWithin(source.home, path));
  // In a folder of several clones, each is a project of its own.
  const home = ofProject.map(dirname).findLast((folder) => files.isFolder(join(folder, '.git'))) ?? source.home;
  const main = join(home, 'ansible.cfg');
  const textOf = (path: string): string => (files.isFile(path) ? (files.read(path).text ?? '') : '');
  const folderOf = (entry: string, base = home): string =>
    resolve(
      base,
      expand(
        entry.replaceAll('{{CWD}}', () => home),
        { ...machine, PWD: home },
      ),
    );

  const entries = entriesForAwx(textOf(main));
  // A job has its copy of the project at /runner/project.
  const named = (entries ?? []).map((entry) => folderOf(entry.replace(/^\/runner\/project(?=\/|$)/, '.')));
  const hasVariable = PATH_SETTINGS.collections.variables.some((name) => machine?.[name]);
  const defaults = machine
    ? DEFAULT_PATHS.map((path) => folderOf(path.replace('~/.ansible', () => machine.ANSIBLE_HOME ?? '~/.ansible')))
    : [];

  const unreached = unique([main, ...ofProject]).flatMap((file) => {
    const text = textOf(file);
    return PATH_SETTINGS.collections.keys.flatMap((key) => {
      const line = (readIni(text).lines.get(`defaults ${key}`) ?? 0) + 1;
      const cause = { code: causeOf(key, file === main, entries !== undefined), file, line };
      return (sectionOf(text, 'defaults').get(key) ?? '')
        .split(':')
        .filter(Boolean)
        .map((entry) => folderOf(entry, dirname(file)))
        .filter((folder) => ![...named, ...defaults].includes(folder))
        .filter((folder) => (local.includes(folder) ? !hasVariable : isWithin(home, folder)))
        .map((folder) => ({ folder, cause, isLocal: local.includes(folder) }));
    });
  });
  return {
    folders: unique([
      ...local.filter((folder) => !unreached.some((each) => each.folder === folder)),
      ...named.filter((folder) => isWithin(home, folder)),
      ...(hasVariable ? [] : defaults),
    ]),
    inImage: (entries ?? []).filter((entry) => /^[/~]/.test(entry)),
    unreached,
  };
}

function causeOf(key: string, isMain: boolean, isRead: boolean): Exclude<OutOfReach['code'], 'image-path'> {
  if (!isMain) return 'other-config';
  if (key === 'collections_paths') return 'plural';
  return isRead ? 'comment' : 'percent';
}
