// What `cover` would write. `scan` makes the same plan, to say what that would give.
import { join } from 'node:path';
import { groupBy, remember, unique } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { isWithin } from '../../base/paths.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Project } from '../../project/open.js';
import type { DraftTools } from '../../queries/draft/draft-modules.js';
import type { RealResults } from '../../queries/real-results.js';
import { checksumOf, type WrittenQuery } from '../../queries/written/entries.js';
import type { WrittenPlace } from '../../queries/written/place.js';
import type { Use } from '../module-status.js';
import type { Expectations } from '../need.js';
import type { Coverage } from '../types.js';
import { alignNames } from './align-names.js';
import type { CoverContext } from './choice.js';
import { chooseFor, type ModuleChoice } from './module-choice.js';
import { namesChangedBy, type NameChanges } from './name-changes.js';
import { StandingQueries } from './standing-queries.js';
import { tryOnEvents } from './try-on-events.js';

export interface CoverPlan {
  /** All that the written collection is to hold, by key. */
  readonly queries: ReadonlyMap<string, WrittenQuery>;
  /** False if the written query file can't be loaded, and must be mended first. */
  readonly isWritable: boolean;
  /** What it holds now. */
  readonly earlier: ReadonlyMap<string, WrittenQuery>;
  /** By module, for those that are used or have an entry. */
  readonly choices: ReadonlyMap<string, ModuleChoice>;
  /** The keys that stay though no task needs them. */
  readonly unused: readonly string[];
  /** What the given events show against the queries. */
  readonly doubts: readonly string[];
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

export interface PlanRequest {
  readonly uses: readonly Use[];
  readonly place: WrittenPlace;
  readonly results: RealResults;
  /** Whether `uses` are all that the collection serves, and the user wants the other queries taken out. */
  readonly prune?: boolean;
  readonly rename?: boolean;
  readonly listsNames?: boolean;
}

export async function planCover(
  tools: DraftTools,
  expectations: Expectations,
  request: PlanRequest,
): Promise<CoverPlan> {
  const { place, results, prune = false, rename = false } = request;
  const scope = tools.project.catalog.rootScope;
  const useOf = (name: string): Use => ({ resolution: scope.resolve(name), collections: scope.collections });
  // A job also runs modules whose names depend on variables.
  const uses = [
    ...request.uses.map((use) => (place.isInProject ? seenFromRoot(tools.project, use) : use)),
    ...[...results.keys()].map(useOf),
  ];
  const unneeded = unusedKeys(place.queries, uses, scope.collections);
  const earlier = new Map([...place.queries].filter(([key]) => !(prune && unneeded.includes(key))));
  // A query that no task here uses may serve another branch or project, and its names must fit the others all the same.
  const written = [...earlier.keys()].map(useOf).filter(({ resolution }) => earlier.has(resolution.reportedAs ?? ''));

  const contexts = new Map<CollectionSet, CoverContext>();
  const contextOf = (collections: CollectionSet): CoverContext =>
    remember(contexts, collections, () => {
      const standing = new StandingQueries(tools, collections, place, results, rename);
      return { tools, standing, expectations, earlier, results, rename, prune };
    });
  const firstUses = new Map<string, Use>();
  for (const use of [...uses, ...written].sort((a, b) =>
    compareText(a.resolution.module ?? '', b.resolution.module ?? ''),
  )) {
    const { module, failure } = use.resolution;
    if (module !== null && !failure) remember(firstUses, module, () => use);
  }
  // No choice rests on another, so jq works on some while others are drafted.
  const chosen = await Promise.all(
    Array.from(firstUses, async ([module, use]) => [module, await chooseFor(contextOf(use.collections), use)] as const),
  );
  const { choices, doubts } = await tryOnEvents(await alignNames(new Map(chosen)));

  const queries = entriesOf(earlier, choices);
  const rivals = [...contexts.values()].flatMap(({ standing }) =>
    [...standing.queries.files.values()].filter(({ entries }) => entries.some(({ key }) => queries.has(key))),
  );
  const isExempt = ({ context: { standing }, use, query }: ModuleChoice): boolean =>
    Boolean(query?.program) &&
    query?.origin !== 'user' &&
    expectations.of(use.resolution, standing.collections, standing.queries).isExempt;
  const exempt = [...choices.values()].filter(isExempt).map(({ use }) => use.resolution.reportedAs ?? '');
  const listNames = async (): Promise<NameChanges> => {
    const renamed = await namesChangedBy(choices, place.displaced);
    const holdsNames = !rename && [...earlier.values()].some(({ program, origin }) => program && origin !== 'user');
    const offered = holdsNames
      ? (await planCover(tools, expectations, { ...request, rename: true })).names.renamed
      : [];
    return { renamed, kept: offered.filter(({ module }) => !renamed.some((each) => each.module === module)) };
  };
  return {
    queries,
    earlier: place.queries,
    choices,
    unused: unique([...unneeded, ...exempt]).filter((key) => queries.has(key)),
    doubts,
    names: request.listsNames ? await listNames() : { renamed: [], kept: [] },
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

/** The entries after the choices. One for which no choice could be made, as its module is not at hand, stays. */
function entriesOf(
  earlier: ReadonlyMap<string, WrittenQuery>,
  choices: ReadonlyMap<string, ModuleChoice>,
): Map<string, WrittenQuery> {
  const entries = new Map(earlier);
  for (const [key, all] of groupBy(choices.values(), ({ use }) => use.resolution.reportedAs ?? '')) {
    const query = joinQueries(all.flatMap((choice) => choice.query ?? []));
    if (query?.origin === 'user') continue;
    if (!query) {
      entries.delete(key);
      continue;
    }
    const found = all.flatMap(({ context }) => context.standing.rejectedFor(key));
    const rejected = unique([...(earlier.get(key)?.rejected ?? []), ...found]).sort();
    entries.set(key, { ...query, rejected: rejected.filter((each) => each !== checksumOf(query.program)) });
  }
  return entries;
}

/** A playbook in a subfolder comes to see the project's other collections along with the written one. */
export function seenFromRoot({ workspace, catalog: { rootScope } }: Project, use: Use): Use {
  const { module, missingCollection = '' } = use.resolution;
  const path = rootScope.collections.get(missingCollection)?.path;
  return module !== null && path && isWithin(join(workspace.source.home, 'collections'), path)
    ? { resolution: rootScope.resolve(module), collections: rootScope.collections }
    : use;
}

/** Modules whose events name one action plugin have one key. */
function joinQueries(queries: readonly WrittenQuery[]): WrittenQuery | undefined {
  const all = unique(queries.map(({ program }) => program)).filter(Boolean);
  const programs = all.filter((program) => !all.some((other) => other !== program && other.includes(program)));
  const [first] = queries.filter(({ program }) => programs.length === 0 || programs.includes(program));
  if (!first || programs.length < 2) return first;
  const evidence = queries.every((each) => each.evidence === 'ran') ? 'ran' : 'read';
  return { ...first, evidence, program: programs.map((program) => `(${program})`).join(',\n') };
}
