import { remember } from '../../base/maps.js';
import { differentHosts, holdsUuid, localIdsOf } from '../../queries/installations.js';
import type { Merge } from '../../queries/judge/on-installations.js';

/** Finds the names that several installations give, in one job or across jobs. The usage report counts each once. */
export class MergedNodes {
  readonly #hosts = new Map<string, Set<string>>();

  /** Undefined unless this host is one more installation that gives the name. */
  add(action: string, name: string, host: string): Merge | undefined {
    const local = localIdsOf(action);
    if (!local || holdsUuid(name)) return undefined;
    const known = remember(this.#hosts, name, () => new Set());
    if (known.has(host)) return undefined;
    const [before, hosts] = [differentHosts(known), differentHosts(known.add(host))];
    return hosts.length > before.length ? { called: local.called, hosts } : undefined;
  }
}
