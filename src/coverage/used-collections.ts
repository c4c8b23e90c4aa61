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

/** The collections that the tasks use: under any of their callers, or only with the `chosen` load of each. */
export function collectionsUsed(
  { catalog }: Project,
  calls: Calls,
  chosen?: ReadonlyMap<Task, Use>,
): Map<string, CollectionUse> {
  const collections = new Map(calls.collections);
  const noted = new Set<Resolution>();
  const note = (use: Use, task: Task): void => {
    if (noted.has(use.resolution)) return;
    noted.add(use.resolution);
    noteCollections(collections, use, task);
  };
  if (chosen) chosen.forEach(note);
  else calls.eachTask((task, loads) => loads.forEach((load) => note(load, task)));
  const source = catalog.sourceCollection;
  return source ? collections.set(source.name, { found: source }) : collections;
}
