import type { QuerySet } from '../../awx/match-query.js';
import { didYouMean } from '../../base/did-you-mean.js';
import { PlaygraphError } from '../../base/errors.js';
import { compareText } from '../../base/order.js';
import type { Collection } from '../../catalog/collection.js';
import type { RealResults } from '../real-results.js';
import { WANTS_INVOCATION } from '../shipped/needs-invocation.js';
import { shippedUnnamed } from '../shipped/read-shipped.js';
import { draftModules, type DraftTools } from './draft-modules.js';
import { queriesAtHand } from './queries-at-hand.js';
import { withInfraType, type Draft, type Skipped } from './write-jq.js';

interface Drafted {
  readonly drafts: readonly Draft[];
  readonly skipped: readonly Skipped[];
}

/** Which modules to draft for. */
export interface DraftRequest {
  /** Only the modules that have no query. */
  readonly missing: boolean;
  /** Why a module needs no query, if it needs none. A draft for it would count a node too many. */
  readonly whyNeedless: (fqcn: string) => string | undefined;
  /** Whether the config calls a module a resource. */
  readonly isVouchedFor: (fqcn: string) => boolean;
  /** Only these, by FQCN or short name. */
  readonly modules: readonly string[] | undefined;
  readonly infraType: string | undefined;
  /** The queries of the file that the drafts will join. Their modules are never drafted for. */
  readonly present: QuerySet | undefined;
  readonly results: RealResults;
}

/** The queries that a collection lacks: ours where we ship one, and else a draft. */
export async function draftCollection(
  tools: DraftTools,
  collection: Collection,
  request: DraftRequest,
): Promise<Drafted> {
  const { rootScope: scope } = tools.project.catalog;
  const { collections } = scope;
  const installed = tools.prober.queriesOf(collections);
  const served = [...(request.present ? [request.present] : []), ...(request.missing ? [installed] : [])];
  const all = collection
    .pluginNames('modules')
    .map((name) => `${collection.name}.${name}`)
    .filter((fqcn) => !scope.resolve(fqcn).failure && scope.resolve(fqcn).redirects.length === 0);
  const asked = request.modules && askedFor(request.modules, collection, all);
  const wanted = (asked ?? all).filter(
    (fqcn) => !served.some((queries) => queries.has(fqcn) || queries.find(scope.resolve(fqcn).reportedAs)),
  );

  const { working, shipped, wantInvocation } = await queriesAtHand(tools, collection, all, served);
  const settled = wanted.flatMap((fqcn): Draft | Skipped | [] => {
    const reason =
      (asked ? undefined : request.whyNeedless(fqcn)) ??
      shippedUnnamed(fqcn) ??
      (wantInvocation.has(fqcn) ? WANTS_INVOCATION : undefined);
    if (reason !== undefined) return { fqcn, reason: reason.replace(/\.$/, '') };
    const query = shipped.get(fqcn);
    return query === undefined ? [] : { fqcn, query: withInfraType(query, request.infraType), note: undefined };
  });
  const drafted = await draftModules(tools, {
    collection,
    collections,
    modules: wanted.filter((fqcn) => !settled.some((each) => each.fqcn === fqcn)),
    existing: async (fqcn) => (await working(fqcn)) ?? shipped.get(fqcn),
    results: request.results,
    infraType: request.infraType,
    isVouchedFor: (fqcn) => asked !== undefined || request.isVouchedFor(fqcn),
  });
  const results = [...settled, ...drafted].sort((a, b) => compareText(a.fqcn, b.fqcn));
  return {
    drafts: results.filter((each) => 'query' in each).map(({ fqcn, query, note }) => ({ fqcn, query, note })),
    skipped: results.filter((each) => 'reason' in each).map(({ fqcn, reason }) => ({ fqcn, reason })),
  };
}

function askedFor(modules: readonly string[], collection: Collection, all: readonly string[]): string[] {
  const short = (name: string): string => name.replace(`${collection.name}.`, '');
  const names = all.map(short);
  const asked = modules.flatMap((each) => each.split(',')).map(short);
  for (const name of asked)
    if (!names.includes(name))
      throw new PlaygraphError(`${collection.name} has no module ${name}.${didYouMean(name, names)}`);
  return all.filter((fqcn) => asked.includes(short(fqcn)));
}
