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
import { writtenQueriesIn, type WrittenQuery } from '../../queries/written/entries.js';
import type { WrittenPlace } from '../../queries/written/place.js';
import type { Use } from '../module-status.js';
import type { Expectations } from '../need.js';
import type { Choice, CoverContext } from './choice.js';
import { chooseQuery } from './choose-query.js';
import { StandingQueries } from './standing-queries.js';
import { doubtsOnEvents } from './try-on-events.js';

export interface CoverPlan {
  /** All that the written collection is to hold, by key. */
  readonly queries: ReadonlyMap<string, WrittenQuery>;
  /** False if the written query file can't be loaded, and must be mended first. */
  readonly isWritable: boolean;
  /** What it holds now. */
  readonly earlier: ReadonlyMap<string, WrittenQuery>;
  /** By module, for those that are used and need it. */
  readonly choices: ReadonlyMap<string, Choice & { readonly use: Use }>;
  /** What the given events show against the queries. */
  readonly doubts: readonly string[];
  /** The other collections whose files have one of the keys. */
  readonly rivals: readonly string[];
}

export interface PlanRequest {
  readonly uses: readonly Use[];
  readonly place: WrittenPlace;
  readonly results: RealResults;
  /** Whether `uses` are all that the collection serves, so that a query for any other module may go. */
  readonly isComplete: boolean;
}

export async function planCover(
  tools: DraftTools,
  expectations: Expectations,
  request: PlanRequest,
): Promise<CoverPlan> {
  const { place, results } = request;
  const scope = tools.project.catalog.rootScope;
  // A job also runs modules whose names depend on variables.
  const seen = [...results.keys()].map((name) => ({ resolution: scope.resolve(name), collections: scope.collections }));
  const uses = [...request.uses.map((use) => (place.isInProject ? seenFromRoot(tools.project, use) : use)), ...seen];
  const earlier = writtenQueriesIn(place.file);
  const contexts = new Map<CollectionSet, CoverContext>();
  const contextOf = (collections: CollectionSet): CoverContext =>
    remember(contexts, collections, () => {
      const standing = new StandingQueries(
        tools,
        collections,
        { collection: place.file?.collection, queries: earlier },
        results,
      );
      return { tools, standing, expectations, earlier, results };
    });

  const firstUses = new Map<string, Use>();
  for (const use of uses.toSorted((a, b) => compareText(a.resolution.module ?? '', b.resolution.module ?? ''))) {
    const { module, failure } = use.resolution;
    if (module !== null && !failure) remember(firstUses, module, () => use);
  }
  // No choice rests on another, so jq works on some while others are drafted.
  const chosen = await Promise.all(
    Array.from(firstUses, async ([module, use]) => {
      const choice = await chooseQuery(contextOf(use.collections), use.resolution);
      return choice ? [[module, { ...choice, use }] as const] : [];
    }),
  );
  const choices = new Map(chosen.flat());

  const { collections } = scope;
  const used = new Set(uses.flatMap(({ resolution: { reportedAs, failure } }) => (failure ? [] : reportedAs)));
  const unresolved = new Set(uses.flatMap(({ resolution: { module, failure } }) => (failure ? module : [])));
  // Real results can't be drafted from again, and the job may have a collection or a version that is not at hand.
  const stays = ([key, { origin }]: [string, WrittenQuery]): boolean =>
    origin === 'user' ||
    (!used.has(key) &&
      (origin === 'events' || unresolved.has(key) || !request.isComplete || !collections.get(splitFqcn(key)[0])));
  const queries = new Map([...earlier].filter(stays));
  for (const [key, all] of groupBy(choices.values(), ({ use }) => use.resolution.reportedAs)) {
    const query = joinQueries(all.flatMap((choice) => choice.query ?? []));
    if (key !== null && query) queries.set(key, query);
  }
  const rivals = [...contexts.values()].flatMap(({ standing }) =>
    [...standing.queries.files.values()].filter(({ entries }) => entries.some(({ key }) => queries.has(key))),
  );
  const doubts = results.size > 0 ? await doubtsOnEvents(contextOf(collections), queries) : [];
  return {
    queries,
    earlier,
    choices,
    doubts,
    isWritable: !place.file?.loadError,
    rivals: unique(rivals.map(({ collection }) => collection)),
  };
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
  const programs = unique(queries.map(({ program }) => program)).filter(Boolean);
  const [first] = queries.filter(({ program }) => program || programs.length === 0);
  if (!first || programs.length < 2) return first;
  const evidence = queries.every((each) => each.evidence === 'ran') ? 'ran' : 'read';
  return { ...first, evidence, program: programs.map((program) => `(${program})`).join(',\n') };
}
