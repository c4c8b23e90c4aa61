import type { QuerySet } from '../awx/match-query.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import type { Need } from '../catalog/modules/need/judge.js';
import { builtInNeed } from '../catalog/built-in/read.js';
import { splitFqcn } from '../catalog/plugins.js';
import type { Resolution } from '../catalog/resolve-module.js';
import type { NeedRule } from '../project/need-rules.js';
import type { Project } from '../project/open.js';
import { isShippedAsResource, shippedNoNode } from './shipped/read-shipped.js';

/** Whether a module needs a query, and whether its tasks are therefore left out of the percentage. */
interface Expectation {
  readonly need: Need | undefined;
  readonly isExempt: boolean;
}

const ON_HOSTS = /^ansible\.(builtin|posix|windows)\./;
export const needsNone = ({ kind }: Need): boolean => kind === 'host' || kind === 'no-node';

/** Puts together what the user, the queries and the code say of each module, in that order. */
export class Expectations {
  constructor(private readonly project: Project) {}

  /** Whether the user has said what the module works on. */
  isRuled(resolution: Pick<Resolution, 'module' | 'redirects'>): boolean {
    const rule = this.#ruleFor(resolution);
    return rule !== undefined && !rule.replaces;
  }

  /** Whether the user or the shipped data says that the module touches no node. */
  touchesNoNode(module: string): boolean {
    const rule = this.#ruleFor({ module, redirects: [] });
    return rule && !rule.replaces ? needsNone(rule.need) : shippedNoNode(module) !== undefined;
  }

  of(resolution: Resolution, collections: CollectionSet, queries: QuerySet): Expectation {
    const { module } = resolution;
    if (module === null) return { need: undefined, isExempt: false };
    const rule = this.#ruleFor(resolution);
    let need = rule && !rule.replaces ? rule.need : this.#judged(module, resolution, collections, queries);
    if (rule?.replaces?.includes(need.kind)) need = rule.need;
    return { need, isExempt: needsNone(need) };
  }

  #ruleFor({ module, redirects }: Pick<Resolution, 'module' | 'redirects'>): NeedRule | undefined {
    return this.project.needRules.find(({ isFor }) => module !== null && isFor(module, redirects));
  }

  #judged(module: string, { path, reportedAs }: Resolution, collections: CollectionSet, queries: QuerySet): Need {
    const [collection] = splitFqcn(module);
    if (ON_HOSTS.test(module))
      return { kind: 'host', because: `The modules of ${collection} act on the inventory host.` };
    if (collection === 'ansible.utils')
      return { kind: 'no-node', because: 'The modules of ansible.utils only work on data.' };
    if ([module, reportedAs].some((name) => queries.find(name)?.entry.file.collection === collection))
      return HAS_OWN_QUERY;
    // Once it is installed, the collection's own query may count it.
    const mayGetQuery = path === null && builtInNeed(module)?.because === HAS_OWN_QUERY.because;
    const noNode = mayGetQuery ? undefined : shippedNoNode(module);
    if (noNode) return { kind: 'no-node', because: noNode };
    const need = this.project.catalog.needs.of(module, path, collections);
    return need.kind !== 'resource' && isShippedAsResource(module) ? BY_SHIPPED_DATA : need;
  }
}

const BY_SHIPPED_DATA: Need = {
  kind: 'resource',
  because: 'The data that ships with playgraph lists it as a module that manages a node.',
};

export const HAS_OWN_QUERY: Need = { kind: 'resource', because: 'Its collection has a query for it.' };
