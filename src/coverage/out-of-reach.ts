// A collection that lies where a job does not look. The graph and `check` still see it if a local run does.
import { dirname, join } from 'node:path';
import { embeddedFileOf } from '../awx/choose-query-file.js';
import { QuerySet } from '../awx/match-query.js';
import { readQueryFile } from '../awx/query-file.js';
import { memoized, unique } from '../base/maps.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import { splitFqcn } from '../catalog/plugins.js';
import type { Resolution } from '../catalog/resolve-module.js';
import type { ContentLoader } from '../content/loader.js';
import type { Project } from '../project/open.js';
import { outOfReachInWords } from '../report/sentences/jobs.js';
import type { TaskRow } from './types.js';

/** Why a job does not find a module, or a name that leads to it, though its collection is there. */
export function whyModuleIsOutOfReach(
  { workspace }: ContentLoader,
  collections: CollectionSet,
  { module, redirects, missingCollection }: Resolution,
): string | undefined {
  const names = [missingCollection, ...[...redirects, module ?? ''].map((name) => splitFqcn(name)[0])];
  const found = collections.outOfReach().find(({ collection }) => names.includes(collection.name));
  return (
    found &&
    `A job does not find ${found.collection.name}: ${outOfReachInWords(found.cause, (path) => workspace.label(path))}`
  );
}

/** Why a job does not find a query for this action that is there. */
export function whyQueryIsOutOfReach(
  loader: ContentLoader,
  collections: CollectionSet,
  action: string | null,
): string | undefined {
  const { workspace } = loader;
  for (const { collection, cause } of collections.outOfReach()) {
    const path = embeddedFileOf(collection.path);
    if (!workspace.files.isFile(path)) continue;
    const file = readQueryFile(loader, { path, collection: collection.name, origin: 'embedded', version: null });
    if (new QuerySet([file], new Map()).find(action))
      return `A job does not find its query in ${collection.name}: ${outOfReachInWords(cause, (each) => workspace.label(each))}`;
  }
  return undefined;
}

const foldersBesidePlaybooks = memoized(({ workspace, discovered }: Project) =>
  unique(discovered.playbooks.map((path) => join(dirname(path), 'collections'))).filter((folder) =>
    workspace.files.isFolder(folder),
  ),
);

/** Explains a missing collection that lies beside a playbook in a subfolder, such as one that is imported. */
export function besideOtherPlaybook(project: Project, path: string, name: string): string | undefined {
  const { workspace } = project;
  const folder = [join(dirname(path), 'collections'), ...foldersBesidePlaybooks(project)]
    .filter((each) => dirname(each) !== workspace.source.home)
    .find(
      (each) =>
        /^\w+\.\w+$/.test(name) && workspace.files.isFolder(join(each, 'ansible_collections', ...name.split('.'))),
    );
  return (
    folder &&
    `${name} is in ${workspace.label(folder)}, which Ansible searches only if the playbook that is started lies beside it. Add that folder to collections_path in ansible.cfg.`
  );
}

/** The causes for which tasks lack a collection that needs no install, each once. */
export function unreachedDetailsOf(tasks: readonly TaskRow[]): string[] {
  const unreached = tasks.filter(
    ({ reason, missingCollection }) => reason === 'collection-missing' && !missingCollection,
  );
  return unique(unreached.flatMap(({ detail }) => detail ?? []));
}
