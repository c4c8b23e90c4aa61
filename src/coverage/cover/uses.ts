import { remember } from '../../base/maps.js';
import type { Calls } from '../../calls/calls.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import type { Task } from '../../content/task.js';
import { optionNamingOwnHost } from '../../queries/shipped/task-rules.js';
import type { Use } from '../module-status.js';

/** The modules that jobs use. */
export interface UsesToCover {
  readonly uses: readonly Use[];
  /**
   * Those with a task whose device is the inventory host, which a query would count a second time. Each is true if it
   * has other tasks too.
   */
  readonly onHosts: ReadonlyMap<string, boolean>;
}

export function usesToCover(calls: Calls, testOnly: ReadonlyMap<Task, unknown>): UsesToCover {
  const uses = new Map<Resolution, Use>();
  const answers = new Map<string, Set<boolean>>();
  calls.loads.forEach((loads, task) => {
    if (!testOnly.has(task)) loads.forEach((load) => uses.set(load.resolution, load));
  });
  calls.eachTask((task, loads) =>
    loads.forEach(({ resolution: { module }, argumentSets }) => {
      if (module !== null && argumentSets && !testOnly.has(task))
        remember(answers, module, () => new Set()).add(optionNamingOwnHost(module, argumentSets) !== undefined);
    }),
  );
  const onHosts = [...answers].filter(([, isOwnHost]) => isOwnHost.has(true));
  return {
    uses: [...uses.values()],
    onHosts: new Map(onHosts.map(([module, isOwnHost]) => [module, isOwnHost.has(false)])),
  };
}
