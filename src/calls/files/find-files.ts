// Finds the files that a name means, as Ansible's `path_dwim_relative_stack` does.
import { basename, dirname, isAbsolute, join } from 'node:path';
import { unique } from '../../base/maps.js';
import { isWithin, posixRelative } from '../../base/paths.js';
import { HOLE, matches, saysSomething } from '../../base/wildcards.js';
import { filesUnder } from '../../content/role-layout.js';
import { expand, withKnownFolders } from '../../content/templated-path.js';
import type { LookupPlugins, Outcomes } from '../../jinja/evaluate.js';
import { listOf, mappingOf } from '../../jinja/filters.js';
import { isTemplate, patternOf } from '../../jinja/template.js';
import { asText } from '../../yaml/values.js';
import { lookupPlugins } from '../lookups.js';
import { candidatesOf, searchPathOf, type LookupPlace } from '../search/file-lookups.js';
import type { NamedFile, Subfolder } from './named-files.js';

export interface FoundFiles {
  readonly paths: readonly string[];
  /** Whether they are only those that the name could mean. */
  readonly possible: boolean;
}

const NOTHING: FoundFiles = { paths: [], possible: false };

/**
 * A name that is a folder means all the files in it. One with unknown parts means each file that fits.
 *
 * @param beside A further folder to look in, as a template does in its own.
 */
export function findFiles(
  place: LookupPlace,
  { name: written, subfolder, isGlob, isVarsFolder }: NamedFile,
  beside?: string,
): FoundFiles {
  const { loader, context, file } = place;
  const { workspace } = loader;
  const { files } = workspace;
  const name = withKnownFolders(written, context.baseFolder, context.role?.path);
  const pattern = isGlob ? patternOf(name).replace(/\*+|\?|\[.*?\]/g, HOLE) : patternOf(name);
  const isInRole = context.role !== undefined && isWithin(context.role.path, pattern);
  // An absolute path elsewhere means a file of the machine that runs the job.
  if (pattern === '' || (isAbsolute(pattern) && !workspace.holds(pattern) && !isInRole)) return NOTHING;
  const isAllowed = (path: string): boolean => workspace.permits(path, file) && !workspace.isExcluded(path);
  const within = (path: string): string[] => {
    if (!isAllowed(path) || !files.kind(path)) return [];
    if (!files.isFolder(path)) return [path];
    // A whole role or project is seldom copied, and to take it so would make every change reach this task.
    if (isWithin(path, context.role?.path ?? context.baseFolder)) return [];
    return subfolder === 'vars' ? filesUnder(files, path) : files.under(path, (each) => each === '.git');
  };
  const searchPath = (has: (folder: string) => boolean): string[] => {
    const role = context.role?.path;
    if (isVarsFolder) return [role === undefined ? dirname(file) : join(role, /^vars(\/|$)/.test(name) ? '' : 'vars')];
    const folders = searchPathOf(place, `read ${subfolder} ${pattern}`, has, subfolder);
    return beside === undefined ? folders : [...folders, beside];
  };

  if (!pattern.includes(HOLE)) {
    const at = (folder: string): string[] => within(files.resolve(folder, pattern));
    const has = (folder: string): boolean => at(folder).length > 0;
    const folder = searchPath(has).find(has);
    return { paths: folder === undefined ? [] : at(folder).filter(isAllowed), possible: false };
  }
  const fitting = (folder: string): string[] => {
    const isOwnFolder = basename(folder) === subfolder;
    const byParts =
      isGlob || (saysSomething(pattern) && (isOwnFolder || !/^\0\.?\w*$/.test(pattern)))
        ? expand(workspace, folder, pattern)
        : [];
    // In the folder that is meant for such files, a variable may hold subfolders too.
    const nested =
      isOwnFolder && !isGlob ? files.under(folder).filter((path) => matches(pattern, posixRelative(folder, path))) : [];
    return [...byParts.flatMap((path) => (isGlob && files.isFolder(path) ? [] : within(path))), ...nested];
  };
  const folders = searchPath((folder) => fitting(folder).length > 0);
  if (isGlob && !isTemplate(name)) {
    const [first = []] = folders.map(fitting).filter((paths) => paths.length > 0);
    return { paths: first.filter(isAllowed), possible: false };
  }
  // A name with no text of its own is taken for one of the nearest such folder.
  const nearest = join(context.role?.path ?? context.baseFolder, subfolder);
  const kept = saysSomething(pattern.replace(/\.\w+$/, '')) ? folders : [nearest];
  return { paths: unique(kept.flatMap(fitting)).filter(isAllowed), possible: true };
}

/** The lookup plugins, with the two that choose among files looking for data, and not for tasks. */
export function pluginsForFiles(place: LookupPlace, subfolder: Subfolder): LookupPlugins {
  const others = lookupPlugins(place);
  return (plugin, terms, options, lookup): Outcomes | undefined => {
    const here = { ...place, lookup };
    if (plugin === 'fileglob') {
      const named = terms.map((term): NamedFile => ({ name: asText(term) ?? '', subfolder: 'files', isGlob: true }));
      const paths = named.flatMap((each) => findFiles(here, each).paths);
      return { values: [listOf(paths)], isGuess: named.some(({ name }) => isTemplate(name)), isOpen: false };
    }
    if (plugin !== 'first_found') return others(plugin, terms, options, lookup);
    const paths: string[] = [];
    let isGuess = false;
    for (const { name, isSure } of candidatesOf(
      here,
      terms.length > 0 ? terms : [mappingOf(options)],
      options.get('paths'),
    )) {
      // Which folder it looks in first has changed between releases.
      const [found = NOTHING] = unique([subfolder, 'files' as const])
        .map((each) => findFiles(here, { name, subfolder: each }))
        .filter((each) => each.paths.length > 0);
      paths.push(...found.paths);
      if (isSure && !found.possible && found.paths.length > 0) break;
      isGuess ||= !isSure || isTemplate(name);
    }
    return { values: unique(paths).map((path) => listOf([path])), isGuess, isOpen: false };
  };
}
