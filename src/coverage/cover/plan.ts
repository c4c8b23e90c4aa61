// What `cover` would write. `scan` makes the same plan, to say what that would give.
import { join } from 'node:path';
import { QuerySet } from '../../awx/match-query.js';
import { remember, unique } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { isWithin } from '../../base/paths.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Project } from '../../project/open.js';
import { chooseAll, type Chosen } from '../../queries/choose/choose-all.js';
import { needOf, type ChoiceContext, type ModuleChoice } from '../../queries/choose/context.js';
import { ExistingQueries } from '../../queries/choose/existing-queries.js';
import { withoutTypeSteps, withTypeSteps } from '../../queries/choose/leave-out.js';
import { whyLeftOut } from '../../queries/counting.js';
import type { Judge } from '../../queries/judge/judge.js';
import type { WrittenQuery } from '../../queries/written/entries.js';
import type { WrittenPlace } from '../../queries/written/place.js';
import type { Use } from '../module-status.js';
import type { Coverage } from '../types.js';
import { namesChangedBy, type NameChanges } from './name-changes.js';
import type { UsesToCover } from './uses.js';

/** Its choices are for the modules that are used or have an entry. */
export interface CoverPlan extends Chosen {
  /** False if the written query file can't be loaded, and must be mended first. */
  readonly isWritable: boolean;
  /** What the written collection holds now. */
  readonly earlier: ReadonlyMap<string, WrittenQuery>;
  /** The keys that stay though no task needs them. */
  readonly unused: readonly string[];
  readonly names: NameChanges;
  /** The other collections whose files have one of the keys. */
  readonly rivals: readonly string[];
}

/** A scan with the plan that goes with it. */
export interface Assessment {
  readonly coverage: Coverage;
  readonly plan: CoverPlan;
  readonly place: WrittenPlace;
}

export interface PlanRequest extends UsesToCover {
  readonly place: WrittenPlace;
  /** Whether `uses` are all that the collection serves, and the user wants the other queries taken out. */
  readonly prune?: boolean;
  readonly rename?: boolean;
  /** Whether the plan is to be written. Otherwise it only has to foretell the statuses. */
  readonly writes?: boolean;
}

export async function planCover(judge: Judge, request: PlanRequest): Promise<CoverPlan> {
  const { place, onHosts, prune = false, rename = false } = request;
  const scope = judge.project.catalog.rootScope;
  const useOf = (name: string): Use => ({ resolution: scope.resolve(name), collections: scope.collections });
  // A job also runs modules whose names depend on variables.
  const uses = [
    ...request.uses.map((use) => (place.isInProject ? seenFromRoot(judge.project, use) : use)),
    ...[...(judge.settings.events?.keys() ?? [])].map(useOf),
  ];
  const committed = withoutTypeSteps(place.queries);
  const unneeded = unusedKeys(committed, uses, scope.collections);
  const earlier = new Map([...committed].filter(([key]) => !(prune && unneeded.includes(key))));
  // A query that no task here uses may serve another branch or project, and its names must fit the others all the same.
  const written = [...earlier.keys()].map(useOf).filter(({ resolution }) => earlier.has(resolution.reportedAs ?? ''));

  const contexts = new Map<CollectionSet, ChoiceContext>();
  const contextOf = (collections: CollectionSet): ChoiceContext =>
    remember(contexts, collections, () => {
      const { files, external } = judge.queriesOf(collections);
      const others = [...files.values()].filter(
        ({ collection, origin }) =>
          !place.copies.some(({ name }) => name === collection) &&
          !(origin === 'embedded' && collections.get(collection)?.isAssumed),
      );
      const queries = new QuerySet(others, external);
      const existing = new ExistingQueries(judge, {
        collections,
        queries,
        written: committed,
        rename,
        canOverride: true,
      });
      return {
        judge,
        existing,
        destination: 'written-collection',
        isForecast: !request.writes,
        earlier,
        rename,
        prune,
        onHosts,
        drafters: new Map(),
      };
    });
  const firstUses = new Map<string, Use>();
  for (const use of [...uses, ...written].sort((a, b) =>
    compareText(a.resolution.module ?? '', b.resolution.module ?? ''),
  )) {
    const { module, failure } = use.resolution;
    if (module !== null && !failure) remember(firstUses, module, () => use);
  }
  const modules = Array.from(firstUses.values(), (use) => ({ ...use, context: contextOf(use.collections) }));
  const { choices, queries, remaining } = await chooseAll(modules, earlier);

  const rivals = [...contexts.values()].flatMap(({ existing }) =>
    [...existing.queries.files.values()].filter(({ entries }) => entries.some(({ key }) => queries.has(key))),
  );
  const { count = {} } = judge.project.config;
  const isExempt = ({ context, resolution, query }: ModuleChoice): boolean =>
    Boolean(query?.program) &&
    query?.origin !== 'user' &&
    (needOf(context, resolution).isExempt || whyLeftOut(count, resolution.module ?? '', query?.program) !== undefined);
  const exempt = [...choices.values()].filter(isExempt).map(({ resolution }) => resolution.reportedAs ?? '');
  const listNames = async (): Promise<NameChanges> => {
    const renamed = await namesChangedBy(choices, place.displaced);
    const holdsNames = !rename && [...earlier.values()].some(({ program, origin }) => program && origin !== 'user');
    const offered = holdsNames ? (await planCover(judge, { ...request, rename: true })).names.renamed : [];
    return { renamed, kept: offered.filter(({ module }) => !renamed.some((each) => each.module === module)) };
  };
  return {
    queries: withTypeSteps(queries, prune ? new Map() : place.queries, count.types),
    earlier: place.queries,
    choices,
    unused: unique([...unneeded, ...exempt]).filter((key) => queries.has(key)),
    remaining,
    names: request.writes ? await listNames() : { renamed: [], kept: [] },
    isWritable: !place.fault,
    rivals: unique(rivals.map(({ collection }) => collection)),
  };
}

/** The keys of ours that no task uses, as far as that can be told. */
function unusedKeys(written: ReadonlyMap<string, WrittenQuery>, uses: readonly Use[], atHand: CollectionSet): string[] {
  const used = new Set(uses.map(({ resolution }) => resolution.reportedAs));
  // A module that is missing here may be found in a job, perhaps through a redirect from another collection.
  const missing = new Set(
    uses.flatMap(({ resolution: { module, failure } }) => (failure ? splitFqcn(module ?? '')[1] : [])),
  );
  return [...written]
    .filter(([key, { origin }]) => origin !== 'user' && !used.has(key))
    .map(([key]) => key)
    .filter((key) => atHand.get(splitFqcn(key)[0]) && !missing.has(splitFqcn(key)[1]));
}

/** A playbook in a subfolder comes to see the project's other collections along with the written one. */
export function seenFromRoot(project: Project, use: Use): Use {
  const { module, missingCollection } = use.resolution;
  if (missingCollection === undefined) return use;
  const { workspace, catalog } = project;
  const { rootScope } = catalog;
  const path = rootScope.collections.get(missingCollection)?.path;
  return module !== null && path && isWithin(join(workspace.source.home, 'collections'), path)
    ? { resolution: rootScope.resolve(module), collections: rootScope.collections }
    : use;
}
