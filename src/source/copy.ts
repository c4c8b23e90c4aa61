import { chmodSync, copyFileSync, mkdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { causeOf, PlaygraphError } from '../base/errors.js';
import { isWithin } from '../base/paths.js';
import { isScratch } from '../base/scratch-folders.js';
import type { Note } from './fetch.js';
import type { Files } from './files.js';
import type { Source } from './open.js';

/**
 * Copies a source, and gives the copy as a source that is trusted as far as the original. No link in it leads out of
 * it, so a fix can't reach the original. `.git` stays behind: its config may hold a password.
 */
export function copySource(source: Source, files: Files, root: string, output: string): Source {
  const moved = (path: string): string => join(root, relative(source.root, path));
  const notes = (source.notes ?? []).map((note) => ({ ...note, path: moved(note.path) }));

  const copyFile = (path: string): void => {
    copyFileSync(path, moved(path));
    chmodSync(moved(path), statSync(path).mode | 0o200);
  };
  const copyFolder = (folder: string): void => {
    mkdirSync(moved(folder));
    const failure = files.listFailure(folder);
    if (failure) leftOut(folder, 'file-unreadable', failure);
    for (const [name, kind] of files.list(folder)) {
      const path = join(folder, name);
      const real = files.realPath(path);
      if (name === '.git' || isScratch(name) || isWithin(output, real) || !files.kind(path)) continue;
      try {
        if (kind === 'folder') copyFolder(path);
        else if (kind === 'link' && isWithin(source.root, real))
          symlinkSync(relative(folder, real) || '.', moved(path));
        else if (files.isFile(path)) copyFile(path);
        else if (kind === 'link') leftOut(path, 'outside-source', 'it leads to a folder outside the source');
      } catch (error) {
        if (error instanceof PlaygraphError) throw error;
        if ((error as NodeJS.ErrnoException).code === 'ENOSPC')
          throw new PlaygraphError(`Can't copy the source: ${causeOf(error)}. Choose another place.`);
        leftOut(path, 'file-unreadable', causeOf(error));
      }
    }
  };
  const leftOut = (path: string, code: Note['code'], why: string): void =>
    void notes.push({ path: moved(path), code, message: `This was not copied: ${why}.` });

  const file = source.file && join(root, source.info.kind === 'text' ? 'stdin.yml' : basename(source.file));
  if (source.file && file) {
    mkdirSync(root);
    if (source.info.kind === 'text') writeFileSync(file, files.read(source.file).text ?? '');
    else copyFile(source.file);
  } else {
    copyFolder(source.root);
  }
  return { info: source.info, root, home: root, file, boundary: source.boundary && root, notes };
}
