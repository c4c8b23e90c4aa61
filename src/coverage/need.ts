import type { QuerySet } from '../awx/match-query.js';
import { matches, patternOfGlob, type Pattern } from '../base/wildcards.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import type { Need, NeedKind } from '../catalog/modules/need/judge.js';
import { shippedNeed } from '../catalog/modules/need/table.js';
import { splitFqcn } from '../catalog/plugins.js';
import type { Resolution } from '../catalog/resolve-module.js';
import type { Project } from '../project/open.js';
import { shippedNoNode } from '../queries/shipped/read-shipped.js';

/** What the user says of modules, by name or by a pattern in which `*` is any text. */
export interface NeedSettings {
  readonly exempt?: readonly string[];
  readonly need?: Readonly<Record<string, NeedKind>>;
}

/** Whether a module needs a query, and whether its tasks are therefore left out of the percentage. */
interface Expectation {
  readonly need: Need | undefined;
  readonly isExempt: boolean;
}

const ON_HOSTS = /^ansible\.(builtin|posix|windows)\./;
export const needsNone = ({ kind }: Need): boolean => kind === 'host' || kind === 'no-node';

/** Puts together what the user, the queries and the code say of each module, in that order. */
export class Expectations {
  readonly #exempt: readonly Pattern[] | undefined;
  readonly #rules: readonly [string, NeedKind][];

  constructor(
    private readonly project: Project,
    options: NeedSettings = {},
  ) {
    const { config } = project;
    this.#exempt = (options.exempt ?? config.exempt)?.map(patternOfGlob);
    // A name goes before a pattern, and a pattern before a shorter one.
    const weight = (glob: string): number => (glob.includes('*') ? glob.length : Number.MAX_SAFE_INTEGER);
    this.#rules = Object.entries({ ...config.need, ...options.need }).sort(([a], [b]) => weight(b) - weight(a));
  }

  /** Whether the user has said what the module works on. */
  isRuled(resolution: Resolution): boolean {
    return this.#ruled(resolution) !== undefined;
  }

  of(resolution: Resolution, collections: CollectionSet, queries: QuerySet): Expectation {
    const { module } = resolution;
    if (module === null) return { need: undefined, isExempt: false };
    const ruled = this.#ruled(resolution);
    if (ruled) return { need: ruled, isExempt: needsNone(ruled) };
    const need = this.#judged(module, resolution, collections, queries);
    return { need, isExempt: this.#exempt?.some((pattern) => matches(pattern, module)) ?? needsNone(need) };
  }

  #ruled({ module, redirects }: Resolution): Need | undefined {
    const names = module === null ? [] : [module, module.replace(/^ansible\.legacy\./, ''), ...redirects];
    const rule = this.#rules.find(([glob]) => names.some((name) => matches(patternOfGlob(glob), name)));
    return rule && { kind: rule[1], because: `The setting need says so for ${rule[0]}.` };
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
    const mayGetQuery = path === null && shippedNeed(module)?.because === HAS_OWN_QUERY.because;
    const noNode = mayGetQuery ? undefined : shippedNoNode(module);
    return noNode ? { kind: 'no-node', because: noNode } : this.project.catalog.needs.of(module, path, collections);
  }
}

export const HAS_OWN_QUERY: Need = { kind: 'resource', because: 'A query is published for it.' };
