import { existsSync } from 'node:fs';
import { withJq } from '../awx/jq/run.js';
import { writeWhole } from '../base/atomic-write.js';
import { PlaygraphError } from '../base/errors.js';
import type { Collection } from '../catalog/collection.js';
import { withProject, type Project } from '../project/open.js';
import { draftCollection, type Generated } from '../queries/draft/draft-collection.js';
import { queryFileText } from '../queries/draft/query-file-text.js';
import { readExisting, targetOf, type Destination } from '../queries/draft/target-file.js';
import { Prober } from '../queries/probe/prober.js';
import { ARCHIVE_EXTENSION } from '../source/archive/kind.js';
import { settingsOf, type SourceOptions } from './options.js';

export interface GenerateOptions extends SourceOptions, Destination {
  /** Only the modules that have no query. */
  readonly missing?: boolean;
  /** Only these modules, by FQCN or short name. */
  readonly modules?: readonly string[];
  readonly infraType?: string;
}

export interface GenerateResult extends Generated {
  /** The drafts as a query file. */
  readonly text: string;
  /** The file that was written, if one was. */
  readonly file: string | undefined;
}

/** `source` may also be the name of a collection that a scan of the working directory would see. */
export async function generate(source: string, options: GenerateOptions): Promise<GenerateResult> {
  const { write = false, external = false, missing = write, modules, infraType } = options;
  const isName = /^\w+\.\w+$/.test(source) && !existsSync(source) && !ARCHIVE_EXTENSION.test(source);
  const generated = await withProject(isName ? '.' : source, settingsOf(options), 'collections', (project) => {
    const collection = collectionOf(project, isName ? source : undefined);
    return withJq((jq) =>
      draftCollection(project, collection, { missing, modules, infraType }, new Prober(project, jq)),
    );
  });
  const { drafts, skipped } = generated;
  const target = targetOf(generated, options);
  const existing = target !== undefined && (write || external) ? readExisting(target) : '';
  // An embedded file with no query would hide the external ones.
  const file = write && drafts.length === 0 ? undefined : target;
  if (file !== undefined) await writeWhole(file, queryFileText(drafts, skipped, existing, file));
  return { ...generated, text: queryFileText(drafts, skipped), file };
}

function collectionOf({ workspace, catalog }: Project, name: string | undefined): Collection {
  const collection = name === undefined ? catalog.sourceCollection : catalog.rootScope.collections.get(name);
  if (collection) return collection;
  throw new PlaygraphError(
    name === undefined
      ? `${workspace.source.info.location} is no collection. Give a folder with a galaxy.yml or MANIFEST.json, its URL or its archive.`
      : `${name} is not installed. Give its folder, URL or archive, or its place with --collections-path.`,
  );
}
