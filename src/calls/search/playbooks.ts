import { join } from 'node:path';
import { isWithin } from '../../base/paths.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { isFqcn, splitFqcn } from '../../catalog/plugins.js';
import type { ContentLoader } from '../../content/loader.js';
import { withKnownFolders } from '../../content/templated-path.js';
import type { Files } from '../../source/files.js';
import type { WalkContext } from '../walk-context.js';
import { findInFolders } from './in-folders.js';
import { certain, withMissingCollection, type Located, type Target } from './target.js';

/** The target of an `import_playbook`: a collection's playbook, or a file beside the importing one. */
export function findPlaybook(
  loader: ContentLoader,
  written: string,
  { baseFolder, role }: WalkContext,
  collections: CollectionSet,
  importingFile: string,
): Located {
  const inCollection = isFqcn(written) ? collectionPlaybook(loader.workspace.files, written, collections) : undefined;
  if (inCollection) return certain(inCollection);
  const name = withKnownFolders(written, baseFolder, role?.path);
  const located = findInFolders(loader, name, [baseFolder], 'playbook', importingFile);
  const looksQualified = isFqcn(written) && !/\.ya?ml$/.test(written);
  return looksQualified ? withMissingCollection(located, written, collections) : located;
}

/** The collection that a playbook lies in, if that is the copy which the run loads. */
export function collectionHolding(path: string, collections: CollectionSet): string | undefined {
  const [, namespace, name] = /^.*[\\/]ansible_collections[\\/](\w+)[\\/](\w+)[\\/]/.exec(path) ?? [];
  const home = name === undefined ? undefined : collections.get(`${namespace}.${name}`);
  return home && isWithin(home.path, path) ? home.name : undefined;
}

function collectionPlaybook(files: Files, fqcn: string, collections: CollectionSet): Target | undefined {
  const [collection, rest] = splitFqcn(fqcn);
  const home = collections.get(collection);
  if (!home) return undefined;
  const [, stem = rest, extension] = /^(.+)(\.ya?ml)$/.exec(rest) ?? [];
  const paths = (extension ? [extension] : ['', '.yml', '.yaml']).map(
    (each) => join(home.path, 'playbooks', ...stem.split('.')) + each,
  );
  const path = paths.find((each) => files.isFile(each));
  return path === undefined ? undefined : { path, collection };
}
