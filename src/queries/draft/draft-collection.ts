import type { QuerySet } from '../../awx/match-query.js';
import { didYouMean } from '../../base/did-you-mean.js';
import { PlaygraphError } from '../../base/errors.js';
import { compareText } from '../../base/order.js';
import type { Collection } from '../../catalog/collection.js';
import type { Project } from '../../project/open.js';
import type { Prober } from '../probe/prober.js';
import { resourceOf } from './find-resource.js';
import { draftQueries, type Candidate, type Draft, type Skipped } from './write-jq.js';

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
  /** Only these, by FQCN or short name. */
  readonly modules: readonly string[] | undefined;
  readonly infraType: string | undefined;
  /** The queries of the file that the drafts will join. Their modules are never drafted for. */
  readonly present: QuerySet | undefined;
}

export async function draftCollection(
  { catalog }: Project,
  collection: Collection,
  request: DraftRequest,
  prober: Prober,
): Promise<Drafted> {
  const { rootScope: scope } = catalog;
  const installed = prober.queriesOf(scope.collections);
  const served = [...(request.present ? [request.present] : []), ...(request.missing ? [installed] : [])];
  const names = collection.pluginNames('modules').filter((name) => {
    const { failure, redirects } = scope.resolve(`${collection.name}.${name}`);
    return !failure && redirects.length === 0;
  });
  const asked = request.modules
    ?.flatMap((each) => each.split(','))
    .map((name) => name.replace(`${collection.name}.`, ''));
  for (const name of asked ?? [])
    if (!names.includes(name))
      throw new PlaygraphError(`${collection.name} has no module ${name}.${didYouMean(name, names)}`);

  // Every module takes part in choosing identities, so that a draft for a few agrees with one for all.
  const analysed = names.map((name): Candidate | Skipped => {
    const fqcn = `${collection.name}.${name}`;
    const { reportedAs, path } = scope.resolve(fqcn);
    if (reportedAs !== fqcn) return { fqcn, reason: `job events name the action plugin ${reportedAs}` };
    if (name.includes('.') || path === null) return { fqcn, reason: 'AWX matches only names of three parts' };
    const resource = resourceOf(name, catalog.docs.of(path, scope.collections));
    return typeof resource === 'string'
      ? { fqcn, reason: resource }
      : { fqcn, resource, existing: served.map((queries) => queries.find(fqcn)?.program).find(Boolean) };
  });
  const isWanted = ({ fqcn }: Draft | Skipped): boolean =>
    (asked?.includes(fqcn.slice(collection.name.length + 1)) ?? true) &&
    !served.some((queries) => queries.has(fqcn) || queries.find(scope.resolve(fqcn).reportedAs));
  const all = [
    ...draftQueries(
      analysed.filter((each) => 'resource' in each),
      request.infraType,
    ),
    ...analysed.filter((each) => 'reason' in each),
  ];

  const results: (Draft | Skipped)[] = [];
  for (const each of all.filter(isWanted).sort((a, b) => compareText(a.fqcn, b.fqcn))) {
    const needless = asked || !('query' in each) ? undefined : request.whyNeedless(each.fqcn);
    if (needless) {
      results.push({ fqcn: each.fqcn, reason: needless });
      continue;
    }
    const probe =
      'query' in each ? await prober.probe(each.query, scope.resolve(each.fqcn), scope.collections) : undefined;
    const finding = probe?.findings.find(({ consequence }) => consequence);
    results.push(
      finding ? { fqcn: each.fqcn, reason: `its draft fails on ${finding.inputs[0]?.label ?? 'any result'}` } : each,
    );
  }
  return {
    drafts: results.filter((each) => 'query' in each),
    skipped: results.filter((each) => 'reason' in each),
  };
}
