import { readFileSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Progress, Warn } from '../base/progress.js';
import type { Scratch } from '../base/scratch-folders.js';
import { cutEscapingLinks } from './escaping-links.js';
import type { Files } from './files.js';
import type { Sync } from './git-clone.js';
import { looksLikeUrl, parseGitUrl } from './git-url.js';

/** Which part of a repository or an archive to read. */
export interface Checkout {
  readonly ref: string | undefined;
  readonly subdir: string | undefined;
  readonly submodules: boolean;
  readonly sync?: Sync;
}

/** What it takes to bring content onto this machine. */
export interface Fetcher {
  readonly files: Files;
  readonly scratch: Scratch;
  readonly progress: Progress;
  readonly warn: Warn;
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

export async function fetchGit(
  input: string,
  { ref, submodules, sync }: Checkout,
  { files, scratch, progress }: Fetcher,
): Promise<Fetched> {
  const local = looksLikeUrl(input) ? undefined : resolve(input);
  const url = parseGitUrl(local === undefined ? input : pathToFileURL(local).href);
  const source = local === undefined ? url : { ...url, shown: input, name: basename(local) };
  const root = join(await scratch.folder(), source.name);
  progress(`Cloning ${source.shown}`);
  const { clone } = await import('./git-clone.js');
  const commit = await scratch.waitFor((signal) =>
    clone(source, root, { ref, submodules, sync, local, progress, signal }),
  );
  // Its config holds the URL with any password, and the source could name that as one of its files.
  rmSync(join(root, '.git'), { recursive: true, force: true });
  const notes = linkNotes(root);
  const list = join(root, '.gitmodules');
  if (!submodules && files.isFile(list) && /^\s*path\s*=/m.test(readFileSync(list, 'utf8'))) {
    notes.push({ path: list, code: 'submodule-skipped', message: 'The submodules were not cloned. Add --submodules.' });
  }
  return { kind: 'git', location: source.shown, commit, root, notes };
}

export async function fetchArchive(input: string, { files, scratch, progress }: Fetcher): Promise<Fetched> {
  progress(`Unpacking ${input}`);
  const { unpack } = await import('./archive/unpack.js');
  const { root, refusals } = await unpack(resolve(input), input, files.limits, scratch);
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
