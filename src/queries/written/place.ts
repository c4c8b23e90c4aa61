import { basename, join, resolve } from 'node:path';
import { embeddedFileOf } from '../../awx/choose-query-file.js';
import { readQueryFile, type QueryFile } from '../../awx/query-file.js';
import type { ContentLoader } from '../../content/loader.js';
import { isWrittenName } from './identify.js';

/** Where `cover` writes, and what it wrote there before. */
export interface WrittenPlace {
  /** An `ansible_collections` folder. */
  readonly folder: string;
  readonly isInProject: boolean;
  readonly file: QueryFile | undefined;
}

export function writtenPlace(loader: ContentLoader, into: string | undefined): WrittenPlace {
  const { files, source } = loader.workspace;
  const given = into === undefined ? join(source.home, 'collections') : files.realPath(resolve(into));
  const folder = basename(given) === 'ansible_collections' ? given : join(given, 'ansible_collections');
  const [file] = files.names(join(folder, 'playgraph')).flatMap((name) => {
    const [collection, path] = [`playgraph.${name}`, embeddedFileOf(join(folder, 'playgraph', name))];
    return isWrittenName(collection) && files.isFile(path)
      ? readQueryFile(loader, { path, collection, origin: 'embedded', version: null })
      : [];
  });
  return { folder, isInProject: into === undefined, file };
}
