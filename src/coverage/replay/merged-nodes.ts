import { remember } from '../../base/maps.js';
import { differentHosts, holdsUuid, localIdsOf, type LocalIds } from '../../queries/installations.js';
import type { Merge } from '../../queries/judge/on-installations.js';

/** Finds the names that several installations give, in one job or across jobs. The usage report counts each once. */
export class MergedNodes {
  readonly #local = new Map<string, LocalIds | null>();
  readonly #hosts = new Map<string, Set<string>>();

  localIdsOf(action: string): LocalIds | undefined {
    return remember(this.#local, action, () => localIdsOf(action) ?? null) ?? undefined;
  }

  /** Undefined unless this host is one more installation that gives the name. */
  add(action: string, name: string, host: string): Merge | undefined {
    const local = this.localIdsOf(action);
    if (!local || holdsUuid(name)) return undefined;
    const known = remember(this.#hosts, name, () => new Set());
    if (known.has(host)) return undefined;
    const [before, hosts] = [differentHosts(known), differentHosts(known.add(host))];
    return hosts.length > before.length ? { called: local.called, hosts } : undefined;
  }
}
