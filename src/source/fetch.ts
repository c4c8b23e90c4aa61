import { readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Scratch } from '../base/scratch-folders.js';
import { cutEscapingLinks } from './escaping-links.js';
import type { Files } from './files.js';
import { looksLikeUrl, parseGitUrl } from './git-url.js';

export interface FetchOptions {
  /** The branch, tag or commit of a git source. With it, a local repository is cloned too. */
  readonly ref?: string;
  /** The folder within the source to read. */
  readonly subdir?: string;
  /** Also clone a git source's submodules. */
  readonly submodules?: boolean;
  /** Called with a line that says what is taking time. */
  readonly onProgress?: (message: string) => void;
}

/** A temporary copy of content that the user has not looked at. */
interface Fetched {
  readonly kind: 'git' | 'archive';
  readonly location: string;
  readonly commit: string | null;
  readonly root: string;
  /** What was left out. An entry that has no place in the source is noted on its root. */
  readonly notes: readonly Note[];
}

export interface Note {
  readonly path: string;
  readonly code: 'outside-source' | 'submodule-skipped' | 'file-unreadable';
  readonly message: string;
}

export async function fetchGit(input: string, files: Files, options: FetchOptions, scratch: Scratch): Promise<Fetched> {
  const local = looksLikeUrl(input) ? undefined : resolve(input);
  const url = parseGitUrl(local === undefined ? input : pathToFileURL(local).href);
  const source = local === undefined ? url : { ...url, shown: input, name: basename(local) };
  const root = join(await scratch.folder(), source.name);
  options.onProgress?.(`Cloning ${source.shown}`);
  const commit = await (await import('./git-clone.js')).clone(source, root, { ...options, signal: scratch.signal });
  const notes = linkNotes(root);
  const list = join(root, '.gitmodules');
  if (!options.submodules && files.isFile(list) && /^\s*path\s*=/m.test(readFileSync(list, 'utf8'))) {
    notes.push({ path: list, code: 'submodule-skipped', message: 'The submodules were not cloned. Add --submodules.' });
  }
  return { kind: 'git', location: source.shown, commit, root, notes };
}

export async function fetchArchive(
  input: string,
  files: Files,
  options: FetchOptions,
  scratch: Scratch,
): Promise<Fetched> {
  options.onProgress?.(`Unpacking ${input}`);
  const { root, refusals } = await (
    await import('./archive/unpack.js')
  ).unpack(resolve(input), input, files.limits, scratch);
  const refused = refusals.map(({ path, message }): Note => ({
    path: root,
    code: 'outside-source',
    message: `${path}: ${message}`,
  }));
  return { kind: 'archive', location: input, commit: null, root, notes: [...refused, ...linkNotes(root)] };
}

function linkNotes(root: string): Note[] {
  const message = 'This symlink leads outside the source, and was not followed.';
  return cutEscapingLinks(root).map((path) => ({ path, code: 'outside-source', message }));
}
