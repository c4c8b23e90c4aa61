import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Limits } from '../../base/limits.js';
import type { Scratch } from '../../base/scratch-folders.js';
import { ARCHIVE_EXTENSION } from './kind.js';
import { readArchive } from './read.js';
import { StagedTree, type Refusal } from './staged-tree.js';

interface Unpacked {
  /** The archive's top level, or the one folder that wraps everything. */
  readonly root: string;
  readonly refusals: readonly Refusal[];
}

/** What macOS adds to an archive. */
const CLUTTER = /(^|\/)(__MACOSX(\/|$)|\._[^/]*$|\.DS_Store$)/;
/** A lone folder of one of these names is content, and wraps nothing. */
const ANSIBLE_FOLDER = /^(roles|tasks|handlers|playbooks|plugins|collections|ansible_collections)$/;

export async function unpack(path: string, shown: string, limits: Limits, scratch: Scratch): Promise<Unpacked> {
  const stage = new StagedTree(await scratch.folder(), limits.fileSize);
  await readArchive(path, shown, limits, (entry) => (CLUTTER.test(entry.name) ? undefined : stage.add(entry)));
  // A role is named by its folder.
  const top = join(await scratch.folder(), basename(path).replace(ARCHIVE_EXTENSION, '').replace(/^\.*$/, 'source'));
  stage.layOut(top);
  const [only, ...others] = readdirSync(top, { withFileTypes: true });
  const isWrapped = only !== undefined && only.isDirectory() && others.length === 0 && !ANSIBLE_FOLDER.test(only.name);
  return { root: isWrapped ? join(top, only.name) : top, refusals: stage.refusals };
}
