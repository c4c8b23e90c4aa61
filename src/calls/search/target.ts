import type { CollectionSet } from '../../catalog/collection-set.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { isCorePrefix } from '../../catalog/resolve-module.js';

export interface Target {
  readonly path: string;
  /** The collection that it was found through. */
  readonly collection?: string;
  /** The path as the include gives it, with any template filled in. */
  readonly written?: string;
}

/** What a name stands for: one target, or for a templated name all that could match. */
export interface Located {
  readonly targets: readonly Target[];
  readonly templated: boolean;
  readonly missingCollection?: string;
  /** Whether the name leads out of a fetched source. */
  readonly isOutside?: boolean;
}

export function certain(target: Target | undefined): Located {
  return { targets: target ? [target] : [], templated: false };
}

export function anyOf(targets: readonly Target[]): Located {
  return { targets, templated: true };
}

export function nowhere(name: string, leavesSource: boolean): Located {
  return { ...certain(undefined), isOutside: leavesSource && /^[/~]|\.\.\//.test(name) };
}

export function withMissingCollection(located: Located, fqcn: string, collections: CollectionSet): Located {
  const [collection] = splitFqcn(fqcn);
  const isMissing =
    located.targets.length === 0 && !isCorePrefix(collection) && (collections.get(collection)?.isAssumed ?? true);
  return isMissing ? { ...located, missingCollection: collection } : located;
}
