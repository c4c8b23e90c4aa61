import { remember } from '../base/maps.js';
import type { Calls } from '../calls/calls.js';
import type { Task } from '../content/task.js';
import {
  differentHosts,
  hostOf,
  installationIn,
  localIdsOf,
  type Installations,
  type LocalIds,
} from '../queries/installations.js';
import type { RealResults } from '../queries/real-results.js';

/** The installations that a project's tasks and the given events reach. One that a variable hides is not among them. */
export function findInstallations(
  calls: Calls,
  testOnly: ReadonlyMap<Task, unknown>,
  events?: RealResults,
): Installations {
  const hosts = new Map<string, Set<string>>();
  const add = ({ kinds }: LocalIds, host: string | undefined): void => {
    if (host !== undefined) for (const kind of kinds) remember(hosts, kind, () => new Set()).add(host);
  };
  calls.eachTask((task, loads) =>
    loads.forEach(({ resolution: { module }, argumentSets }) => {
      const local = argumentSets && module !== null && localIdsOf(module);
      if (!local || testOnly.has(task)) return;
      const values = argumentSets.flatMap((set) => local.options.map((option) => set[option]));
      for (const address of values.flatMap((value) => (typeof value === 'object' ? value : [])))
        if (address) add(local, hostOf(address));
    }),
  );
  for (const [action, { successes }] of events ?? []) {
    const local = localIdsOf(action);
    if (local) for (const result of successes) add(local, installationIn(result, local));
  }
  const several = Array.from(hosts, ([kind, all]) => [kind, differentHosts(all)] as const);
  return new Map(several.filter(([, { length }]) => length > 0));
}
