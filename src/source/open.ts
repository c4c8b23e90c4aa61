import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { didYouMean } from '../base/did-you-mean.js';
import { causeOf, PlaygraphError } from '../base/errors.js';
import { isWithin, posixRelative, upwards } from '../base/paths.js';
import { ARCHIVE_EXTENSION, archiveKindOf } from './archive/kind.js';
import type { Checkout, Fetcher, Note } from './fetch.js';
import type { Files } from './files.js';
import { agreedSelection, looksLikeUrl, parseGitUrl } from './git-url.js';

/** YAML given as a string rather than a file. */
export interface TextSource {
  readonly text: string | Uint8Array;
  /** The file name to show. By default `<text>`. */
  readonly name?: string;
  /** Where its includes, roles and `ansible.cfg` are looked up. By default nowhere. */
  readonly directory?: string;
}

/** What was scanned, as the reports give it. */
export interface SourceInfo {
  readonly kind: 'directory' | 'file' | 'text' | 'git' | 'archive';
  readonly location: string;
  readonly commit: string | null;
  /** The folder that was read, if it is not the whole clone or archive. */
  readonly subdir?: string;
}

export interface Source {
  readonly info: SourceInfo;
  /** The folder that reported paths are relative to. */
  readonly root: string;
  /** The folder that Ansible would be run from. It lies above `root` for one file deep in a project. */
  readonly home: string;
  /** The only file to start from, when the source is not a whole folder. */
  readonly file?: string;
  /** For a URL or an archive: the folder that nothing in it may lead out of. */
  readonly boundary?: string;
  readonly notes?: readonly Note[];
}

export async function openSource(input: string | TextSource, checkout: Checkout, fetcher: Fetcher): Promise<Source> {
  const { files, warn } = fetcher;
  const { ref, subdir } = checkout;
  if (typeof input !== 'string') {
    if (typeof input?.text !== 'string' && !(input?.text instanceof Uint8Array))
      throw new PlaygraphError('The source must be a path or URL as text, or { text }.');
    if (ref !== undefined || subdir !== undefined) warn('--ref and --subdir have no effect on text.', 'option-unused');
    return openText(input, files);
  }
  const path = resolve(input);
  const isUrl = looksLikeUrl(input) && !files.kind(path);
  if (!isUrl) requireExisting(input);
  const isArchive =
    !isUrl && (archiveKindOf(path) !== undefined || (files.isFile(path) && ARCHIVE_EXTENSION.test(path)));
  if (isArchive && ref !== undefined) throw new PlaygraphError(`--ref needs a git source, and ${input} is an archive.`);
  if (checkout.submodules && !isUrl && ref === undefined)
    warn('--submodules has no effect without a git URL or --ref.', 'option-unused');
  if (isUrl || isArchive || ref !== undefined) {
    const { fetchArchive, fetchGit } = await import('./fetch.js');
    const selected = isUrl ? { ...checkout, ...agreedSelection(parseGitUrl(input), checkout) } : checkout;
    const fetching = isArchive ? fetchArchive(input, fetcher) : fetchGit(input, selected, fetcher);
    const { root: boundary, notes, ...info } = await fetching;
    const root = subfolder(boundary, selected.subdir, files, subdir === undefined ? "The URL's" : '--subdir');
    return {
      info: root === boundary ? info : { ...info, subdir: posixRelative(boundary, root) },
      root,
      home: root,
      boundary,
      notes,
    };
  }
  if (files.isFolder(path)) {
    const root = subfolder(files.realPath(path), subdir, files);
    return {
      info: { kind: 'directory', location: input, commit: null },
      root,
      home: root,
      notes: emptySubmodules(root, files),
    };
  }
  if (subdir !== undefined) warn('--subdir has no effect on one file.', 'option-unused');
  const root = files.realPath(dirname(path));
  return {
    info: { kind: 'file', location: input, commit: null },
    root,
    home: homeOf(root, files),
    file: join(root, basename(path)),
  };
}

/** AWX clones a project's submodules, so the job has content that this folder lacks. */
function emptySubmodules(root: string, files: Files): Note[] {
  const path = join(root, '.gitmodules');
  const listed = files.isFile(path) ? [...(files.read(path).text ?? '').matchAll(/^\s*path\s*=\s*(.*\S)/gm)] : [];
  return listed
    .filter(([, name = '']) => files.isFolder(join(root, name)) && files.list(join(root, name)).size === 0)
    .map(([, name]) => ({
      path,
      code: 'submodule-skipped',
      message: `The submodule ${name} is empty, so its tasks are missing. Run git submodule update --init.`,
    }));
}

function requireExisting(input: string): void {
  try {
    statSync(input);
  } catch (error) {
    throw new PlaygraphError(`Can't read ${input}: ${causeOf(error)}. Give a folder, a file, a git URL or an archive.`);
  }
}

/** The path may be given with or without an archive's wrapping folder. */
function subfolder(top: string, subdir: string | undefined, files: Files, givenAs = '--subdir'): string {
  if (subdir === undefined) return top;
  const found = [join(top, subdir), join(dirname(top), subdir)]
    .map((path) => files.realPath(resolve(path)))
    .find((path) => isWithin(top, path) && files.isFolder(path));
  if (found) return found;
  throw new PlaygraphError(
    `${givenAs} ${subdir} is not a folder in the source.${didYouMean(subdir, files.names(top))}`,
  );
}

function openText({ text, name = '<text>', directory }: TextSource, files: Files): Source {
  const root = directory === undefined ? resolve('/<text>') : files.realPath(resolve(directory));
  const file = resolve(root, name);
  files.mount(file, typeof text === 'string' ? text : Buffer.from(text));
  return { info: { kind: 'text', location: name, commit: null }, root, home: root, file };
}

/** The nearest folder that marks a project, searched only within the file's repository or the working directory. */
function homeOf(folder: string, files: Files): string {
  const collection = [...upwards(folder)]
    .slice(0, 4)
    .find((above) => isWithin(join(above, 'extensions', 'audit'), folder));
  if (collection) return collection;
  const cwd = files.realPath(process.cwd());
  const repository = [...upwards(folder)].find((above) => files.kind(join(above, '.git')));
  const top = repository ?? (isWithin(cwd, folder) ? cwd : folder);
  const marksProject = (above: string): boolean =>
    ['ansible.cfg', 'galaxy.yml', '.playgraph.yml', join('collections', 'ansible_collections')].some((mark) =>
      files.kind(join(above, mark)),
    );
  return [...upwards(folder, top)].find(marksProject) ?? repository ?? folder;
}
