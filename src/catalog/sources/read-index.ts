import { dirname, join, resolve } from 'node:path';
import { Ajv } from 'ajv';
import { causeOf, PlaygraphError } from '../../base/errors.js';
import type { JsonObject } from '../../base/json.js';
import { packageText } from '../../base/package.js';
import { readStored } from '../../base/read-stored-json.js';
import { partsOf } from '../../source/archive/staged-tree.js';
import type { Files } from '../../source/files.js';
import type { CollectionSource } from './collection-source.js';
import type { CollectionIndex, FileTexts, IndexedCollection, IndexedModule } from './index-format.js';

export function readIndex(path: string): CollectionIndex {
  const index = readStored<CollectionIndex>(path, 'index', 'Make one with playgraph index -o FILE.');
  const schema = JSON.parse(packageText('docs/schemas/index.schema.json')) as object;
  const validate = new Ajv({ allowUnionTypes: true, validateSchema: false }).compile(schema);
  const [error] = validate(index) ? [] : (validate.errors ?? []);
  if (error) throw damaged(path, `${error.instancePath || 'it'} ${error.message}`);
  return index;
}

/** Makes an index's content appear as files, so that it is read exactly as the collections themselves are. */
export function mountIndex(index: CollectionIndex, path: string, files: Files): CollectionSource {
  const root = resolve('/<index>');
  const mount = (folder: string, name: string, text: string): string => {
    const parts = partsOf(name);
    if (!parts) throw new Error(`the path ${name} leads outside`);
    files.mount(join(folder, ...parts), text);
    return join(folder, ...parts);
  };
  const mountAll = (folder: string, texts: FileTexts): string => {
    for (const [name, text] of Object.entries(texts)) mount(folder, name, text);
    return folder;
  };
  try {
    const [docs, digests] = [new Map<string, IndexedModule>(), new Map<string, string>()];
    for (const collection of index.collections) {
      if (!/^\w+\.\w+$/.test(collection.name)) throw new Error(`${collection.name} is not a valid collection name`);
      const folder = mountAll(join(root, 'ansible_collections', ...collection.name.split('.')), filesOf(collection));
      digests.set(folder, collection.digest);
      for (const module of collection.modules) docs.set(mount(folder, module.file, ''), module);
    }
    return {
      collections: [root, dirname(mountAll(join(root, 'strays', 'ansible_collections'), index.strays ?? {}))],
      roles: [mountAll(join(root, 'roles'), index.roles)],
      externalQueries: [mountAll(join(root, 'queries'), index.externalQueries)],
      release: index.ansibleCore ?? undefined,
      isComplete: true,
      docs,
      digests,
    };
  } catch (error) {
    throw damaged(path, causeOf(error));
  }
}

function filesOf({ files, manifests }: IndexedCollection): FileTexts {
  const { 'MANIFEST.json': manifest, ...others } = files;
  if (manifests || manifest === undefined) return { ...others, ...manifests };
  // An earlier release recorded no `manifests`, and a made-up one without a name or version would seem to stop every job.
  const { collection_info: info } = JSON.parse(manifest) as { collection_info?: JsonObject | null };
  if (info?.namespace && info.name && info.version) return files;
  return info ? { ...others, 'galaxy.yml': JSON.stringify(info) } : { ...others, 'README.md': '' };
}

function damaged(path: string, cause: string): PlaygraphError {
  return new PlaygraphError(`The index ${path} is damaged: ${cause}. Make it again with playgraph index.`);
}
