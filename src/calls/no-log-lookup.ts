import { remember } from '../base/maps.js';
import type { Catalog } from '../catalog/catalog.js';
import type { NoLogLookup, NoLogOptions } from '../content/secret-values.js';
import type { Calls, TaskLoad } from './calls.js';

const LOOKUPS = new WeakMap<Calls, NoLogLookup>();

/** The `no_log` options behind each name by which a project calls a module. A name that means several has those of all. */
export function noLogLookupOf(catalog: Catalog, calls: Calls): NoLogLookup {
  return remember(LOOKUPS, calls, () => {
    const byAction = new Map<string, Map<string | null, TaskLoad>>();
    calls.loads.forEach((loads, { action }) => {
      const known = remember(byAction, action ?? '', () => new Map<string | null, TaskLoad>());
      for (const load of loads) known.set(load.resolution.path ?? load.resolution.module, load);
    });
    const ofLoads = (action: string, fits: (load: TaskLoad) => boolean): string[] =>
      [...(byAction.get(action)?.values() ?? [])]
        .filter(fits)
        .flatMap(({ resolution, collections }) => [...catalog.noLog.of(action, resolution, collections)]);
    const find = (action: string): NoLogOptions => {
      if (byAction.has(action)) return new Set(ofLoads(action, () => true));
      if (!action.startsWith('group/')) return catalog.noLogOptionsOf(action);
      // A group's defaults go to modules of its collection. A short name is one of Ansible's old groups, of any collection.
      const collection = action.slice('group/'.length, action.lastIndexOf('.') + 1);
      const isMember = ({ resolution: { module } }: TaskLoad): boolean =>
        module !== null && module.startsWith(collection) && !module.startsWith('ansible.builtin.');
      return new Set([...byAction.keys()].flatMap((each) => ofLoads(each, isMember)));
    };
    const found = new Map<string, NoLogOptions>();
    return (action) => remember(found, action, () => find(action));
  });
}
