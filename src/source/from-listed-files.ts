import { createReadStream, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { causeOf } from '../base/errors.js';
import { isWithin } from '../base/paths.js';
import type { Note } from './fetch.js';
import type { Source } from './open.js';
import { repoNameOf } from './repository-name.js';

/** Makes a repository from the files that a list gave. It is trusted no more than an archive. */
export async function rebuild(name: string, staged: string, parent: string): Promise<Source> {
  const root = join(parent, repoNameOf(`/${name.replace(/[^\w./-]/g, '_')}`));
  mkdirSync(root);
  const notes: Note[] = [];
  for await (const line of createInterface({ input: createReadStream(staged) })) {
    const [file, text] = JSON.parse(line) as [string, string];
    const path = join(root, file);
    if (!isWithin(root, path)) {
      notes.push({
        path: root,
        code: 'outside-source',
        message: `${file} leads outside the repository, and was left out.`,
      });
      continue;
    }
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    } catch (error) {
      notes.push({ path, code: 'file-unreadable', message: `This file could not be made: ${causeOf(error)}.` });
    }
  }
  return { info: { kind: 'archive', location: name, commit: null }, root, home: root, boundary: root, notes };
}
