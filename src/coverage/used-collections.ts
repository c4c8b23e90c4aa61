import type { Calls, CollectionUse } from '../calls/calls.js';
import { splitFqcn } from '../catalog/plugins.js';
import { isCorePrefix, type Resolution } from '../catalog/resolve-module.js';
import type { Task } from '../content/task.js';
import type { Project } from '../project/open.js';
import type { Use } from './module-status.js';

/** Notes the collections that a module's name leads through. One that was found stays so. */
function noteCollections(collections: Map<string, CollectionUse>, use: Use, task: Task): void {
  const { module, redirects, missingCollection } = use.resolution;
  const names = [...redirects, ...(module === null ? [] : [module])].map((name) => splitFqcn(name)[0]);
  for (const name of missingCollection ? [...names, missingCollection] : names) {
    const known = collections.get(name);
    if (!known?.found && !isCorePrefix(name))
      collections.set(name, { found: use.collections.get(name), site: known?.site ?? task });
  }
}

/** The collections that the tasks use: by default under any of their callers. */
export function collectionsUsed(
  { catalog }: Project,
  calls: Calls,
  usesOf: (task: Task) => readonly Use[] = (task) => calls.loadsOf(task),
): Map<string, CollectionUse> {
  const collections = new Map(calls.collections);
  const noted = new Set<Resolution>();
  for (const task of calls.loads.keys()) {
    for (const load of usesOf(task)) {
      if (!noted.has(load.resolution)) noteCollections(collections, load, task);
      noted.add(load.resolution);
    }
  }
  const source = catalog.sourceCollection;
  return source ? collections.set(source.name, { found: source }) : collections;
}
